import { readFileSync } from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { accessibilityFaults, host, open, shown } from "../support/browser.js";
import { fence, Workspace } from "../support/workspace.js";

const PHONE = { viewport: { width: 375, height: 700 } };
const filler = "Words.\n\n".repeat(30);
const tabs = (linux, mac) => `::: {.tabs}\n## Linux\n${linux}\n\n## macOS\n${mac}\n:::\n\n`;
const item = (label, option) => `:::{tab-item} ${label}\n${option}\nOn ${label}.\n:::\n`;

const MERMAID_STAND_IN = `window.mermaid = {
  initialize({ theme }) { this.theme = theme; },
  async render(id, text) {
    if (!text.startsWith("graph")) throw new Error("no diagram");
    return { svg: '<svg id="' + id + '"><text y="20">' + this.theme + " " + text + "</text></svg>" };
  },
};`;

const workspace = new Workspace({
  "README.md": `# Top\n\n${tabs("Short.", filler)}${filler}${tabs("Penguin.", "[Walrus]{#walrus}.")}${filler}`,
  "myst.md": `# MyST\n\n::::{tab-set}\n${item("Apple", ":sync: macOS")}${item("Other", ":selected:")}::::\n`,
  "maths.md": `# Maths\n\nSo $${"a+".repeat(40)}b$.\n\n$$\\boxed{x}${"+y".repeat(60)}$$\n`,
  "diagrams.md": `# Diagrams\n\n${fence("mermaid", "graph A")}${fence("{mermaid}", "graph B")}${fence("mermaid", "bad")}`,
  "static/diagrams.js": /title="static\/diagrams.js"\n(.*?)\n```/s.exec(
    readFileSync("manual/guides/theme.md", "utf8"),
  )[1],
  "static/mermaid.min.js": MERMAID_STAND_IN,
  "docbuild.json": {
    static: "static",
    script: "static/diagrams.js",
    link: { Source: "https://example.org/" },
    footer: "See [the walrus](#walrus).",
  },
});

let root = "";
beforeAll(async () => {
  expect((await workspace.build()).faults).toEqual([]);
  root = await host(workspace.path("site"));
});

async function visit(address, settings) {
  const page = await open(undefined, settings);
  await page.goto(root + address);
  return page;
}

const chosen = (page) => page.locator('[role="tab"][aria-selected="true"]').allTextContents();

test("a choice holds across sets and pages, and the page stays where it is", async () => {
  const page = await visit("myst.html");
  expect(await chosen(page)).toEqual(["Other"]);
  await page.goto(`${root}index.html`);
  const tab = page.getByRole("tab", { name: "Linux" }).last();
  await tab.focus();
  const { y } = await tab.boundingBox();
  await page.keyboard.press("ArrowRight");
  expect(await chosen(page)).toEqual(["macOS", "macOS"]);
  expect((await tab.boundingBox()).y).toBeCloseTo(y, -0.5);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.goto(`${root}myst.html`);
  expect(await chosen(page)).toEqual(["Apple"]);
  expect(page.problems).toEqual([]);
});

test.each(["index.html#walrus", "index.html#macos-1", "myst.html#walrus"])("%s opens its tab", async (address) => {
  const page = await open(root + address);
  await shown(page, address.split("#")[1]);
  expect(await chosen(page)).toEqual(["Linux", "macOS"]);
});

test.each(["index.html", "maths.html"])("a search from %s opens the tab that has its words", async (address) => {
  const page = await visit(address);
  await page.keyboard.type("/walrus\n");
  await page.waitForURL(/index.html#top$/);
  await expect.poll(() => chosen(page)).toEqual(["Linux", "macOS"]);
});

test("the browser's find opens a tab", async () => {
  const page = await visit("myst.html");
  await page.locator('[hidden="until-found"]').dispatchEvent("beforematch");
  expect(await chosen(page)).toEqual(["Apple"]);
});

test.each(["print", "no scripts"])("with %s, each tab is shown under its label", async (kind) => {
  const page = await visit("myst.html", { javaScriptEnabled: kind === "print" });
  if (kind === "print") await page.emulateMedia({ media: "print" });
  expect((await page.locator(".tabs").innerText()).split(/\n+/)).toEqual(["Apple", "On Apple.", "Other", "On Other."]);
});

test("on a phone, a wide formula scrolls by itself, and the links are in the drawer", async () => {
  const page = await visit("maths.html", PHONE);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
  expect(await page.locator(".formula").evaluate((box) => box.scrollWidth)).toBeGreaterThan(800);
  expect(await accessibilityFaults(page)).toEqual([]);
  expect(await page.getByRole("link", { name: "Source" }).count()).toBe(0);
  await page.click(".menu-button");
  expect(await page.getByRole("link", { name: "Source" }).count()).toBe(1);
  expect(page.problems).toEqual([]);
});

test("the manual's recipe draws diagrams in the reader's scheme, and leaves a faulty listing", async () => {
  const page = await visit("diagrams.html");
  const drawn = () => page.locator("figure svg").allTextContents();
  await expect.poll(drawn).toEqual(["default graph A", "default graph B"]);
  await page.click(".scheme-button");
  await expect.poll(drawn).toEqual(["dark graph A", "dark graph B"]);
  expect(await page.locator("main pre").allTextContents()).toEqual(["bad"]);
  expect(page.problems).toEqual([]);
});
