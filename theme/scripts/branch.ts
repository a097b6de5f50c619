/** Lets a button open and shut a branch of a tree. The branch is built when it is first opened, and goes after it. */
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
