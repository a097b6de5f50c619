import type { MarkdownIt, StateInline } from "markdown-it";
import footnotePlugin from "markdown-it-footnote";
import { matchAt, readingOf } from "../reading.js";

const REFERENCE = /\[\^([^\s\][]{1,200})\]/y;

export function footnotes(md: MarkdownIt): void {
  // The plugin's last step drops the notes that nothing refers to, and `^[a-z]` is a pattern, not a note.
  md.use(footnotePlugin).disable(["footnote_tail", "footnote_inline"]);
  md.inline.ruler.at("footnote_ref", footnoteReference);
}

/** `[^label]`. The plugin's own rule scans to the end of the line for each `[^`, which is quadratic. */
function footnoteReference(state: StateInline, silent: boolean): boolean {
  const reading = readingOf(state);
  if (!reading.footnotes || state.src[state.pos] !== "[") return false;
  const [written, label] = matchAt(REFERENCE, state.src, state.pos) ?? [];
  if (!written || !(`:${label}` in reading.footnotes.refs) || state.pos + written.length > state.posMax) return false;
  if (!silent) state.push("footnote_ref", "", 0).meta = { label };
  state.pos += written.length;
  return true;
}
