// The panel over the page: what is wrong, and whether the page can be trusted.

import { make } from "../../../../theme/scripts/dom.js";
import { keep, recall } from "../../../../theme/scripts/storage.js";
import { plural } from "../../../core/common/strings.js";
import type { Diagnostic } from "../../../core/diagnostics/diagnostic.js";
import { formatText, printable } from "../../../core/diagnostics/format.js";
import type { FaultList, PreviewState } from "../protocol.js";

/** The fault panel's CSS. The panel is in a shadow tree, so it is independent of the site's stylesheets. */
const PANEL_STYLE = `
.panel {
  --tone: light-dark(#566074, #9aa5b8);
  position: fixed; z-index: 9; right: 0.75rem; bottom: 0.75rem; box-sizing: border-box;
  max-width: min(56rem, 100% - 1.5rem); max-height: 45vh; overflow: auto; overscroll-behavior: contain;
  border: 1px solid light-dark(#c9d0dc, #3d4657); border-left: 4px solid var(--tone); border-radius: 0.5rem;
  background: light-dark(#ffffff, #20242c); color: light-dark(#283040, #e2e7ef);
  font: 0.85rem/1.5 system-ui, sans-serif; box-shadow: 0 0.25rem 1rem #0003;
}
.errors { --tone: light-dark(#b3242b, #fa9494); }
.warnings { --tone: light-dark(#875200, #efbd62); }
.effects, .addresses, .hints { --tone: light-dark(#566074, #9aa5b8); }
.stopped { --tone: light-dark(#283040, #e2e7ef); padding: 0.4rem 0.8rem; }
details { background: inherit; }
summary { position: sticky; top: 0; padding: 0.4rem 0.8rem; background: inherit; cursor: pointer; outline-offset: -2px; }
strong, h2 { color: var(--tone); font-size: inherit; font-weight: 600; }
section { padding: 0.5rem 0.8rem 0; border-top: 1px solid light-dark(#dfe4ec, #343c4b); }
h2, p, article { margin: 0 0 0.6rem; }
pre { margin: 0; font: 0.8rem/1.5 ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace; white-space: pre-wrap; overflow-wrap: anywhere; }
pre + pre { margin-left: 2ch; }
mark { background: color-mix(in srgb, var(--tone) 15%, transparent); color: var(--tone); font-weight: 600; text-decoration: underline; }
.hint { color: light-dark(#0a6673, #74d2dd); }
@media print { .panel { display: none; } }
`;

const KINDS = ["errors", "effects", "warnings", "addresses", "hints"] as const;
type Kind = (typeof KINDS)[number];

const TITLES: Record<Kind, string> = {
  errors: "Errors",
  effects: "May only follow from an error above",
  warnings: "Warnings",
  addresses: "Before you publish",
  hints: "Hints about examples",
};

// Its words are English, whatever the manual's language.
const panel = make("div", { lang: "en", dir: "ltr" });
const host = make("div", { class: "docbuild-faults" });
host.attachShadow({ mode: "open" }).append(make("style", {}, PANEL_STYLE), panel);
/** A key of what the panel shows, so that an edit that changes no fault does not redraw it. */
let shown = "";

function show(kind: Kind | "stopped", ...content: (Node | string)[]): void {
  panel.className = `panel ${kind}`;
  panel.setAttribute("role", kind === "errors" || kind === "stopped" ? "alert" : "status");
  panel.replaceChildren(...content);
  if (!host.isConnected) document.body.append(host);
}

function countsOf({ errors, effects, warnings, addresses, hints }: PreviewState): string {
  const all = warnings.count + addresses.count;
  const share = warnings.count > 0 ? `, ${addresses.count.toLocaleString("en")} of them` : "";
  return [
    errors.count > 0 && plural(errors.count, "error"),
    effects.count > 0 && `${plural(effects.count, "fault")} that may follow`,
    all > 0 && plural(all, "warning") + (addresses.count > 0 ? `${share} about addresses` : ""),
    hints.count > 0 && `${plural(hints.count, "hint")} about examples`,
  ]
    .filter(Boolean)
    .join(", ");
}

/**
 * Renders a diagnostic as the terminal does, but with `<mark>` for the carets, which would not survive line wrapping.
 */
function entryOf({ excerpt, hint, ...diagnostic }: Diagnostic): HTMLElement {
  const entry = make("article", {}, make("pre", {}, formatText(diagnostic)));
  if (excerpt?.text.trim()) {
    const { start } = excerpt;
    // A fault at a point marks one character, or a blank at the end of the line.
    const text = printable(excerpt.text).padEnd(start + 1, "\u00a0");
    const length = excerpt.length || String.fromCodePoint(text.codePointAt(start) as number).length;
    const before = `${diagnostic.line ?? ""} | ${text.slice(0, start)}`;
    const mark = make("mark", {}, text.slice(start, start + length));
    entry.append(make("pre", {}, before, mark, text.slice(start + length)));
  }
  if (hint) entry.append(make("pre", { class: "hint" }, hint));
  return entry;
}

function sectionOf(kind: Kind, { first, unlisted }: FaultList): HTMLElement {
  const section = make("section", { class: kind }, make("h2", {}, TITLES[kind]), ...first.map(entryOf));
  if (unlisted > 0)
    section.append(
      make(
        "p",
        {},
        `And ${unlisted.toLocaleString("en")} more, which "docbuild ${kind === "hints" ? "test" : "check"}" lists.`,
      ),
    );
  return section;
}

export function showFaults(state: PreviewState): void {
  const facts = JSON.stringify([state.isStale, KINDS.map((kind) => state[kind])]);
  if (facts === shown) return;
  shown = facts;
  const hasErrors = state.errors.count > 0;
  // Once the errors are fixed, forget that the user closed the panel, so that new errors open it again.
  if (!hasErrors) keep("errors-open", undefined);
  const kinds = KINDS.filter((kind) => state[kind].count > 0);
  if (!kinds[0]) {
    host.remove();
    return;
  }
  const counts = countsOf(state);
  const headline = state.isStale
    ? [make("strong", {}, "This page is out of date:"), ` ${counts}`]
    : [kinds[0] === "addresses" || kinds[0] === "hints" ? counts : make("strong", {}, counts)];
  const summary = make("summary", {}, ...headline);
  const details = make("details", {}, summary, ...kinds.map((kind) => sectionOf(kind, state[kind])));
  const choice = hasErrors ? "errors-open" : "warnings-open";
  details.open = recall<boolean>(choice) ?? hasErrors;
  summary.addEventListener("click", () => keep(choice, !details.open));
  show(kinds[0], details);
  // Scroll to the top, where the root cause is listed.
  panel.scrollTop = 0;
}

export function showStopped(): void {
  if (shown === "stopped") return;
  shown = "stopped";
  const advice = ' This page no longer follows your edits. Run "docbuild serve" again.';
  show("stopped", make("strong", {}, "The preview server has stopped."), advice);
}
