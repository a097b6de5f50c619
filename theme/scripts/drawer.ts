import { make } from "./dom.js";

interface Drawer {
  button: HTMLElement;
  panel: HTMLElement;
  /** The media query under which the panel is a drawer. Otherwise it stands beside the text. */
  when: string;
  onOpen(): void;
}

/** On a narrow screen, the sidebar and the outline open over the page. */
export function connectDrawer({ button, panel, when, onOpen }: Drawer): void {
  const narrow = matchMedia(when);
  // The backdrop is a real element, so that a tap on it reaches nothing under it.
  const backdrop = make("div", { class: "backdrop" });
  const isOpen = (): boolean => backdrop.isConnected;
  const setOpen = (open: boolean): void => {
    if (open === isOpen()) return;
    panel.classList.toggle("open", open);
    button.setAttribute("aria-expanded", String(open));
    if (open) panel.before(backdrop);
    else backdrop.remove();
    // The page stays inert while any backdrop is there, since the same tap may have opened the other drawer.
    document.querySelector(".column")?.toggleAttribute("inert", document.querySelector(".backdrop") !== null);
  };
  const close = (): void => setOpen(false);
  const describe = (): void => {
    close();
    if (narrow.matches) button.setAttribute("aria-expanded", "false");
    else button.removeAttribute("aria-expanded");
  };
  describe();
  narrow.addEventListener("change", describe);
  button.addEventListener("click", () => {
    if (isOpen()) return close();
    setOpen(narrow.matches);
    onOpen();
    (panel.querySelector<HTMLElement>("[aria-current]") ?? panel.querySelector("a"))?.focus({ preventScroll: true });
  });
  backdrop.addEventListener("click", close);
  addEventListener("click", ({ target }) => {
    const element = target as Element;
    if (!button.contains(element) && (!panel.contains(element) || element.closest("a"))) close();
  });
  addEventListener("hashchange", close);
  addEventListener("keydown", ({ key }) => {
    if (key !== "Escape" || !isOpen()) return;
    close();
    button.focus({ preventScroll: true });
  });
}
