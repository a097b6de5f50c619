import type { StateBlock, StateInline } from "markdown-it";
import { indentOf, lineText, matchAt, type Rule, startsWith } from "../reading.js";
import { pushNode, pushTarget } from "./tokens.js";

/** One syntax for inline maths. The pattern captures the TeX, and must stop at the next opener to stay linear. */
export type MathSyntax = [pattern: RegExp, isDisplay: boolean];

/** Turns the text between the delimiters into TeX. */
type Decode = (written: string) => string;

/**
 * GitHub's inline maths. An opening `$` stands outside a word and before no space. The next `$` must close it, after no
 * space and not as a price or a shell variable. Code and links take precedence.
 */
const GITHUB_FORMS: MathSyntax[] = [
  [/\$`([^`]+)`\$/y, false],
  [/(?<![A-Za-z\d$])\$\$(?!\s)((?:\\.|(?!\]\()[^\\$`])+)(?<!\s)\$\$(?![A-Za-z\d{($])/sy, true],
  [/(?<![A-Za-z\d$])\$(?!\s)((?:\\.|(?!\]\()[^\\$`])+)(?<!\s)\$(?![A-Za-z\d{(@$])/sy, false],
];

const inlineRule =
  (forms: MathSyntax[], decode: Decode) =>
  (state: StateInline, silent: boolean): boolean => {
    const { src, pos, posMax } = state;
    if (src[pos] !== "$" && src[pos] !== "\\") return false;
    for (const [pattern, isDisplay] of forms) {
      const [whole, tex = ""] = matchAt(pattern, src, pos) ?? [];
      if (!whole || pos + whole.length > posMax) continue;
      if (!silent)
        Object.assign(state.push("math_inline", "", 0), { content: decode(tex).trim(), meta: { isDisplay } });
      state.pos += whole.length;
      return true;
    }
    return false;
  };

/** The last line of a block, which in MyST may give it a label. */
const CLOSING_LINE = /^(.*?)\$\$(?:\s+\(([^\s()]+)\))?\s*$/;

/**
 * The rule for a `$$` block without empty lines. As a block rule, it keeps a line of `-` or `=` inside from becoming
 * markup.
 */
const blockRule =
  (decode: Decode) =>
  (state: StateBlock, opener: number, endLine: number, silent: boolean): boolean => {
    if (!startsWith(state, opener, "$$") || indentOf(state, opener) >= 4) return false;
    const lines: string[] = [];
    for (let line = opener; line < endLine && !state.isEmpty(line) && indentOf(state, line) >= 0; line++) {
      const written = lineText(state, line).slice(line === opener ? 2 : 0);
      if (!written.includes("$$")) {
        lines.push(written);
        continue;
      }
      const [, last, label] = CLOSING_LINE.exec(written) ?? [];
      const value = [...lines, last].join("\n").trim();
      if (last === undefined || last.includes("$$") || !value) return false;
      if (silent) return true;
      if (label) pushTarget(state, label, line);
      pushNode(state, { type: "math", value: decode(value) }, [opener, line + 1]);
      state.line = line + 1;
      return true;
    }
    return false;
  };

export const maths =
  (forms: MathSyntax[], decode: Decode): Rule =>
  (md) => {
    md.block.ruler.before("table", "math_block", blockRule(decode), { alt: ["paragraph", "blockquote", "list"] });
    md.inline.ruler.before("escape", "math_inline", inlineRule(forms, decode));
  };

/** `$…$`, ``$`…`$`` and `$$…$$`. */
export const githubMaths: Rule = maths(GITHUB_FORMS, (written) => written);
