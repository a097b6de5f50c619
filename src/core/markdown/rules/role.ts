import type { StateInline } from "markdown-it";
import { matchAt } from "../reading.js";

const NAME = /\{([a-zA-Z][\w:+-]{0,40})\}(?=`)/y;

/** The `{name}` before a code span. The tree builder joins the two, or shows the name if no code span follows. */
export function roleName(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "{" || state.src[state.pos - 1] === "$") return false;
  const match = matchAt(NAME, state.src, state.pos);
  if (!match || state.pos + match[0].length >= state.posMax) return false;
  if (!silent) state.push("role_name", "", 0).info = match[1] as string;
  state.pos += match[0].length;
  return true;
}
