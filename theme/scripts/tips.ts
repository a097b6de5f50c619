import { make } from "./dom.js";

const LINKS = "pre a:is([title], [data-tip])";
const GAP = 6;

/** Adds tooltips to the linked names in listings. A native `title` appears late, and never on keyboard focus. */
export function addTips(main: HTMLElement): void {
  const tip = make("div", { class: "code-tip", role: "tooltip", id: `${main.id}-tip` });
  let owner: HTMLElement | undefined;
  const hide = (): void => {
    tip.remove();
    owner?.removeAttribute("aria-describedby");
    owner = undefined;
  };
  const place = (): void => {
    if (!owner) return;
    const { left, top, bottom } = owner.getBoundingClientRect();
    const fitsBelow = bottom + GAP + tip.offsetHeight < innerHeight;
    tip.style.left = `${Math.max(GAP, Math.min(left, document.documentElement.clientWidth - tip.offsetWidth - GAP))}px`;
    tip.style.top = `${fitsBelow ? bottom + GAP : top - GAP - tip.offsetHeight}px`;
  };
  const show = ({ target }: Event): void => {
    const link = (target as Element).closest<HTMLElement>(LINKS) ?? undefined;
    if (link === owner) return;
    hide();
    if (!link) return;
    link.dataset.tip ??= link.title;
    link.removeAttribute("title");
    const [type = "", sentence = ""] = link.dataset.tip.split("\n");
    tip.replaceChildren(make("code", {}, type), sentence);
    link.setAttribute("aria-describedby", tip.id);
    main.append(tip);
    owner = link;
    place();
  };
  for (const type of ["mouseover", "focusin"]) main.addEventListener(type, show);
  for (const type of ["mouseleave", "focusout"]) main.addEventListener(type, hide);
  addEventListener("scroll", place, { capture: true, passive: true });
  addEventListener("keydown", ({ key }) => key === "Escape" && hide());
}
