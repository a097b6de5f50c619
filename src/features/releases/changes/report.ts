// What `docbuild diff` prints.
import { groupBy } from "../../../core/common/collections.js";
import { codeSpan, filled, shortened, withCommas } from "../../../core/common/strings.js";
import { printable } from "../../../core/diagnostics/format.js";
import { ENGLISH } from "../../../core/model/words.js";
import { breakingNames } from "./breaking.js";
import type { Excerpt } from "./contrast.js";
import type { Comparison, Difference, Pair } from "./model.js";
import { type ChangeLine, type Topic, topicsOf } from "./topics.js";

export const REPORTS = { text: asText, markdown: asMarkdown, json: asJson };

const NOTHING = "No option or function changed.";
/** GitHub takes 65,536 characters in a comment, and a workflow may add some of its own. */
const LONGEST_COMMENT = 60_000;
const LONGEST_VALUE = 4000;
const MOST_UNFOLDED = 20;

function asJson({ options, functions }: Comparison): string {
  const names = ({ before, after }: Pair): object => ({ from: before.name, to: after.name });
  const listsOf = ({ added, removed, renamed, changed, guessed, breaking }: Difference): object => ({
    breaking: breakingNames(breaking),
    added: added.map(({ name }) => name),
    removed: removed.map(({ name }) => name),
    renamed: renamed.map(names),
    changed: changed.map(({ field, before, after }) => ({
      name: after.name,
      field,
      before: before[field] ?? null,
      after: after[field] ?? null,
    })),
    guessedRenames: guessed.map(names),
  });
  return `${JSON.stringify({ options: listsOf(options), functions: listsOf(functions) }, null, 2)}\n`;
}

const headingOf = ({ title, count, lines }: Topic): string =>
  title === "newModules"
    ? `${ENGLISH[title]} (${withCommas(lines.length)}, with ${withCommas(count)} options)`
    : `${ENGLISH[title]} (${withCommas(count)})`;

/** The text of a report's line. `quote` escapes the user's text for the output format. */
function labelOf(
  { name, list, count, successor, isSameText }: ChangeLine,
  { title }: Topic,
  quote: (text: string) => string,
): string {
  const counted = ENGLISH[title.endsWith("Functions") ? "functionCount" : "optionCount"];
  // The words of an id prefix name its list: `test-opt-` is "test". The main list, `opt-`, needs no name.
  const listName = list?.replace(/\bopt(ion)?s?\b|[-_.]/g, " ").trim();
  const notes = [
    listName && `among the ${quote(listName)} options`,
    count && filled(counted, withCommas(count)),
    isSameText && ENGLISH.sameText,
    successor?.isGuess && filled(ENGLISH.perhapsNow, quote(successor.name)),
  ].filter(Boolean);
  const renamed = successor?.isGuess === false ? ` → ${quote(successor.name)}` : "";
  return quote(name) + renamed + (notes.length > 0 ? ` (${notes.join("; ")})` : "");
}

function asText(comparison: Comparison): string {
  const topics = topicsOf(comparison);
  const shown = (excerpt?: Excerpt): string => (excerpt ? printable(excerpt.join("")) : `(${ENGLISH.noValue})`);
  const parts = topics.map((topic) => {
    const lines = topic.lines.map((line) => {
      const { contrast } = line;
      const before = contrast?.before ? `    - ${shown(contrast.before)}\n` : "";
      return `  ${labelOf(line, topic, printable)}\n${before}${contrast ? `    + ${shown(contrast.after)}\n` : ""}`;
    });
    return `${headingOf(topic)}\n${lines.join("")}`;
  });
  // The summary comes last, since a terminal shows the end of long output.
  const summary = summaryOf(topics).map(([label, counts]) => `${label}: ${counts}\n`);
  const note = hasOnlyNames(comparison) ? [`${ENGLISH.onlyNames}\n`] : [];
  return [...parts, summary.join("") || `${NOTHING}\n`, ...note].join("\n");
}

const hasOnlyNames = ({ before, after }: Comparison): boolean => Boolean(before.hasOnlyNames || after.hasOnlyNames);

const summaryOf = (topics: Topic[]): [label: string, counts: string][] =>
  Array.from(
    groupBy(topics, ({ canBreak }) => canBreak),
    ([canBreak, some]) => [
      ENGLISH[canBreak ? "canBreak" : "cannotBreak"],
      some.map((topic) => headingOf(topic).toLowerCase()).join(", "),
    ],
  );

/** Wraps text in a code span, so that GitHub reads no markup, @mention or HTML in it. */
const asCode = (text: string): string => codeSpan(printable(text));

function markdownLine(line: ChangeLine, topic: Topic): string {
  const { contrast } = line;
  const shown = (excerpt?: Excerpt): string =>
    excerpt ? asCode(shortened(excerpt.join(""), LONGEST_VALUE)) : `*${ENGLISH.noValue}*`;
  const values = contrast ? `: ${contrast.before ? `${shown(contrast.before)} → ` : ""}${shown(contrast.after)}` : "";
  return `- ${labelOf(line, topic, asCode)}${values}\n`;
}

function asMarkdown(comparison: Comparison): string {
  const topics = topicsOf(comparison);
  const all = topics.map((topic) => ({ topic, lines: topic.lines.map((line) => markdownLine(line, topic)) }));
  const kept = fairShares(all, LONGEST_COMMENT - 2000 - 100 * topics.length);
  const parts = all.map(({ topic, lines }, index) => {
    const count = kept[index] as number;
    const rest = count < lines.length ? `- … and ${withCommas(lines.length - count)} more lines\n` : "";
    const list = lines.slice(0, count).join("") + rest;
    return lines.length > MOST_UNFOLDED
      ? `<details><summary><b>${headingOf(topic)}</b></summary>\n\n${list}\n</details>\n`
      : `**${headingOf(topic)}**\n\n${list}`;
  });
  const isCut = all.some(({ lines }, index) => (kept[index] as number) < lines.length);
  return [
    `### ${ENGLISH.changes}\n`,
    ...summaryOf(topics).map(([label, counts]) => `**${label}:** ${counts}\n`),
    ...(topics.length === 0 ? [`${NOTHING}\n`] : []),
    ...(hasOnlyNames(comparison) ? [`${ENGLISH.onlyNames}\n`] : []),
    ...(isCut ? ["This report is cut to fit a comment. `docbuild diff` with `--format text` lists everything.\n"] : []),
    ...parts,
  ].join("\n");
}

/**
 * How many lines of each topic fit into `room`. Topics take turns so that a long one hides no other, and breaking ones
 * get more.
 */
function fairShares(all: { topic: Topic; lines: string[] }[], room: number): number[] {
  const counts = all.map(() => 0);
  let left = room;
  for (let before = Infinity; left < before; ) {
    before = left;
    for (const [index, { topic, lines }] of all.entries()) {
      const first = counts[index] as number;
      const turn = lines.slice(first, first + (topic.canBreak ? 4 : 1));
      const size = Buffer.byteLength(turn.join(""));
      if (size > left) continue;
      left -= size;
      counts[index] = first + turn.length;
    }
  }
  return counts;
}
