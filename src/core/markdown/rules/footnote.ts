import type { MarkdownIt, StateInline } from "markdown-it";
import footnotePlugin from "markdown-it-footnote";
import { contextOf, matchAt, type ParseContext } from "../reading.js";

const REFERENCE = /\[\^([^\s\][]{1,200})\]/y;

export function footnotes(md: MarkdownIt): void {
  // The plugin's last step drops the notes that nothing refers to, and `^[a-z]` is a pattern, not a note.
  md.use(footnotePlugin).disable(["footnote_tail", "footnote_inline"]);
  md.inline.ruler.at("footnote_ref", footnoteReference);
}

/** `[^label]`. The plugin's own rule scans to the end of the line for each `[^`, which is quadratic. */
function footnoteReference(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== "[") return false;
  const [written, wanted = ""] = matchAt(REFERENCE, state.src, state.pos) ?? [];
  if (!written || state.pos + written.length > state.posMax) return false;
  const context = contextOf(state);
  const label = definedLabel(wanted, context);
  if (label === undefined) {
    if (silent || isPattern(wanted, state.src.charAt(state.pos + written.length))) return false;
    const message = `no note has the label ${written}, so it is shown as text`;
    const hint = `add a line that starts with "${written}: ", or write \\${written} if it is no note`;
    context.fault("undefined-footnote", message, context.inlineRange(state.pos, written.length), hint);
    return false;
  }
  if (!silent) state.push("footnote_ref", "", 0).meta = { label };
  state.pos += written.length;
  return true;
}

/** Finds a footnote's label. An exact match wins; otherwise letter case is ignored, as on GitHub. */
function definedLabel(wanted: string, context: ParseContext): string | undefined {
  const refs = context.footnotes?.refs ?? {};
  if (`:${wanted}` in refs) return wanted;
  context.noteLabels ??= new Map(Object.keys(refs).map((key) => [key.slice(1).toLowerCase(), key.slice(1)]));
  return context.noteLabels.get(wanted.toLowerCase());
}

/** Whether a would-be footnote is really a regular expression, such as `[^/]`, `[^a-z]` or `[^abc]+`. */
const isPattern = (label: string, next: string): boolean =>
  !/^[\p{L}\p{N}][\p{L}\p{N}_.:-]*$/u.test(label) || /^(\w-\w)+[\w.-]{0,3}$/.test(label) || /[*+{$]/.test(next);
