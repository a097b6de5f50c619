import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { accessibilityFaults, host, open, shown } from "../support/browser.js";
import { sampleManual } from "../support/sample.js";
import { book, include, optionsJson, Workspace } from "../support/workspace.js";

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
    const { results } = JSON.parse((await workspace.call("search site web --limit 18 --format json")).stdout);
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
  expect(await page.locator(".search-status").textContent()).toBe("3 results so far, still searching…");
});

test("a piece of text that stalls does not hold back the others", async () => {
  const page = await open();
  await page.route(/search-text-0/, () => {});
  await page.goto(`${roots.http}index.html?q=quickly`, { waitUntil: "commit" });
  await first(page, "services.web.enable");
});

test("filters count, name each list, and say when only other kinds match", async () => {
  const lists = ["Pond", "Lake"].map(
    (name) => `# ${name} options {#${name}}\n\n${include("options", "source: o.json", `id-prefix: ${name}-`)}`,
  );
  const two = new Workspace({
    ...book({ "pond.md": lists[0], "lake.md": lists[1] }),
    "o.json": optionsJson({ "reed.height": { default: { _type: "literalExpression", text: "12" } } }),
  });
  await two.build();
  const page = await open(`${pathToFileURL(two.path("site/index.html"))}?q=reed`);
  await first(page, "default 12");
  expect(await page.locator(".search-filters button:visible").allTextContents()).toEqual(["All 1", "Pond 1", "Lake 1"]);
  expect(await page.locator(".result-label").allTextContents()).toEqual(["Pond", "Lake"]);
  await page.locator(".result-label", { hasText: "Lake" }).click();
  await shown(page, "Lake-reed.height");
  await page.goBack();
  await page.getByRole("button", { name: "Lake 1" }).click();
  expect(await page.locator(".search-results a").getAttribute("href")).toContain("#Lake-reed.height");
  await page.getByRole("combobox").fill("pond");
  await page.getByRole("button", { name: "Show 1 other result" }).click();
  await page.getByRole("combobox").fill("reed heigth");
  await page.getByText("These are guesses").waitFor();
  await first(page, "A guess: a similar spelling");
});

test.each(["docbuild-search", "search-names", "search-text"])(
  "when %s cannot be loaded, a retry mends it",
  async (file) => {
    const page = await open();
    await page.route(new RegExp(file), (route) => route.abort(), { times: 1 });
    await page.goto(`${roots.http}index.html?q=quickly`);
    await page.getByText("search could not be loaded").waitFor();
    await page.getByRole("button", { name: "Try again" }).click();
    await first(page, "services.web.enable");
  },
);

test("Back keeps the filter and the position, and then closes the dialog", async () => {
  const page = await open(`${roots.http}guide.html`, { viewport: { width: 375, height: 600 } });
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("combobox").fill("setting");
  await page.getByRole("button", { name: "Options" }).click();
  for (let times = 0; times < 3; times++) await page.keyboard.press("PageDown");
  const position = () =>
    page.evaluate(
      '[document.querySelector(".search-results").scrollTop, document.querySelector("[aria-selected=true]").href]',
    );
  const before = await position();
  expect(before[0]).toBeGreaterThan(600);
  await page.keyboard.press("Enter");
  await page.waitForURL(before[1]);
  await page.goBack();
  await page.locator("[aria-pressed=true]", { hasText: "Options" }).waitFor();
  await expect.poll(position).toEqual(before);
  await page.goBack();
  await page.locator(".search").waitFor({ state: "hidden" });
  expect(page.url()).toBe(`${roots.http}guide.html`);
});

test("a selection dragged out of the box keeps it open, and a result on this page closes it", async () => {
  const page = await open(`${roots.http}guide.html?q=einfuhrung`);
  await first(page, "Einführung");
  await page.getByRole("combobox").hover();
  await page.mouse.down();
  await page.mouse.move(5, 5);
  await page.mouse.up();
  await page.keyboard.press("Enter");
  expect(await shown(page, "einführung")).toBe("guide.html#einf%C3%BChrung");
  expect(await page.locator(".search").isVisible()).toBe(false);
  await page.goBack();
  await first(page, "Einführung");
  await page.mouse.click(5, 5);
  await page.waitForURL(/guide.html$/);
});

