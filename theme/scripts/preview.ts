// Added to each page by `docbuild serve`: reloads when the site changes, and shows faults over the page.
import { PREVIEW_EVENTS, type PreviewState } from "../../src/browser/preview.js";
import { plural } from "../../src/common/strings.js";
import { formatText } from "../../src/diagnostics/format.js";
import { make } from "./dom.js";

const { version } = (document.currentScript as HTMLScriptElement).dataset;
const SCROLL_KEY = `docbuild-scroll ${location.pathname}`;
const PANEL_STYLE = `position: fixed; z-index: 9; right: 1rem; bottom: 1rem; max-width: min(60rem, 100vw - 2rem); max-height: 45vh;
  overflow: auto; padding: 0.5rem 0.9rem; border-radius: 0.5rem; background: #20242c; color: #f1f4f9;
  font: 0.85rem/1.5 system-ui, sans-serif; box-shadow: 0 0.5rem 2rem #0006; border-left: 4px solid`;

let panel: HTMLDetailsElement | undefined;

function showFaults({ diagnostics, count }: PreviewState): void {
  panel?.remove();
  if (count === 0) return;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const shown = errors.length > 0 ? errors : diagnostics;
  const heading = make(
    "summary",
    { style: "cursor: pointer" },
    errors.length > 0 ? plural(errors.length, "error") : plural(count, "warning"),
  );
  const texts = shown.map((diagnostic) =>
    make("pre", { style: "margin: 0.7rem 0; white-space: pre-wrap" }, formatText(diagnostic)),
  );
  const style = `${PANEL_STYLE} ${errors.length > 0 ? "#fa6e6e" : "#efbd62"}`;
  panel = make(
    "details",
    { class: "docbuild-faults", role: errors.length > 0 ? "alert" : "status", style },
    heading,
    ...texts,
  );
  panel.open = errors.length > 0;
  document.body.append(panel);
}

let events: EventSource | undefined;

/** A browser allows only a few connections to one host, so a hidden tab gives its own up. */
function connect(): void {
  events?.close();
  if (document.hidden) return;
  events = new EventSource(PREVIEW_EVENTS);
  events.addEventListener("message", ({ data }) => {
    const state: PreviewState = JSON.parse(data);
    if (state.version === version) showFaults(state);
    else {
      sessionStorage.setItem(SCROLL_KEY, String(scrollY));
      location.reload();
    }
  });
  events.addEventListener("error", () => events?.readyState === EventSource.CLOSED && setTimeout(connect, 500));
}

// With an anchor in the address, a browser may go back to that rather than to where one was reading.
const position = sessionStorage.getItem(SCROLL_KEY);
sessionStorage.removeItem(SCROLL_KEY);
if (position !== null) addEventListener("load", () => scrollTo(0, Number(position)));

connect();
document.addEventListener("visibilitychange", connect);
