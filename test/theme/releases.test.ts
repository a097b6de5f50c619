import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { accessibilityFaults, host, open, shown } from "../support/browser.js";
import { book, include, manyOptions, optionsJson, startPreview, Workspace } from "../support/workspace.js";

const FILLER = "Water.\n\n".repeat(40);
const LONG = { description: FILLER };
const edition = (chapters, options, redirects) => ({
  ...book(
    { "a.md": "# A {#a}", "b.md": "# B {#b}", ...chapters },
    include("appendix html:into-file=//reference/options.html", "options.md"),
  ),
  "options.md": `# Options {#options}\n\n${include("options", "source: o.json")}`,
  "o.json": optionsJson({ ...manyOptions("lake.x", 150), ...options }),
  "redirects.json": {
    ...Object.fromEntries(["book", "a", "b"].map((id) => [id, [`index.html#${id}`]])),
    options: ["reference/options.html#options"],
    ...redirects,
  },
});
const optionAddresses = (...names) => names.map((name) => `reference/options.html#opt-${name}`);

// The section moves and is then renamed. One option is renamed twice, and each release knows only its own step.
const EDITIONS = {
  "1.9": edition(
    { "a.md": `# A {#a}\n\n${FILLER}## Ice {#ice}\n\n${FILLER}` },
    { "pond.deep": LONG, "pond.eel": LONG, "pond.fish": LONG },
    { ice: ["index.html#ice"] },
  ),
  "1.10": edition(
    { "b.md": `# B {#b}\n\n${FILLER}## Ice {#ice}\n\n${FILLER}` },
    { "pond.depth": { ...LONG, formerNames: ["pond.deep"] }, "pond.fish": LONG },
    { ice: ["index.html#ice"] },
  ),
  "2.0": edition(
    { "b.md": `# B {#b}\n\n${FILLER}## Frost {#frost}\n\n${FILLER}## Mud {#mud}` },
    { "water.depth": { ...LONG, formerNames: ["pond.depth"] }, "water.carp": LONG, "lake.reed": {} },
    {
      frost: ["index.html#frost", "index.html#ice"],
      mud: ["index.html#mud"],
      "opt-water.carp": optionAddresses("water.carp", "pond.fish"),
    },
  ),
};
const workspace = new Workspace();
const roots = { file: `${pathToFileURL(workspace.path("site"))}/`, http: "" };
beforeAll(async () => {
  for (const [release, files] of Object.entries(EDITIONS)) {
    workspace.write(files);
    const { faults } = await workspace.build({ release, alias: "stable", ignore: "lost-generated-address" });
    expect(faults).toEqual([]);
  }
  roots.http = await host(workspace.path("site"));
});

const entryOf = (page, release) => page.locator(".release a", { hasText: new RegExp(`^${release} `) });

async function arrives(page, release, id) {
  await page.waitForURL((url) => url.pathname.includes(`/${release}/`) && url.hash === `#${id}`);
  return shown(page, id);
}

/** Scrolls to a little below an element, as a reader does, and leaves an anchor in the address that is not in view. */
const scrollPast = (page, id, anchor = "") =>
  page.evaluate(
    ([id, anchor]) => {
      history.replaceState(null, "", `#${anchor}`);
      document.getElementById(id).scrollIntoView();
      scrollBy(0, 200);
    },
    [id, anchor],
  );

/** Uses the bare mouse, since Playwright's own click may scroll the page first. */
async function switchTo(page, release) {
  for (const target of [page.locator(".release summary"), entryOf(page, release)]) {
    const { x, y } = await target.boundingBox();
    await page.mouse.click(x + 15, y + 15);
  }
}

