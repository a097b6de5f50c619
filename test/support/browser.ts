import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { extname, join } from "node:path";
import { onTestFinished } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { afterThisFile, afterThisWorker } from "./clean-up.js";

const VIEWPORT = { width: 1400, height: 800 };
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".xhtml": "application/xhtml+xml; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".svg": "image/svg+xml",
};

const DISABLED_FEATURES = [
  // Each new window would load two pages for its address bar, which cost more than most tests.
  "WebUIOmniboxPopup",
  "WebUIOmniboxAimPopup",
  // These make a process that no tab needs, and a new frame for each page.
  "SpareRendererForSitePerProcess",
  "RenderDocument",
  // This list replaces Playwright's, which keeps Chromium off the network and its navigation predictable.
  "AimEnabled",
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "SuppressFullscreenFromUnfocusedView",
  "ThirdPartyStoragePartitioning",
];

/** All files of a worker share it. Workers do not, since a browser has only one clipboard. */
let browser = null;
/** Tabs that passed tests have left clean. A new one costs as much as loading five pages. */
const spareTabs = [];

async function newTab(settings = {}) {
  if (!browser) {
    browser = await launchChromium([`--disable-features=${DISABLED_FEATURES.join(",")}`]);
    afterThisWorker(() => browser.close());
  }
  const context = await browser.newContext({ viewport: VIEWPORT, ...settings });
  afterThisFile(() => {
    spareTabs.length = 0;
    return context.close();
  });
  const page = await context.newPage();
  Object.assign(page, { session: await context.newCDPSession(page), asked: [], problems: [] });
  page.on("request", (request) => page.asked.push(request.url()));
  page.on("pageerror", (error) => page.problems.push(error.message));
  page.on("console", (message) => /Content Security/.test(message.text()) && page.problems.push(message.text()));
  return page;
}

/** Undoes all that a test can do to a tab. Storage is that of the origin where the test ended. */
async function reset(page) {
  await page.evaluate("localStorage.clear(); sessionStorage.clear()");
  await page.goto("about:blank");
  await page.session.send("Page.resetNavigationHistory");
  await Promise.all([
    page.unrouteAll({ behavior: "ignoreErrors" }),
    page.context().clearPermissions(),
    page.emulateMedia({ colorScheme: "light" }),
    page.setViewportSize(VIEWPORT),
    page.mouse.move(0, 0),
  ]);
  return Object.assign(page, { asked: [], problems: [] });
}

/** A clean tab for this test, which notes what it asks for and what goes wrong. */
export async function open(url, { colorScheme, viewport, permissions, ...fixedSettings } = {}) {
  const isOrdinary = Object.keys(fixedSettings).length === 0;
  const page = (isOrdinary && spareTabs.pop()) || (await newTab(fixedSettings));
  onTestFinished(async ({ task }) => {
    const clean = isOrdinary && task.result.state === "pass" && (await reset(page).catch(() => undefined));
    if (clean) spareTabs.push(clean);
    else await page.context().close();
  });
  if (colorScheme) await page.emulateMedia({ colorScheme });
  if (viewport) await page.setViewportSize(viewport);
  // A window's tab strip spins while a page loads, and drawing that takes a third of the browser's time.
  // Full screen hides the strip and leaves the viewport as it is. Each new viewport ends it.
  const { windowId } = await page.session.send("Browser.getWindowForTarget");
  await page.session.send("Browser.setWindowBounds", { windowId, bounds: { windowState: "fullscreen" } });
  if (permissions) await page.context().grantPermissions(permissions);
  if (url) await page.goto(url, { waitUntil: "commit" });
  return page;
}

/** Serves a folder as a static host would: under a sub-path, with its 404 page, and with a strict policy. */
export async function host(folder) {
  const server = createServer(async (request, response) => {
    const name =
      decodeURIComponent(new URL(request.url, "http://localhost").pathname).replace("/docs/v1/", "") || "index.html";
    const bytes = await readFile(join(folder, name)).catch(() => undefined);
    const headers = {
      "content-type": TYPES[bytes ? extname(name) : ".html"] ?? "application/octet-stream",
      "content-security-policy": "default-src 'self'",
    };
    response.writeHead(bytes ? 200 : 404, headers).end(bytes ?? (await readFile(join(folder, "404.html"))));
  });
  afterThisFile(() => server.close());
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  return `http://127.0.0.1:${server.address().port}/docs/v1/`;
}

/** Waits until the element with an id is what the address names, and is in view. */
export async function shown(page, id) {
  const isShown = (wanted) => {
    const box = document.getElementById(wanted)?.getBoundingClientRect();
    const isVisible = getComputedStyle(document.documentElement).visibility === "visible";
    // Scrolling goes by whole pixels and layout does not, so a target may lie a fraction above the edge.
    return document.readyState === "complete" && isVisible && box?.top > -1 && box.top < innerHeight;
  };
  await page.locator(`[id="${id}"]`).waitFor({ state: "attached" });
  for (let tries = 0; tries < 400; tries++) {
    if (await page.evaluate(isShown, id).catch(() => false)) return page.url().replace(/^[^?#]*\//, "");
    await page.waitForTimeout(25);
  }
  throw new Error(`${page.url()} does not show #${id}`);
}

/** What axe finds on the page, in the light scheme and in the dark one. */
export async function accessibilityFaults(page) {
  await page.evaluate(await readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const faults = [];
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`:root[data-scheme=${colorScheme}]`).waitFor({ state: "attached" });
    // Describing each node that passes, and sending that here, takes longer than the checks.
    const violations = await page.evaluate(
      'axe.run({ resultTypes: ["violations"] }).then((found) => found.violations)',
    );
    for (const { id, nodes } of violations)
      faults.push(...nodes.map(({ html }) => `${colorScheme} ${id}: ${html.slice(0, 150)}`));
  }
  return faults;
}
