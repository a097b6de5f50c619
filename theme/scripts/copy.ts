import { make } from "./dom.js";
import { entryOf } from "./names.js";
import { WORDS } from "./words.js";

/** A listing's text for the clipboard. In a shell session, that leaves out the prompts and the output. */
function textToCopy(listing: HTMLElement): string {
  const copy = listing.cloneNode(true) as HTMLElement;
  if (!copy.querySelector(".hl-prompt")) return copy.textContent ?? "";
  for (const part of copy.querySelectorAll(".hl-prompt, .hl-output")) part.remove();
  return copy.textContent?.trimEnd() || (listing.textContent ?? "");
}

async function writeClipboard(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // Plain HTTP has no clipboard API.
    const field = document.body.appendChild(make("textarea", { class: "unseen" }, text));
    field.style.position = "fixed";
    field.select();
    const isCopied = document.execCommand("copy");
    field.remove();
    return isCopied;
  }
}

const OPTIONS_AT_ONCE = 500;

export function addCopyButtons(main: HTMLElement): void {
  const status = make("span", { class: "unseen", role: "status" });
  main.append(status);
  const buttonFor = (label: string, text: () => string): HTMLElement => {
    const button = make("button", { type: "button", class: "copy", "aria-label": label, title: label });
    button.addEventListener("click", async () => {
      const isCopied = await writeClipboard(text());
      status.textContent = isCopied ? WORDS.copied : WORDS.notCopied;
      button.classList.toggle("done", isCopied);
      setTimeout(() => {
        button.classList.remove("done");
        status.textContent = "";
      }, 1500);
    });
    return button;
  };
  const equip = (element: HTMLElement): void => {
    if (element.localName === "dt") {
      const name = (): string =>
        element.querySelector<HTMLElement>("[data-name]:target")?.dataset.name ?? entryOf(element).name;
      if (!element.querySelector(".copy")) element.append(buttonFor(WORDS.copyName, name));
    } else if (element.localName === "code") {
      if (!element.nextElementSibling) element.after(buttonFor(WORDS.copyExample, () => element.textContent ?? ""));
    } else if (!element.parentElement?.matches(".copyable")) {
      const frame = make("div", { class: "copyable" });
      element.replaceWith(frame);
      frame.append(
        element,
        buttonFor(WORDS.copyListing, () => textToCopy(element)),
      );
    }
  };
  const equipAll = (part: Element): void =>
    part.querySelectorAll<HTMLElement>("pre, .options > dt, .fields .sample").forEach(equip);
  if (main.querySelectorAll(".options > dt").length <= OPTIONS_AT_ONCE) {
    equipAll(main);
    return;
  }
  // On a page of thousands of options, each list gets its buttons when it comes into view.
  const observer = new IntersectionObserver((entries) => {
    for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) equipAll(target);
  });
  for (const list of main.querySelectorAll(".options")) observer.observe(list);
  main.querySelectorAll<HTMLElement>("pre:not(.options pre)").forEach(equip);
}
