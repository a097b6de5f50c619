// The switcher, and the notice on an older release. The list comes from the site's root, and so has later releases too.

import { dataLoader } from "../../../../theme/scripts/data.js";
import { make } from "../../../../theme/scripts/dom.js";
import { WORDS } from "../../../../theme/scripts/words.js";
import { filled } from "../../../core/common/strings.js";
import type { ListedRelease, ReleasesData } from "../protocol.js";
import { RELEASES_DATA } from "../protocol.js";
import { Counterparts, SITE_ROOT } from "./counterpart.js";

/** Points a link at the reader's place in a release. A click that comes before the answer waits for it. */
async function aim(link: HTMLAnchorElement, release: ListedRelease, counterparts: Counterparts): Promise<boolean> {
  const finding = counterparts.find(release);
  link.href = counterparts.guess(release);
  link.onclick = (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void finding.then(({ href }) => location.assign(href));
  };
  const { href, isMissing } = await finding;
  link.href = href;
  link.onclick = null;
  return isMissing;
}

function switcherOf({ releases, current }: ReleasesData, own: ListedRelease, counterparts: Counterparts): HTMLElement {
  const summary = make("summary", { "aria-label": filled(WORDS.release, own.name) }, make("span", {}, own.name));
  const list = make("ul");
  const switcher = make("details", { class: "release" }, summary, list);
  const itemOf = (release: ListedRelease): HTMLElement => {
    const tags = release.aliases.length === 0 && release.name === current ? [WORDS.currentRelease] : release.aliases;
    const link = make("a", {}, release.name, " ", make("span", {}, tags.join(", ")));
    if (release === own) {
      link.href = location.href;
      link.setAttribute("aria-current", "true");
    } else {
      void aim(link, release, counterparts).then(
        (isMissing) => isMissing && link.append(" ", make("small", {}, WORDS.notInRelease)),
      );
    }
    return make("li", {}, link);
  };
  const close = (): void => switcher.removeAttribute("open");
  const closeFromOutside = ({ target }: Event): unknown => switcher.contains(target as Node) || close();
  // Rebuild the links just before the menu opens, so that they match the current anchor.
  summary.addEventListener("click", () => switcher.open || list.replaceChildren(...releases.toReversed().map(itemOf)));
  switcher.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    close();
    summary.focus({ preventScroll: true });
  });
  addEventListener("pointerdown", closeFromOutside);
  addEventListener("focusin", closeFromOutside);
  addEventListener("hashchange", close);
  return switcher;
}

function noticeOf(own: ListedRelease, current: ListedRelease, counterparts: Counterparts): HTMLElement {
  const link = make("a", {}, filled(WORDS.readIn, current.name));
  const update = async (): Promise<void> => {
    const isMissing = await aim(link, current, counterparts);
    link.textContent = filled(isMissing ? WORDS.goneIn : WORDS.readIn, current.name);
  };
  void update();
  addEventListener("hashchange", update);
  return make(
    "aside",
    { class: "older-release", "aria-label": WORDS.olderRelease },
    filled(WORDS.isOlder, own.name),
    " ",
    link,
  );
}

async function start(label: HTMLElement): Promise<void> {
  // A preview, or a release that was taken out of its site, has no list and keeps the plain label.
  const data = await dataLoader(SITE_ROOT)<ReleasesData>(RELEASES_DATA).catch(() => undefined);
  const own = data?.releases.find(({ name }) => name === label.textContent);
  if (!data || !own) return;
  const { releases } = data;
  const counterparts = new Counterparts(releases, own, label.dataset.place ?? "");
  label.replaceWith(switcherOf(data, own, counterparts));
  const current = releases.slice(releases.indexOf(own) + 1).find(({ name }) => name === data.current);
  if (current) document.querySelector(".topbar")?.after(noticeOf(own, current, counterparts));
}

void start(document.querySelector(".topbar .release") as HTMLElement);
