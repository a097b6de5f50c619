import { loadScript, make, TOP } from "../../../../theme/scripts/dom.js";
import { OPEN_EVENT, type Opening, QUERY_PARAMETER } from "../../../../theme/scripts/search-events.js";
import { WORDS } from "../../../../theme/scripts/words.js";

/** Connects the search button and its shortcuts. The search's script is only loaded on first use. */
function connectSearch(button: HTMLElement): void {
  let script: Promise<void> | undefined;
  /** What is typed while the script loads. */
  let early: Opening | undefined;
  let failure: HTMLElement | undefined;
  const open = async (query = ""): Promise<void> => {
    const opening = { query };
    early = opening;
    failure?.remove();
    script ??= loadScript(`${TOP}assets/docbuild-search.js`);
    try {
      await script;
      // A damaged script loads too, but does not take the event.
      if (early === opening && dispatchEvent(new CustomEvent(OPEN_EVENT, { detail: opening, cancelable: true })))
        throw new Error("the search's script is damaged");
    } catch {
      script = undefined;
      const retry = make("button", { type: "button" }, WORDS.tryAgain);
      retry.addEventListener("click", () => open(opening.query));
      failure?.remove();
      failure = make("p", { class: "search-failure", role: "alert" }, WORDS.searchFailed, " ", retry);
      button.after(failure);
    }
    early = undefined;
  };
  button.addEventListener("click", () => open());
  addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey, target } = event;
    const isTyping =
      target instanceof HTMLElement && (target.isContentEditable || target.matches("input, textarea, select"));
    const hasModifier = ctrlKey || metaKey;
    if (key === "Escape") {
      early = undefined;
      failure?.remove();
      return;
    }
    if (early && key.length === 1 && !hasModifier) early.query += key;
    else if (early && key === "Backspace") early.query = early.query.slice(0, -1);
    else if (early && key === "Enter") early.isEntered = true;
    else if (hasModifier ? key.toLowerCase() === "k" && !altKey : key === "/" && !isTyping) void open();
    else return;
    event.preventDefault();
  });
  const openIfLinked = (): void => {
    const linked = new URLSearchParams(location.search).get(QUERY_PARAMETER);
    if (linked && !script) void open(linked);
  };
  openIfLinked();
  addEventListener("popstate", openIfLinked);
}

const searchButton = document.querySelector<HTMLElement>(".search-button");
if (searchButton) connectSearch(searchButton);
