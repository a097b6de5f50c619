// Sends an address whose anchor is not on this page to the page that has it. It runs before the body is read.
import {
  fingerprintOf,
  LOST_EVENT,
  type LostAnchor,
  MISSING_PARAMETER,
  type Route,
  routeIn,
  type Shard,
  shardName,
  shardOf,
} from "../../src/core/addresses/protocol.js";
import { decodeUrlPart, pageUrl } from "../../src/core/common/url.js";
import { dataLoader } from "./data.js";
import { currentAnchor, TOP } from "./dom.js";

const script = document.currentScript as HTMLScriptElement;
const { shards = "1", page = "", declared = "", otherwise, own } = script.dataset;
const load = dataLoader();
/** The page that was requested. 404.html has no name of its own, so it reads that from the URL. */
const asked = page || nameInAddress();
const isStandIn = !page || otherwise !== undefined;

/** A timeout for lookups, so that a slow network keeps the page hidden for only so long. */
const timeout = (): Promise<undefined> => new Promise((over) => setTimeout(() => over(undefined), 4000));
const { style } = document.documentElement;

interface ForwardTarget {
  page: string;
  id: string;
  /** The option that was asked for, if this is only its parent. */
  missing?: string;
}

/**
 * The requested page's path within the site. Without a `<base>` the site's root is unknown, so only the last segment is
 * used.
 */
function nameInAddress(): string {
  const { pathname } = location;
  const top = document.querySelector("base") ? new URL(document.baseURI).pathname : undefined;
  const path =
    top && pathname.startsWith(top)
      ? pathname.slice(top.length)
      : pathname.replace(/\/(index\.html)?$/, "").replace(/.*\//, "");
  return decodeUrlPart(path.replace(/\/$/, "/index.html"));
}

const shardFor = (id: string): Promise<Shard> => load(shardName(shardOf(id, Number(shards))));

const destinationOf = ([id, , toPage, toId = id]: Route): ForwardTarget => ({ page: toPage, id: toId });

async function lookUp(anchor: string): Promise<ForwardTarget | undefined> {
  const route = routeIn(await shardFor(anchor), anchor, [asked, declared]);
  return route && destinationOf(route);
}

/**
 * Finds the nearest existing option above an unknown anchor, by cutting it at each `.`, or at the `--` of a generated
 * inner id.
 */
async function nearestParent(anchor: string): Promise<ForwardTarget | undefined> {
  const cuts = Array.from(anchor.slice(0, 400).matchAll(/\.|--/g)).reverse();
  for (const { 0: mark, index } of cuts.filter((cut) => cut.index > 0)) {
    const parent = anchor.slice(0, index);
    const route = (await shardFor(parent)).options.find(([id]) => id === parent);
    if (!route) continue;
    const found = destinationOf(route);
    return mark === "--" && found.page !== page
      ? { ...found, id: anchor }
      : { ...found, missing: mark === "." ? anchor : undefined };
  }
  return undefined;
}

/**
 * Goes to a destination, and returns whether that leaves this page. It replaces the history entry, so Back does not
 * bounce.
 */
function go({ page: to, id, missing }: ForwardTarget): boolean {
  const query = missing
    ? `${location.search ? `${location.search}&` : "?"}${MISSING_PARAMETER}=${encodeURIComponent(missing)}`
    : location.search;
  const staysHere = to === page && query === location.search;
  // A lookup table from another build may point back to this page, which must not cause a loop.
  if (staysHere && !document.getElementById(id)) return false;
  location.replace((staysHere ? "" : TOP + pageUrl(to) + query) + pageUrl("", id));
  return !staysHere;
}

/** Tells the main script to show a notice about a missing anchor. `#top` is never missing, since browsers handle it. */
function reportIfLost(detail: LostAnchor): void {
  const { anchor } = detail;
  const isLost = anchor === currentAnchor() && !/^(top)?$/i.test(anchor) && !document.getElementById(anchor);
  if (isLost && document.getElementsByName(anchor).length === 0) dispatchEvent(new CustomEvent(LOST_EVENT, { detail }));
}

async function forward(): Promise<boolean> {
  const anchor = currentAnchor();
  // Without an anchor, look up the missing page's name, since page names come from ids.
  const wanted = anchor || (page ? "" : asked.replace(/(\/index)?\.x?html?$/, "").replace(/.*\//, ""));
  let destination: ForwardTarget | undefined;
  let hasFailed = false;
  try {
    if (wanted) destination = (await lookUp(wanted)) ?? (await nearestParent(wanted));
  } catch {
    hasFailed = true;
  }
  if (destination && go(destination)) return true;
  if (destination || !otherwise) {
    reportIfLost({ anchor, hasFailed });
    return false;
  }
  const [path, fallback] = otherwise.split("#");
  location.replace(path + location.search + (location.hash || (fallback ? `#${fallback}` : "")));
  return true;
}

function isHere(): boolean {
  if (isStandIn) return false;
  return (
    location.hash.length <= 1 ||
    Boolean(document.getElementById(currentAnchor()) ?? document.getElementById(location.hash.slice(1)))
  );
}

/** Leaves before the rest of the page is read, if the anchor is surely on another. */
async function leaveEarly(): Promise<boolean> {
  const anchor = currentAnchor();
  if (own === undefined || own.split(" ").includes(fingerprintOf(anchor))) return false;
  // Hide the page during the lookup, so that the browser spends no time on its layout.
  style.display = "none";
  const destination = await Promise.race([lookUp(anchor).catch(() => undefined), timeout()]);
  if (destination && destination.page !== page) return go(destination);
  style.removeProperty("display");
  document.getElementById(anchor)?.scrollIntoView();
  return false;
}

async function start(): Promise<void> {
  if (isHere()) return;
  const reveal = (): void => {
    observer.disconnect();
    style.removeProperty("visibility");
  };
  const observer = new MutationObserver(() => isHere() && reveal());
  const isRead = new Promise((read) => document.addEventListener("readystatechange", read, { once: true }));
  style.visibility = "hidden";
  observer.observe(document, { childList: true, subtree: true });
  if (await leaveEarly()) return;
  await isRead;
  if (isHere() || !(await Promise.race([forward(), timeout()]))) reveal();
}

/** Makes the skip link absolute, since under the `<base>` of 404.html a bare anchor would lead to the front page. */
function keepSkipLinkHere(): void {
  const link = document.querySelector<HTMLAnchorElement>(".skip");
  if (link) link.href = location.href.replace(/#.*|$/, link.hash);
}

if (!page) addEventListener("DOMContentLoaded", keepSkipLinkHere);
void start();
addEventListener("hashchange", () => isHere() || forward());
