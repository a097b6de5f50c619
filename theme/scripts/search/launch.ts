import { loadScript } from "../dom.js";
import { OPEN_EVENT, QUERY_PARAMETER } from "./events.js";

/** The search is a script of its own, which a page that is only read never loads. */
export function connectSearch(button: HTMLElement): void {
  let script: Promise<void> | undefined;
  /** What is typed while the script loads. */
  let early: string | undefined;
  const open = async (query = ""): Promise<void> => {
    early = query;
    script ??= loadScript("assets/docbuild-search.js");
    try {
      await script;
      if (early !== undefined) dispatchEvent(new CustomEvent(OPEN_EVENT, { detail: early }));
    } catch {
      script = undefined;
    }
    early = undefined;
  };
  button.addEventListener("click", () => open());
  addEventListener("keydown", (event) => {
    const { key, ctrlKey, metaKey, altKey, target } = event;
    const isTyping =
      target instanceof HTMLElement && (target.isContentEditable || target.matches("input, textarea, select"));
    const hasModifier = ctrlKey || metaKey;
    if (early !== undefined && key.length === 1 && !hasModifier) early += key;
    else if (hasModifier ? key.toLowerCase() === "k" && !altKey : key === "/" && !isTyping) void open();
    else return;
    event.preventDefault();
  });
  const linked = new URLSearchParams(location.search).get(QUERY_PARAMETER);
  if (linked) void open(linked);
}
