// The switcher, and the notice on an older release. The list comes from the site's root, and so has later releases too.

import { dataLoader } from "../../../../theme/scripts/data.js";
import { make } from "../../../../theme/scripts/dom.js";
import { WORDS } from "../../../../theme/scripts/words.js";
import { LOST_EVENT } from "../../../core/addresses/protocol.js";
import { filled, inGaps } from "../../../core/common/strings.js";
import { type ListedRelease, RELEASES_DATA, type ReleasesData } from "../protocol.js";
import { Counterparts, SITE_ROOT } from "./counterpart.js";
import { placeInView } from "./place.js";

/** How many milliseconds the page must rest before the place is looked up, since a lookup may load a file. */
const SCROLL_PAUSE = 100;

const label = document.querySelector(".topbar .release") as HTMLElement;
const pageId = label.dataset.place ?? "";

/** Calls `update` whenever something else may have come into view. */
function onMove(update: () => void): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const schedule = (): void => {
    clearTimeout(timer);
    timer = setTimeout(update, SCROLL_PAUSE);
  };
  for (const event of ["scroll", "hashchange"]) addEventListener(event, schedule, { passive: true });
  new ResizeObserver(schedule).observe(document.body);
}

/** Makes a link lead to the reader's place in a release. The function that it returns brings the link up to date. */
function aim(
  link: HTMLAnchorElement,
  release: ListedRelease,
  counterparts: Counterparts,
  show: (isMissing: boolean) => void,
): () => Promise<void> {
  // A click may come before the link is up to date, so it looks for itself.
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    void counterparts.find(placeInView(pageId), release).then(({ href }) => location.assign(href));
  });
  let updates = 0;
  return async () => {
    const [place, update] = [placeInView(pageId), ++updates];
    link.href = counterparts.guess(place, release);
    const { href, isMissing } = await counterparts.find(place, release);
    if (update !== updates) return;
    link.href = href;
    show(isMissing);
  };
}

function switcherOf({ releases, current }: ReleasesData, own: ListedRelease, counterparts: Counterparts): HTMLElement {
  const summary = make("summary", { "aria-label": filled(WORDS.release, own.name) }, make("span", {}, own.name));
  const list = make("ul");
  const switcher = make("details", { class: "release" }, summary, list);
  const close = (): void => switcher.removeAttribute("open");
  const leave = (): void => {
    close();
    summary.focus({ preventScroll: true });
  };
  const closeFromOutside = ({ target }: Event): unknown => switcher.contains(target as Node) || close();
  const updates: (() => unknown)[] = [];
  for (const release of releases.toReversed()) {
    const tags = release.aliases.length === 0 && release.name === current ? [WORDS.currentRelease] : release.aliases;
    const link = make("a", {}, release.name, " ", make("span", {}, tags.join(", ")));
    list.append(make("li", {}, link));
    if (release === own) {
      link.setAttribute("aria-current", "true");
      updates.push(() => link.setAttribute("href", location.href));
      // Following the link would go back to the URL's anchor.
      link.addEventListener("click", (event) => {
        event.preventDefault();
        leave();
      });
    } else {
      const note = make("small", {}, " ", WORDS.notInRelease);
      updates.push(aim(link, release, counterparts, (isMissing) => (isMissing ? link.append(note) : note.remove())));
    }
  }
  const update = (): void => {
    for (const updateLink of updates) updateLink();
  };
  summary.addEventListener("click", () => switcher.open || update());
  onMove(() => switcher.open && update());
  switcher.addEventListener("keydown", ({ key }) => key === "Escape" && leave());
  addEventListener("pointerdown", closeFromOutside);
  addEventListener("focusin", closeFromOutside);
  addEventListener("hashchange", close);
  return switcher;
}

function noticeOf(own: ListedRelease, current: ListedRelease, counterparts: Counterparts): HTMLElement {
  const link = make("a", {}, filled(WORDS.readIn, current.name));
  const update = aim(link, current, counterparts, (isMissing) => {
    link.textContent = filled(isMissing ? WORDS.goneIn : WORDS.readIn, current.name);
  });
  void update();
  onMove(update);
  return make(
    "aside",
    { class: "older-release", "aria-label": WORDS.olderRelease },
    filled(WORDS.isOlder, own.name),
    " ",
    link,
  );
}

/** Adds to the notice of an id that this release lacks which of the `later` releases has it. */
async function pointToLater(later: ListedRelease[], counterparts: Counterparts): Promise<void> {
  for (const notice of document.querySelectorAll<HTMLElement>("main .notice[data-missing]")) {
    const id = notice.dataset.missing as string;
    notice.removeAttribute("data-missing");
    for (const release of later) {
      const href = await counterparts.addressIn(release, id);
      if (!href) continue;
      notice.append(
        " ",
        make("strong", { class: "later-release" }, ...inGaps(WORDS.onlyLater, make("a", { href }, release.name))),
      );
      break;
    }
  }
}

async function start(): Promise<void> {
  const data = await dataLoader(SITE_ROOT)<ReleasesData>(RELEASES_DATA).catch(() => undefined);
  const own = data?.releases.find(({ name }) => name === label.textContent);
  // A preview, or a release that was taken out of its site, has no list, and no current release to link to.
  if (!data || !own) return label.replaceWith(make("span", { class: "release" }, ...label.childNodes));
  const { releases } = data;
  const counterparts = new Counterparts(releases, own);
  label.replaceWith(switcherOf(data, own, counterparts));
  const later = releases.slice(releases.indexOf(own) + 1);
  const current = later.find(({ name }) => name === data.current);
  if (current) document.querySelector(".topbar")?.after(noticeOf(own, current, counterparts));
  const explain = (): void => void pointToLater([...new Set(current ? [current, ...later] : later)], counterparts);
  explain();
  addEventListener(LOST_EVENT, explain);
}

void start();
