import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { afterAll, afterEach, beforeAll } from "vitest";
import { launchChromium } from "../../scripts/chromium.js";
import { contentTypeOf } from "../../src/preview/content-types.js";

let browser: Browser;
const contexts = [];
const servers = [];

beforeAll(async () => {
  browser = await launchChromium();
});
afterEach(() => Promise.all(contexts.splice(0).map((context) => context.close())));
afterAll(async () => {
  for (const server of servers) server.close();
  await browser.close();
});

/** A new tab, which notes what it asks for and what goes wrong. */
export async function open(url, settings = {}) {
  const context = await browser.newContext({ viewport: { width: 1400, height: 800 }, ...settings });
  contexts.push(context);
  const page = Object.assign(await context.newPage(), { asked: [], problems: [] });
  page.on("request", (request) => page.asked.push(request.url()));
  page.on("pageerror", (error) => page.problems.push(error.message));
  page.on("console", (message) => /Content Security/.test(message.text()) && page.problems.push(message.text()));
  await page.goto(url, { waitUntil: "commit" });
  return page;
}

/** Serves a folder as a static host would: under a sub-path, with its 404 page, and with a strict policy for scripts. */
export async function host(folder) {
  const server = createServer(async (request, response) => {
    const name =
      decodeURIComponent(new URL(request.url, "http://localhost").pathname).replace("/docs/v1/", "") || "index.html";
    const bytes = await readFile(join(folder, name)).catch(() => undefined);
    const headers = {
      "content-type": contentTypeOf(bytes ? name : "404.html"),
      "content-security-policy": "script-src 'self'",
    };
    response.writeHead(bytes ? 200 : 404, headers).end(bytes ?? (await readFile(join(folder, "404.html"))));
  });
  servers.push(server);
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

export async function accessibilityFaults(page) {
  await page.evaluate(await readFile(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const { violations } = await page.evaluate("axe.run()");
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 150)}`));
}
