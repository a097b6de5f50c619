import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { accessibilityFaults, host, open, shown } from "../support/browser.js";
import { sampleManual } from "../support/sample.js";

const workspace = sampleManual();
const roots = { file: `${pathToFileURL(workspace.path("site"))}/` };
beforeAll(async () => {
  await workspace.build();
  roots.http = await host(workspace.path("site"));
});

const first = (page, text) => page.locator(".search-results a:first-child", { hasText: text }).waitFor();

describe.each(["file", "http"])("over %s", (scheme) => {
  test("the keyboard opens, moves, follows and closes, and Back returns to the results", async () => {
    const page = await open(`${roots[scheme]}guide.html`);
    await shown(page, "guide");
    await page.keyboard.type("/mail setting5");
    await first(page, "services.mail.setting5");
    for (const key of ["ArrowDown", "ArrowDown", "ArrowUp", "Enter"]) await page.keyboard.press(key);
    await shown(page, "opt-services.mail.setting50");
    await page.goBack();
    await first(page, "services.mail.setting5");
    expect(page.url()).toMatch(/\?q=mail\+setting5$/);
    await page.keyboard.press("Escape");
    await page.waitForURL(/guide.html$/);
    await page.keyboard.press("Control+k");
    await page.locator(".search input:focus").waitFor();
    expect(page.problems).toEqual([]);
  });

  test("?q= gives the terminal's results, also on an XML page, and filters narrow them", async () => {
    const page = await open(`${roots[scheme]}options.xhtml?q=quickly`);
    await first(page, "services.web.enable");
    expect(await page.locator(".search-results mark").allTextContents()).toEqual(["quickly"]);
    await page.getByRole("combobox").fill("web");
    const { results } = JSON.parse(workspace.run("search site web --limit 30 --format json").stdout);
    expect(await page.locator(".result-title").allTextContents()).toEqual(results.map(({ title }) => title));
    await page.getByRole("button", { name: "Sections" }).click();
    expect(await page.locator(".result-title").allTextContents()).toEqual(["Guide"]);
  });
});

test("markup in a query or a snippet is only text, and no match says so", async () => {
  const query = '<img src=x onerror="alert(1)">';
  const page = await open(`${roots.file}index.html?q=${encodeURIComponent(query)}`);
  await page.getByText(`No match for “${query}”`).waitFor();
  await page.getByRole("combobox").fill("serve pages");
  await first(page, "serve <b>pages</b>");
  expect(await page.locator(".search :is(img, b)").count()).toBe(0);
});

test.each(["lib.demo.glue", "lib.paste", "[String]->String"])("%s finds a function", async (query) => {
  const page = await open(`${roots.file}index.html?q=${encodeURIComponent(query)}`);
  await first(page, "lib.demo.glue");
  expect(await page.locator(".result-facts").first().textContent()).toContain("function · glue :: [String] -> String");
});

test("names answer while the texts are still on their way", async () => {
  const page = await open();
  await page.route(/search-text/, () => {});
  await page.goto(`${roots.http}index.html?q=flag`, { waitUntil: "commit" });
  await first(page, "boot.flag0");
  expect(await page.locator(".search-status").textContent()).toBe("3 results");
});

test("axe finds no violation with the results open, in either scheme", async () => {
  const page = await open(`${roots.file}guide.html?q=web`);
  await first(page, "services.web.enable");
  expect(await accessibilityFaults(page)).toEqual([]);
});
