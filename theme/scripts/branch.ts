/**
 * Lets a button open and close a branch of a tree. The branch is built on first opening, and inserted after the button.
 */
export function connectBranch(toggle: HTMLElement, startsOpen: boolean, build: () => HTMLElement): void {
  let branch: HTMLElement | undefined;
  const setOpen = (isOpen: boolean): void => {
    toggle.setAttribute("aria-expanded", String(isOpen));
    if (isOpen && !branch) {
      branch = build();
      toggle.after(branch);
    }
    if (branch) branch.hidden = !isOpen;
  };
  setOpen(startsOpen);
  toggle.addEventListener("click", () => setOpen(toggle.getAttribute("aria-expanded") !== "true"));
}
