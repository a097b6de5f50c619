import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { accessibilityFaults, host, open, shown } from "../support/browser.js";
import { sampleManual } from "../support/sample.js";
import { manyOptions, optionsJson, Workspace } from "../support/workspace.js";

const workspace = sampleManual();
const roots = { file: `${pathToFileURL(workspace.path("site"))}/` };
beforeAll(async () => {
  await workspace.build({ layout: "both" });
  roots.http = await host(workspace.path("site"));
});

const backgroundOf = (page) => page.evaluate(() => getComputedStyle(document.body).backgroundColor);

describe.each(["file", "http"])("over %s", (scheme) => {
  const visit = (address, settings) => open(roots[scheme] + address, settings);

  test.each([
    ["index.html?a=1#constructor", "constructor", "guide.html?a=1#constructor"],
    ["index.html#toString", "constructor", "guide.html#constructor"],
    ["index.html#%C3%BCbersicht", "einführung", "guide.html#einf%C3%BChrung"],
    ["index.html#options", "ex-one", "guide.html#ex-one"],
    ["library.html#einführung", "einführung", "guide.html#einf%C3%BChrung"],
    [
      "options.xhtml#opt-services.web.setting29",
      "opt-services.web.setting29",
      "opt-services.web.html#opt-services.web.setting29",
    ],
    [
      "options.xhtml#opt-services.web.enable--background",
      "opt-services.web.enable--background",
      "opt-services.web.html#opt-services.web.enable--background",
    ],
    ["old/page.html?a=1#made", "constructor", "guide.html?a=1#constructor"],
    ["old/page.html", "guide", "guide.html"],
  ])("%s is forwarded", async (address, id, wanted) => {
    const page = await visit(address);
    expect(await shown(page, id)).toBe(wanted);
    expect(page.problems).toEqual([]);
  });

  test("a changed anchor is forwarded too, and Back does not bounce", async () => {
    const page = await visit("library.html");
    await shown(page, "library");
    await page.evaluate('location.hash = "toString"');
    await shown(page, "constructor");
    await page.goBack();
    expect(await shown(page, "library")).toBe("library.html");
  });

  test("an option that is gone leads to its parent with a notice, and an unknown anchor stays", async () => {
    const page = await visit("options.xhtml#opt-services.web.gone.deeper");
    expect(await page.locator(".notice").innerText()).toContain("no option services.web.gone.deeper");
    expect(page.url()).toMatch(/opt-services.web.html$/);
    await page.goto(`${roots[scheme]}guide.html#nothing`, { waitUntil: "commit" });
    expect(await shown(page, "guide")).toBe("guide.html#nothing");
  });

  test("a page that is only read loads no look-up table, no index and nothing from elsewhere", async () => {
    const page = await visit("guide.html#constructor");
    await shown(page, "constructor");
    expect(
      page.asked.filter(
        (url) => /ids-|search/.test(url) || !(url.startsWith(roots[scheme]) || url.startsWith("data:")),
      ),
    ).toEqual([]);
  });

  test("the sidebar, the outline, the breadcrumbs and the pager lead through the book", async () => {
    const page = await visit("guide.html");
    await page.locator(".outline").getByText("Einführung").click();
    await shown(page, "einführung");
    await page.getByLabel("Pages under A. Options").click();
    await page.locator(".sidebar").getByText("services").click();
    await page.locator(".option-groups").getByText("web").click();
    await page.locator('.sidebar [aria-current]:text-is("web")').waitFor();
    expect(await page.locator(".breadcrumbs li").allInnerTexts()).toEqual(["Book", "A. Options", "services"]);
    await page.locator("[rel=prev]").click();
    await page.waitForURL(/opt-services.mail.html$/);
  });

  test("the scheme follows the system, and the switch is remembered", async () => {
    const page = await visit("guide.html", { colorScheme: "dark" });
    await shown(page, "guide");
    const dark = await backgroundOf(page);
    await page.getByLabel("Dark mode").click();
    expect([dark, await backgroundOf(page)]).toEqual(["rgb(20, 23, 29)", "rgb(255, 255, 255)"]);
    await page.reload();
    expect(await backgroundOf(page)).toBe("rgb(255, 255, 255)");
  });

  test("copying leaves out prompts and output, and takes an option's name", async () => {
    const page = await visit("guide.html", { permissions: ["clipboard-read", "clipboard-write"] });
    const copied = async (label) => {
      await page.getByLabel(label).first().click();
      await page.locator(".copy.done").waitFor();
      return page.evaluate(() => navigator.clipboard.readText());
    };
    expect(await copied("Copy the listing")).toBe("tool start \\\n  --now\n# tool stop");
    await page.goto(`${roots[scheme]}options.xhtml`);
    expect(await copied("Copy the option's name")).toBe("boot.flag0");
  });

  test("without JavaScript, links reach every page, and a stub forwards", async () => {
    const page = await visit("old/page.html", { javaScriptEnabled: false });
    await page.waitForURL(/guide.html$/);
    const reached = new Set(["index.html"]);
    for (const name of reached) {
      await page.goto(roots[scheme] + name);
      for (const link of await page.locator("main .toc a:visible, main .option-groups a:visible").all())
        reached.add((await link.getAttribute("href")).replace(/#.*/, "") || name);
    }
    expect([...reached].sort()).toEqual(Object.keys(workspace.pages()).filter((name) => !/single|404|old/.test(name)));
  });
});

test.each([
  ["gone.html#constructor", "constructor"],
  ["ex-one.html", "ex-one"],
])("404.html finds the content of %s, a page that is gone", async (address, id) => {
  expect(await shown(await open(roots.http + address), id)).toBe(`guide.html#${id}`);
});

test("the wrong page is never shown while an address is looked up", async () => {
  const page = await open();
  const held = new Promise((arrived) => page.route(/ids-/, arrived));
  await page.goto(`${roots.http}index.html#constructor`, { waitUntil: "commit" });
  const route = await held;
  expect(await page.locator("h1").isVisible()).toBe(false);
  await route.continue();
  await shown(page, "constructor");
});

test("a very long list in the sidebar shows the neighbours first", async () => {
  const groups = Array.from({ length: 160 }, (_, index) => manyOptions(`s.g${index}.o`, 8));
  const large = new Workspace({ "o.json": optionsJson({ ...Object.assign({}, ...groups), other: {} }) });
  await large.build({}, "o.json");
  const page = await open(`${pathToFileURL(large.path("site/opt-s.g50.html"))}`);
  await page.locator('.sidebar [aria-current]:text-is("g50")').waitFor();
  expect(await page.locator(".sidebar li li a").count()).toBe(17);
  await page.getByText("Show all 160").click();
  expect(await page.locator(".sidebar li li a").count()).toBe(160);
});

test("on a phone nothing is wider than the screen, and the sidebar is a drawer", async () => {
  const page = await open(`${roots.file}index.html`, { viewport: { width: 360, height: 700 } });
  for (const name of ["opt-services.html", "opt-services.web.html", "guide.html"]) {
    await page.goto(roots.file + name);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  }
  expect(await page.locator(".sidebar").isVisible()).toBe(false);
  await page.locator(".menu-button").press("Enter");
  await page.locator(".sidebar").getByText("Library").click();
  await shown(page, "library");
});

test.each([
  "index.html",
  "guide.html#constructor",
  "sec-functions-library-demo.html",
  "options.xhtml",
  "opt-services.html",
  "opt-services.web.html#opt-services.web.enable",
  "index.single.html",
  "404.html",
])("axe finds no violation on %s, in either scheme", async (name) => {
  const page = await open();
  await page.goto(roots.file + name);
  await page.locator("main h1").first().waitFor();
  expect(await page.locator("parsererror").count()).toBe(0);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test("an .xhtml page in the plain shell opens as XML, and follows redirects", async () => {
  workspace.write({ "x.json": workspace.read("redirects.json").replaceAll("index.html", "index.xhtml") });
  expect(
    (await workspace.call("manual html --redirects x.json manual.md classic/index.xhtml", "docbuild-nrd")).stderr,
  ).toBe("");
  const root = pathToFileURL(workspace.path("classic"));
  const page = await open(`${root}/options.xhtml#toString`);
  expect(await shown(page, "constructor")).toBe("index.xhtml#constructor");
  await page.goto(`${root}/options.xhtml`);
  expect(await page.evaluate(() => [document.contentType, document.querySelectorAll("parsererror").length])).toEqual([
    "application/xhtml+xml",
    0,
  ]);
});