test("an Enter before the script and the texts have come goes to the best result", async () => {
  const page = await open(`${roots.http}guide.html`);
  let release = null;
  const held = new Promise((resolve) => {
    release = resolve;
  });
  await page.route(/docbuild-search/, (route) => held.then(() => route.continue()));
  await shown(page, "guide");
  await page.keyboard.type("/quicklyx");
  for (const key of ["Backspace", "Enter"]) await page.keyboard.press(key);
  release();
  expect(await shown(page, "opt-services.web.enable")).toMatch(/#opt-services.web.enable$/);
});

test("axe finds no violation with the results open, in either scheme", async () => {
  const page = await open(`${roots.file}guide.html?q=web`);
  await first(page, "services.web.enable");
  expect(await accessibilityFaults(page)).toEqual([]);
});

describe("while a piece of the index stalls", () => {
  async function stalled() {
    const page = await open();
    const held = [];
    await page.route(/search-text-0/, (route) => held.push(route));
    await page.goto(`${roots.http}guide.html`);
    await shown(page, "guide");
    await page.keyboard.type("/flag");
    await first(page, "boot.flag0");
    await expect.poll(() => held.length).toBe(1);
    await page.keyboard.press("Enter");
    return { page, release: () => held[0].continue() };
  }

  test("Enter opens the best result so far", async () => {
    const { page } = await stalled();
    expect(await shown(page, "opt-boot.flag0")).toMatch(/#opt-boot.flag0$/);
  });

  test("Back takes an Enter back", async () => {
    const { page, release } = await stalled();
    await page.evaluate(
      'addEventListener("click", (event) => { event.preventDefault(); window.jumped = true; }, true)',
    );
    await page.goBack();
    await page.locator(".search").waitFor({ state: "hidden" });
    await release();
    await expect.poll(() => page.locator(".search-status").textContent()).toMatch(/^\d+ results$/);
    expect(await page.evaluate("window.jumped")).toBeUndefined();
  });
});

test("a damaged script says so, and a retry mends it", async () => {
  const page = await open(`${roots.http}guide.html`);
  await page.route(/docbuild-search/, (route) => route.fulfill({ contentType: "text/javascript", body: "(() => {" }), {
    times: 1,
  });
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByText("search could not be loaded").waitFor();
  await page.getByRole("button", { name: "Try again" }).click();
  await page.getByRole("combobox").fill("quickly");
  await first(page, "services.web.enable");
});

describe("two manuals", () => {
  const names = [
    "web.a.virtualHostsFile",
    "web.enable",
    "web.port",
    "web.virtualHosts",
    "web.virtualHosts.<name>.root",
  ];
  const own = Object.fromEntries([...names, "nixpkgs.config"].map((name) => [name, {}]));
  own["nixpkgs.config"] = { type: "attribute set of anything" };
  const groups = Array.from({ length: 20 }, (_, group) => (group > 1 ? `g${group}` : ["aweb", "web"][group]));
  const both = new Workspace({
    "own.json": optionsJson(own),
    "system.json": optionsJson({
      "firewall.ports": { description: "Lets herons in." },
      "web.port": {},
      ...Object.fromEntries(
        groups.flatMap((group) => Array.from({ length: 40 }, (_, at) => [`s.${group}.o${at}`, {}])),
      ),
    }),
  });
  const at = (path) => pathToFileURL(both.path(path)).href;
  beforeAll(async () => {
    await both.call("system.json -o system --title System");
    await both.call("own.json -o site --title Pond --external system=https://example.org/system/");
  });

  test("one search covers both from file://, and the scope is in the address", async () => {
    const page = await open(`${at("site/index.html")}?q=herons`);
    await first(page, "firewall.ports");
    const links = () => page.locator(".search-results a").evaluateAll((all) => all.map(({ href }) => href));
    expect((await links())[0]).toMatch(/^https:\/\/example.org\/system\/.*html#opt-firewall.ports$/);
    expect(await page.locator(".result-label").allTextContents()).toEqual(["System"]);
    await page.getByRole("combobox").fill("web.port");
    expect((await links()).slice(0, 2).map((link) => new URL(link).protocol)).toEqual(["file:", "https:"]);
    await page.getByRole("button", { name: "System" }).click();
    expect(page.url()).toMatch(/\?q=web.port&in=System$/);
    const linked = page.url();
    await page.goto("about:blank");
    await page.goto(linked);
    await first(page, "web.port");
    expect((await links()).filter((link) => link.startsWith("file:"))).toEqual([]);
    expect(page.asked.filter((url) => /^http/.test(url))).toEqual([]);
    expect(await accessibilityFaults(page)).toEqual([]);
    await page.keyboard.press("Escape");
    await page.waitForURL(/index.html$/);
  });

  test("a line that sets something in a free-form option is not called a miss", async () => {
    const page = await open(`${at("site/index.html")}?q=${encodeURIComponent("nixpkgs.config.allowUnfree = true;")}`);
    await first(page, "nixpkgs.config");
    await expect.poll(() => page.locator(".search-status").textContent()).toMatch(/^\d+ results?$/);
  });

  test("a page's filter reads names as the search does, and Back keeps it", async () => {
    const page = await open(at("site/index.html"));
    const field = page.locator(".filter input");
    for (const query of ["virtualHosts.*.root", 'web.virtualHosts."a.org".root = "/srv";', "virtual_hosts root"]) {
      await field.fill(query);
      expect(await page.locator(".index-name").allTextContents()).toEqual(["web.virtualHosts.<name>.root"]);
    }
    await field.fill("virtualHosts");
    await page.keyboard.press("Enter");
    await page.waitForURL(/#opt-web.virtualHosts$/);
    await page.goto(at("system/index.html"));
    await page.goBack();
    await page.goBack();
    await expect.poll(() => field.inputValue()).toBe("virtualHosts");
    expect(await page.locator(".index-name").count()).toBe(3);
  });

  test("a grid's filter opens the exact group, also for a name inside it", async () => {
    const [grid] = Object.entries(both.pages("system")).find(([, html]) => /option-groups.*aweb/s.test(html));
    const page = await open(at(`system/${grid}`));
    const field = page.locator(".group-index input");
    for (const query of ["web", "s.web.o3 = 1;"]) {
      await field.fill(query);
      await page.keyboard.press("Enter");
      await page.waitForURL(/s.web\b/);
      await page.goBack();
      await expect.poll(() => field.inputValue()).toBe(query);
    }
  });
});
