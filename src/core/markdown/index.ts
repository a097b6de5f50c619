import createMarkdownIt, { type MarkdownIt } from "markdown-it";
import { LIMITS } from "../common/limits.js";
import { plural } from "../common/strings.js";
import { type Range, rangeOf } from "../diagnostics/lines.js";
import { type Block, blocksIn, type Include, type Parsed } from "../model/nodes.js";
import { walk } from "../model/walk.js";
import { BlockBuilder } from "./blocks.js";
import { FRAGMENT } from "./dialects.js";
import { FootnoteCollector } from "./notes.js";
import { readPlainText } from "./plain-text.js";
import { withQuotesOf } from "./quotes.js";
import { type Dialect, ParseContext } from "./reading.js";
import { TooMuchMarkup } from "./rules/size.js";

const parsers = new WeakMap<Dialect, MarkdownIt>();

export function parserFor(dialect: Dialect): MarkdownIt {
  let md = parsers.get(dialect);
  if (!md) {
    md = createMarkdownIt({ maxNesting: LIMITS.nesting + 5 });
    for (const rule of dialect.rules) rule(md);
    parsers.set(dialect, md);
  }
  return md;
}

/** How many more pieces of markup the texts of a book may have. */
interface MarkupBudget {
  left: number;
}

/** Reads Markdown whose lines end in `\n`. */
export function readMarkdown(text: string, dialect: Dialect, budget: MarkupBudget = { left: Infinity }): Parsed {
  const context = new ParseContext(text, dialect, Math.min(LIMITS.textMarkup, budget.left));
  const blocks = readBlocks(context);
  budget.left -= context.markupCount;
  const position = context.lines.positionOf({ offset: 0, length: text.length });
  return { tree: { type: "root", children: blocks, position }, faults: context.faults };
}

function readBlocks(context: ParseContext): Block[] {
  const { text, dialect } = context;
  const notes = new FootnoteCollector();
  try {
    const blocks = new BlockBuilder(parserFor(dialect).parse(text, context), { context, notes }).build();
    return blocks.concat(notes.finish(context));
  } catch (error) {
    if (!(error instanceof TooMuchMarkup)) throw error;
    const [whole, limit] =
      context.markupLimit < LIMITS.textMarkup ? ["book", LIMITS.bookMarkup] : ["text", LIMITS.textMarkup];
    const message = `the ${whole} has more than ${plural(limit, "piece")} of markup, so this text is shown as a listing`;
    context.faults.length = 0;
    context.fault("limit-exceeded", message, context.lineRange(error.line), `split the ${whole} into several`);
    return asListing(context);
  }
}

/** Shows an oversized text as a listing. Its title is still parsed, to avoid a second fault about a missing title. */
function asListing({ text, dialect, lines }: ParseContext): Block[] {
  const title = /^# .{1,500}\n/.exec(text)?.[0] ?? "";
  const position = lines.positionOf({ offset: title.length, length: text.length });
  return [...blocksIn(readMarkdown(title, dialect).tree), { type: "code", value: text.slice(title.length), position }];
}

/** Parses a text that is not a whole file, such as an option's description. */
export function readFragment(text: string, language = "en"): Parsed {
  const tree = readPlainText(text);
  return tree ? { tree, faults: [] } : readMarkdown(text, withQuotesOf(language, FRAGMENT));
}

/** The includes of a text that pass a test, in their order. A text search would also match those in code blocks. */
export function findIncludes(text: string, dialect: Dialect, isWanted: (node: Include) => boolean): Include[] {
  const found: Include[] = [];
  walk(blocksIn(readMarkdown(text, dialect).tree), (node) => {
    if (node.type === "include" && isWanted(node)) found.push(node);
  });
  // The parser moves footnotes to the end, so sorting restores the source order.
  return found.sort((a, b) => (rangeOf(a) as Range).offset - (rangeOf(b) as Range).offset);
}
