import type { StateInline } from "markdown-it";
import { parseAttributes } from "../attributes.js";
import { matchAt } from "../reading.js";

const BRACES = /\{([^{}]{1,500})\}/y;
const hasSpans = new WeakMap<StateInline, boolean>();

/** `[text]{#id}` and `[Enter]{.keycap}`. */
export function span(state: StateInline, silent: boolean): boolean {
  // Decline in silent mode, where a link's text is being measured, so that a span can stand inside a link.
  if (silent || state.src[state.pos] !== "[") return false;
  if (!hasSpans.has(state)) hasSpans.set(state, state.src.includes("]{"));
  if (!hasSpans.get(state)) return false;
  const { pos, posMax } = state;
  const textEnd = state.md.helpers.parseLinkLabel(state, pos, false);
  const braces = textEnd < 0 ? null : matchAt(BRACES, state.src, textEnd + 1);
  const attributes = braces && parseAttributes(braces[1] as string, "other");
  const end = textEnd + 1 + (braces?.[0].length ?? 0);
  if (!attributes || end > posMax) return false;
  state.push("span_open", "span", 1).meta = { ...attributes };
  state.pos = pos + 1;
  state.posMax = textEnd;
  state.md.inline.tokenize(state);
  state.push("span_close", "span", -1);
  state.pos = end;
  state.posMax = posMax;
  return true;
}
