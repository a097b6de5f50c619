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
/** 404.html stands in for any page, and so does not know its name. */
const asked = page || nameInAddress();
const isStandIn = !page || otherwise !== undefined;

/** However slow the network is, the page is not kept from the reader for longer. */
const patience = (): Promise<undefined> => new Promise((over) => setTimeout(() => over(undefined), 4000));
const { style } = document.documentElement;

interface Destination {
  page: string;
  id: string;
  /** The option that was asked for, if this is only its parent. */
  missing?: string;
}

/** Only with a `<base>` is it known where the site starts. */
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

const destinationOf = ([id, , toPage, toId = id]: Route): Destination => ({ page: toPage, id: toId });

async function lookUp(anchor: string): Promise<Destination | undefined> {
  const route = routeIn(await shardFor(anchor), anchor, [asked, declared]);
  return route && destinationOf(route);
}

/** The ids that docbuild makes inside an option or a function go on from its id, after `--`. */
async function nearestParent(anchor: string): Promise<Destination | undefined> {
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

/** Returns whether this page is being left. It replaces the entry in the history, so Back does not bounce. */
function go({ page: to, id, missing }: Destination): boolean {
  const query = missing
    ? `${location.search ? `${location.search}&` : "?"}${MISSING_PARAMETER}=${encodeURIComponent(missing)}`
    : location.search;
  const isHere = to === page && query === location.search;
  // A table that is older or newer than this page must not send us in circles.
  if (isHere && !document.getElementById(id)) return false;
  location.replace((isHere ? "" : TOP + pageUrl(to) + query) + pageUrl("", id));
  return !isHere;
}

/** The theme's main script shows a notice. To a browser, `#top` is the top of any page. */
function reportIfLost(detail: LostAnchor): void {
  const { anchor } = detail;
  const isLost = anchor === currentAnchor() && !/^(top)?$/i.test(anchor) && !document.getElementById(anchor);
  if (isLost && document.getElementsByName(anchor).length === 0) dispatchEvent(new CustomEvent(LOST_EVENT, { detail }));
}

async function forward(): Promise<boolean> {
  const anchor = currentAnchor();
  // A page's name comes from its id, so even a bare address of a page that is gone says what was meant.
  const wanted = anchor || (page ? "" : asked.replace(/(\/index)?\.x?html?$/, "").replace(/.*\//, ""));
  let destination: Destination | undefined;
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
  // A page that is not displayed costs no layout.
  style.display = "none";
  const destination = await Promise.race([lookUp(anchor).catch(() => undefined), patience()]);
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
  if (isHere() || !(await Promise.race([forward(), patience()]))) reveal();
}

/** Under the `<base>` of 404.html, a bare anchor would lead to the front page. */
function keepSkipLinkHere(): void {
  const link = document.querySelector<HTMLAnchorElement>(".skip");
  if (link) link.href = location.href.replace(/#.*|$/, link.hash);
}

if (!page) addEventListener("DOMContentLoaded", keepSkipLinkHere);
void start();
addEventListener("hashchange", () => isHere() || forward());
