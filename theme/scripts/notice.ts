import { MISSING_PARAMETER } from "../../src/browser/protocol.js";
import { currentAnchor, make, setParameter } from "./dom.js";

/** Tells a reader who was forwarded from an option that is gone why they see another. */
export function explainMissingOption(main: HTMLElement): void {
  const missing = new URLSearchParams(location.search).get(MISSING_PARAMETER);
  // Anyone can write an address, so this shows an id and never a sentence.
  if (!missing || /\s/.test(missing)) return;
  const name = make("code", {}, missing.slice(0, 200).replace(/^(?:[\w-]*?-)?opt-/, ""));
  const notice = make(
    "p",
    { class: "notice", role: "status" },
    "There is no option ",
    name,
    " any more. These are the nearest that remain.",
  );
  const target = document.getElementById(currentAnchor());
  if (target?.localName === "dt") target.prepend(notice);
  else main.querySelector("h1")?.after(notice);
  setParameter(MISSING_PARAMETER, undefined);
}
