import type { StateBlock } from "markdown-it";
import { lineText } from "../reading.js";
import { pushNode } from "./tokens.js";

/** The rule for YAML front matter. It must start with a key, or else the `---` is a thematic break. */
export function frontMatter(state: StateBlock, startLine: number, endLine: number): boolean {
  if (startLine !== 0 || state.level !== 0 || endLine < 3) return false;
  if (!/^---[ \t]*\n(?:#.*\n)*["']?[\w-][\w -]*["']?:\s/.test(state.src)) return false;
  let end = 1;
  while (end < endLine && !(state.sCount[end] === 0 && /^(---|\.\.\.)\s*$/.test(lineText(state, end)))) end++;
  if (end === endLine) return false;
  const value = state.src.slice(state.bMarks[1], state.eMarks[end - 1]);
  pushNode(state, { type: "yaml", value }, [0, end + 1]);
  state.line = end + 1;
  return true;
}
