import type { StateBlock } from "markdown-it";
import { lineText } from "../reading.js";
import { pushNode } from "./tokens.js";

/** Front matter must start with a key, or else its `---` is a thematic break, and its `+++` is text. */
const YAML_START = /^---[ \t]*\n(?:#.*\n)*["']?[\w-][\w -]*["']?:\s/;
const TOML_START = /^\+\+\+[ \t]*\n(?:(?:#.*)?\n)*(?:["']?[\w.-]+["']?[ \t]*=|\[[\w.]+\]\s)/;

/** The rule for front matter, in YAML or TOML. Its node is `yaml` either way, since mdast has no other. */
export function frontMatter(state: StateBlock, startLine: number, endLine: number): boolean {
  if (startLine !== 0 || state.level !== 0 || endLine < 3) return false;
  const isToml = TOML_START.test(state.src);
  if (!isToml && !YAML_START.test(state.src)) return false;
  const closer = isToml ? /^\+\+\+\s*$/ : /^(---|\.\.\.)\s*$/;
  let end = 1;
  while (end < endLine && !(state.sCount[end] === 0 && closer.test(lineText(state, end)))) end++;
  if (end === endLine) return false;
  const value = state.src.slice(state.bMarks[1], state.eMarks[end - 1]);
  pushNode(state, { type: "yaml", value }, [0, end + 1]);
  state.line = end + 1;
  return true;
}
