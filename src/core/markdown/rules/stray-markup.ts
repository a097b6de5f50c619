import type { StateInline } from "markdown-it";
import { contextOf, matchAt } from "../reading.js";

const ID = /\{ ?#([^\s{}]{1,200}) ?\}/y;
const COLONS = /:{3,}/y;

/** The last inline rule. It consumes nothing, and only warns of a `{#id}` or `:::` that no other rule took. */
export function strayMarkup(state: StateInline, silent: boolean): boolean {
  const { src, pos } = state;
  if (silent || (src[pos] !== "{" && src[pos] !== ":")) return false;
  const context = contextOf(state);
  const before = src[pos - 1] ?? "\n";
  const id = before === "$" ? null : matchAt(ID, src, pos);
  if (id) {
    const hint = /[^\p{L}\p{N}\p{M}_.-]/u.test(id[1] as string)
      ? "a heading's id can hold only letters, digits, _, . and -"
      : `an id ends a heading; anywhere else, write []{#${id[1]}}`;
    const message = `${id[0]} attaches to nothing, so it is shown as text`;
    context.fault("stray-id", message, context.inlineRange(pos, id[0].length), hint);
  }
  const colons = before === ":" ? undefined : matchAt(COLONS, src, pos)?.[0];
  const after = (colons && src[pos + colons.length]) ?? "\n";
  // `:::80` is an address, and ` ::: ` within a sentence is GNU parallel's separator.
  const isFence = before === "\n" ? !/\d/.test(after) : after === "\n" || /^ ?\{/.test(src.slice(pos + 3, pos + 5));
  if (colons && isFence) {
    const hint =
      before === "\n" && after === "\n"
        ? "no div is open here: remove it, or check the line that should open one"
        : "a fence stands alone on its line, with only a .class and an #id in its braces: ::: {.note}";
    const message = `this ${colons.slice(0, 8)} opens and closes nothing, so it is shown as text`;
    context.fault("stray-fence", message, context.inlineRange(pos, colons.length), hint);
  }
  return false;
}