describe.each(["file", "http"])("over %s", (kind) => {
  test.each([
    ["a moved section", ["ice", "ice", "frost"]],
    ["an option with former names", ["opt-pond.deep", "opt-pond.depth", "opt-water.depth"]],
    ["an option in redirects.json", ["opt-pond.fish", "opt-pond.fish", "opt-water.carp"]],
  ])("after scrolling, the switcher follows %s through three releases, both ways", async (_, ids) => {
    const page = await open(`${roots[kind]}1.9/index.html#${ids[0]}`);
    await shown(page, ids[0]);
    let id = ids[0];
    for (const index of [1, 2, 0, 2, 1, 0]) {
      const release = Object.keys(EDITIONS)[index];
      await scrollPast(page, id);
      await switchTo(page, release);
      id = ids[index];
      await arrives(page, release, id);
    }
    expect(page.problems).toEqual([]);
  });

  test.each(["", "stable/"])("the folder '%s' forwards an old address with its query", async (folder) => {
    const page = await open(`${roots[kind]}${folder}a.html?x=1#ice`);
    expect(await arrives(page, "2.0", "frost")).toBe("b.html?x=1#frost");
    expect(await page.locator(".older-release").count()).toBe(0);
  });

  test("the banner speaks of the option in view, not of the one in the address", async () => {
    const page = await open(`${roots[kind]}1.9/index.html#opt-pond.eel`);
    await shown(page, "opt-pond.eel");
    await page.getByRole("link", { name: "This is not in 2.0" }).waitFor();
    await scrollPast(page, "opt-pond.fish", "opt-pond.eel");
    const link = page.getByRole("link", { name: "Read this in 2.0" });
    expect(await link.getAttribute("href")).toMatch(/#opt-water\.carp$/);
    await link.click();
    await arrives(page, "2.0", "opt-water.carp");
  });

  test.each([
    ["opt-lake.reed", "This manual has no option lake.reed."],
    ["mud", "This manual has nothing at #mud."],
  ])("the address of %s, which is only in a later release, says so", async (id, start) => {
    const page = await open(`${roots[kind]}1.9/index.html#${id}`);
    const notice = page.locator(".notice", { hasText: "It is only in a later release: 2.0." });
    expect(await notice.textContent()).toContain(start);
    await notice.getByRole("link", { name: "2.0" }).click();
    await arrives(page, "2.0", id);
  });

  test("without scripts, the version leads to the page in the current release", async () => {
    const page = await open(`${roots[kind]}1.9/b.html`, { javaScriptEnabled: false });
    await page.getByRole("link", { name: "1.9", exact: true }).click();
    await page.waitForURL(`${roots[kind]}2.0/b.html`);
  });

  test("an older release links to the same place in the current one", async () => {
    const page = await open(`${roots[kind]}1.9/a.html#ice`);
    await page.getByRole("link", { name: "Read this in 2.0" }).click();
    expect(await arrives(page, "2.0", "frost")).toBe("b.html#frost");
  });
});

test("a release that lacks the place says so, and leads to what is around it", async () => {
  const page = await open(`${roots.file}2.0/b.html#mud`);
  await page.locator(".release summary").click();
  await entryOf(page, "1.9").getByText("not in this release").click();
  expect(await arrives(page, "1.9", "b")).toBe("b.html#b");
});

test("switching from a new option leads to its parent, and says why", async () => {
  const page = await open(`${roots.file}2.0/index.html#opt-lake.reed`);
  await shown(page, "opt-lake.reed");
  await switchTo(page, "1.9");
  const notice = page.locator(".notice", { hasText: "only in a later release" });
  expect(await notice.textContent()).toContain("no option lake.reed.");
  expect(page.url()).toContain("/1.9/");
  expect(await page.locator("h1").textContent()).toBe("lake");
});

test("the front page has a notice if nothing is nearer, and none if the reader comes from a front page", async () => {
  const page = await open(`${roots.file}2.0/changes.html`);
  await switchTo(page, "1.9");
  expect(await page.locator(".notice").textContent()).toContain("nothing at #changes.");
  await page.goto(`${roots.file}2.0/index.html`);
  await switchTo(page, "1.9");
  await page.waitForURL(`${roots.file}1.9/index.html`);
});

test("an open menu follows the scrolling, and the own release only closes it", async () => {
  const page = await open(`${roots.file}1.9/index.html#opt-pond.fish`);
  await shown(page, "opt-pond.fish");
  await page.locator(".release summary").click();
  await scrollPast(page, "opt-pond.eel", "opt-pond.fish");
  await entryOf(page, "2.0").getByText("not in this release").waitFor();
  const before = await page.evaluate("scrollY");
  await entryOf(page, "1.9").click();
  expect(await page.locator(".release[open]").count()).toBe(0);
  expect(await page.evaluate("scrollY")).toBe(before);
});

test("the root says so when the current release lacks a page", async () => {
  const other = new Workspace();
  other.write(book({ "a.md": "# A {#a}" }));
  await other.build({ release: "1.0" });
  other.write(book({ "a.md": "# A {#a}", "b.md": "# B {#b}" }));
  await other.build({ release: "main" });
  const page = await open(`${pathToFileURL(other.path("site"))}/b.html`);
  await page.locator(".notice").getByRole("link", { name: "main" }).click();
  expect(await arrives(page, "main", "b")).toBe("b.html#b");
});

test("a phone shows the whole title beside the switcher", async () => {
  const page = await open(`${roots.file}2.0/b.html`, { viewport: { width: 375, height: 600 } });
  await page.locator(".release summary").waitFor();
  await page.locator(".outline-button").waitFor();
  const hidden = await page.locator(".brand span").evaluate((title) => {
    title.textContent = "Home Manager Manual";
    document.querySelector(".release summary span").textContent = "25.05";
    return [title.scrollWidth - title.clientWidth, title.scrollHeight - title.clientHeight > 4];
  });
  expect(hidden).toEqual([0, false]);
});

test("it fits a phone, works by keyboard, and axe finds nothing", async () => {
  const page = await open(`${roots.file}1.9/a.html`, { viewport: { width: 320, height: 600 } });
  await page.locator(".release summary").press("Enter");
  await page.keyboard.press("Tab");
  expect(await page.locator(":focus").textContent()).toBe("2.0 stable");
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(320);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.keyboard.press("Escape");
  expect(await page.locator(".release:not([open]) summary:focus").count()).toBe(1);
});

test("using it by keyboard keeps the reader's place", async () => {
  const page = await open(`${roots.file}1.9/a.html`);
  await page.locator(".release summary").waitFor();
  await page.evaluate("scrollTo(0, 1500)");
  await page.locator(".brand").focus();
  for (const key of ["Tab", "Enter", "Tab", "Shift+Tab", "Tab", "Escape"]) await page.keyboard.press(key);
  expect(await page.locator(".release:not([open]) summary:focus").count()).toBe(1);
  expect(await page.evaluate("scrollY")).toBe(1500);
});

test("a preview shows one release, at its root", async () => {
  const page = await open((await startPreview(workspace, "--port 0 --release 3.0")).url);
  expect(await page.locator("span.release").textContent()).toBe("3.0");
  expect(page.problems).toEqual([]);
});
