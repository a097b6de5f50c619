import type { StateBlock } from "markdown-it";
import { lineText, readingOf } from "../reading.js";

/** YAML between two `---` lines at the very start of a file. It opens with a key, or it is a rule and text. */
export function frontMatter(state: StateBlock, startLine: number, endLine: number): boolean {
  if (startLine !== 0 || state.level !== 0 || endLine < 3) return false;
  const reading = readingOf(state);
  if (!reading.dialect.isFile || !/^---[ \t]*\n(?:#.*\n)*["']?[\w-][\w -]*["']?:\s/.test(state.src)) return false;
  let end = 1;
  while (end < endLine && !(state.sCount[end] === 0 && /^(---|\.\.\.)\s*$/.test(lineText(state, end)))) end++;
  if (end === endLine) return false;
  const offset = state.bMarks[1] as number;
  const text = state.src.slice(offset, state.bMarks[end]);
  reading.frontMatter = { text, at: { offset, length: text.length } };
  state.line = end + 1;
  return true;
}
