import createMarkdownIt, { type MarkdownIt } from "markdown-it";
import deflist from "markdown-it-deflist";
import footnote from "markdown-it-footnote";
import { LIMITS } from "../../limits.js";
import type { Dialect } from "./reading.js";
import { blockComment, inlineComment } from "./rules/comment.js";
import { blockPrefix, mystOnlyLine } from "./rules/directive.js";
import { div, endDivsWithTheirContainer } from "./rules/div.js";
import { fence } from "./rules/fence.js";
import { footnoteReference } from "./rules/footnote.js";
import { frontMatter } from "./rules/front-matter.js";
import { parseInlines, recordPositions } from "./rules/inline.js";
import { blockMarkers } from "./rules/markers.js";
import { nestingLimit } from "./rules/nesting.js";
import { roleName } from "./rules/role.js";
import { slips } from "./rules/slips.js";
import { span } from "./rules/span.js";
import { extraCells } from "./rules/table-cells.js";
import { skipOrdinaryUrls } from "./rules/urls.js";

const INTERRUPTS = { alt: ["paragraph", "reference", "blockquote", "list"] };

/** The dialect: CommonMark with tables and typography, and these rules in this order. */
function createParser(): MarkdownIt {
  const md = createMarkdownIt({ maxNesting: LIMITS.nesting + 5 });
  md.use(deflist).use(footnote).use(recordPositions).use(endDivsWithTheirContainer).use(skipOrdinaryUrls);
  // The plugin's last step drops the notes that nothing refers to, and `^[a-z]` is a pattern, not a note.
  md.disable(["footnote_tail", "footnote_inline"]);
  // As on GitHub: of names without a scheme only `www.` is a link, since `default.nix` could be a domain too.
  md.linkify.set({ fuzzyLink: false }).add("www.", {
    validate: (text, at) => /^[\w-]+\.(?:[^\s<]*[\w/])/.exec(text.slice(at, at + 2000))?.[0].length ?? 0,
    normalize: (match) => {
      match.url = `http://${match.url}`;
    },
  });

  md.block.ruler.before("table", "nesting_limit", nestingLimit);
  md.block.ruler.before("table", "front_matter", frontMatter);
  md.block.ruler.before("table", "comment", blockComment, { alt: ["paragraph"] });
  md.block.ruler.before("table", "div", div, INTERRUPTS);
  md.block.ruler.before("table", "block_prefix", blockPrefix, INTERRUPTS);
  md.block.ruler.before("table", "myst_only_line", mystOnlyLine, { alt: ["paragraph"] });
  md.block.ruler.at("fence", fence, INTERRUPTS);

  md.core.ruler.before("inline", "block_markers", blockMarkers);
  md.core.ruler.before("inline", "extra_cells", extraCells);
  md.core.ruler.at("inline", parseInlines);

  md.inline.ruler.before("link", "span", span);
  md.inline.ruler.before("link", "role_name", roleName);
  md.inline.ruler.at("footnote_ref", footnoteReference);
  md.inline.ruler.before("autolink", "comment", inlineComment);
  md.inline.ruler.push("slips", slips);
  return md;
}

let parser: MarkdownIt | undefined;

export function parserFor({ rawHtml = false, isGithub = false }: Dialect): MarkdownIt {
  parser ??= createParser();
  parser.options.html = rawHtml;
  parser.options.linkify = isGithub;
  parser.options.typographer = !isGithub;
  return parser;
}
