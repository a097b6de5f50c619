// Each dialect is CommonMark with tables and strikethrough, and the rules in its list, in that order.

import type { StateBlock, StateCore, StateInline } from "markdown-it";
import deflist from "markdown-it-deflist";
import type { Conventions } from "../model/conventions.js";
import type { Dialect, Rule } from "./reading.js";
import { otherBareUrls, webUrl } from "./rules/bare-urls.js";
import { blockComment, inlineComment } from "./rules/comment.js";
import { blockPrefix, mystOnlyLine } from "./rules/directive.js";
import { div, endDivsWithTheirContainer } from "./rules/div.js";
import { colonInclude, fenceInFile, fenceInFragment } from "./rules/fence.js";
import { footnotes } from "./rules/footnote.js";
import { frontMatter } from "./rules/front-matter.js";
import { parseInlines } from "./rules/inline.js";
import { lean } from "./rules/lean.js";
import { blockMarkers } from "./rules/markers.js";
import { githubMaths } from "./rules/maths.js";
import { nestingLimit } from "./rules/nesting.js";
import { otherTools } from "./rules/other-tools.js";
import { recordPositions } from "./rules/positions.js";
import { roleName } from "./rules/role.js";
import { singleTilde } from "./rules/single-tilde.js";
import { cellLimit, markupLimit } from "./rules/size.js";
import { span } from "./rules/span.js";
import { strayMarkup } from "./rules/stray-markup.js";
import { extraCells } from "./rules/table-cells.js";
import { typedHeadings } from "./rules/typed-headings.js";

type BlockRule = (state: StateBlock, line: number, endLine: number, silent: boolean) => boolean;

export const ANY_BLOCK = ["paragraph", "reference", "blockquote", "list"];

/** Adds a block rule. `interrupts` names the blocks that it can end without a blank line. */
export const block =
  (name: string, rule: BlockRule, interrupts: string[] = []): Rule =>
  (md) =>
    md.block.ruler.before("table", name, rule, { alt: interrupts });

const fences =
  (rule: BlockRule): Rule =>
  (md) =>
    md.block.ruler.at("fence", rule, { alt: ANY_BLOCK });

/** Adds a rule that runs after block parsing and before inline parsing. */
export const betweenPasses =
  (name: string, rule: (state: StateCore) => void): Rule =>
  (md) =>
    md.core.ruler.before("inline", name, rule);

const inline =
  (name: string, rule: (state: StateInline, silent: boolean) => boolean, before: string): Rule =>
  (md) =>
    md.inline.ruler.before(before, name, rule);

export const typography: Rule = (md) => {
  md.set({ typographer: true });
  md.core.ruler.before("replacements", "typed_headings", typedHeadings);
};

export const urlsAsLinks = inline("web_url", webUrl("link"), "linkify");
const urlsAsText = inline("web_url", webUrl("text"), "linkify");

const EVERYWHERE: Rule[] = [
  lean,
  cellLimit,
  markupLimit,
  recordPositions,
  (md) => md.core.ruler.at("inline", parseInlines),

  deflist,
  footnotes,
  endDivsWithTheirContainer,
  block("nesting_limit", nestingLimit),
  block("comment", blockComment, ["paragraph"]),
  block("div", div, ANY_BLOCK),
  betweenPasses("block_markers", blockMarkers),
  betweenPasses("extra_cells", extraCells),
  inline("span", span, "link"),
  inline("role_name", roleName, "link"),
  inline("comment", inlineComment, "autolink"),
  (md) => md.inline.ruler.push("stray_markup", strayMarkup),
];

export const IN_FILES: Rule[] = [
  ...EVERYWHERE,
  block("front_matter", frontMatter),
  block("block_prefix", blockPrefix, ANY_BLOCK),
  block("colon_include", colonInclude, ANY_BLOCK),
  fences(fenceInFile),
  betweenPasses("other_tools", otherTools),
];

/** The dialect of option descriptions and doc comments. */
export const FRAGMENT: Dialect = {
  rules: [...EVERYWHERE, fences(fenceInFragment), urlsAsLinks, typography],
  linkRoles: [],
};

/** The dialect of a whole file. */
export interface FileDialect extends Dialect {
  conventions: Conventions;
  /** Whether raw HTML is rendered when the `rawHtml` setting is absent. */
  prefersRawHtml: boolean;
  /** Whether `:rocket:` is an emoji. */
  hasEmoji?: boolean;
}

export const NIXPKGS: FileDialect = {
  rules: [...IN_FILES, urlsAsText, typography],
  linkRoles: ["ref", "doc", "term"],
  prefersRawHtml: false,
  conventions: { isStandalone: false, topAnchors: [] },
};

/** GitHub's Markdown, plus MyST. Each file is a standalone document. */
export const GITHUB: FileDialect = {
  rules: [
    ...IN_FILES,
    block("myst_only_line", mystOnlyLine, ["paragraph"]),
    urlsAsLinks,
    otherBareUrls,
    singleTilde,
    githubMaths,
  ],
  hasMystMaths: true,
  hasEmoji: true,
  linkRoles: ["ref", "doc", "term"],
  prefersRawHtml: true,
  conventions: {
    isStandalone: true,
    isFolderTheRoot: true,
    hasBareLabels: true,
    topAnchors: ["top", "readme", "gh-dark-mode-only", "gh-light-mode-only"],
  },
};

const htmlTags: Rule = (md) => void md.set({ html: true });
const variants = new WeakMap<Dialect, Dialect>();

/** Returns a variant of the dialect that renders raw HTML.  Its code is loaded on first use. */
export async function withRawHtml<Kind extends Dialect>(dialect: Kind): Promise<Kind> {
  const { rawHtml } = await import("./raw-html.js");
  if (!variants.has(dialect)) variants.set(dialect, { ...dialect, rules: [...dialect.rules, htmlTags], rawHtml });
  return variants.get(dialect) as Kind;
}
