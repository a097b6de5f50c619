import type { StateInline } from "markdown-it";
import { matchAt, readingOf } from "../reading.js";

const REFERENCE = /\[\^([^\s\][]{1,200})\]/y;

/** `[^label]`. The plugin's own rule scans to the end of the line for each `[^`, which is quadratic. */
export function footnoteReference(state: StateInline, silent: boolean): boolean {
  const reading = readingOf(state);
  if (!reading.footnotes || state.src[state.pos] !== "[") return false;
  const [written, label] = matchAt(REFERENCE, state.src, state.pos) ?? [];
  if (!written || !(`:${label}` in reading.footnotes.refs) || state.pos + written.length > state.posMax) return false;
  if (!silent) state.push("footnote_ref", "", 0).meta = { label, at: reading.inlineRange(state.pos, written.length) };
  state.pos += written.length;
  return true;
}
