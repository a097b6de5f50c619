import { pathToFileURL } from "node:url";
import { beforeAll, describe, expect, test } from "vitest";
import { accessibilityFaults, host, open, shown } from "../support/browser.js";
import { book, include, manyOptions, optionsJson, startPreview, Workspace } from "../support/workspace.js";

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
    { "a.md": "# A {#a}\n\n## Ice {#ice}" },
    { "pond.deep": {}, "pond.fish": {} },
    { ice: ["index.html#ice"] },
  ),
  "1.10": edition(
    { "b.md": "# B {#b}\n\n## Ice {#ice}" },
    { "pond.depth": { formerNames: ["pond.deep"] }, "pond.fish": {} },
    { ice: ["index.html#ice"] },
  ),
  "2.0": edition(
    { "b.md": "# B {#b}\n\n## Frost {#frost}\n\n## Mud {#mud}" },
    { "water.depth": { formerNames: ["pond.depth"] }, "water.carp": {} },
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

describe.each(["file", "http"])("over %s", (kind) => {
  test.each([
    ["a moved section", ["ice", "ice", "frost"]],
    ["an option with former names", ["opt-pond.deep", "opt-pond.depth", "opt-water.depth"]],
    ["an option in redirects.json", ["opt-pond.fish", "opt-pond.fish", "opt-water.carp"]],
  ])("the switcher follows %s, both ways", async (_, ids) => {
    const page = await open(`${roots[kind]}1.9/index.html#${ids[0]}`);
    await shown(page, ids[0]);
    for (const index of [1, 2, 0, 2, 1, 0]) {
      const release = Object.keys(EDITIONS)[index];
      await page.locator(".release summary").click();
      await entryOf(page, release).click();
      await arrives(page, release, ids[index]);
    }
    expect(page.problems).toEqual([]);
  });

  test.each(["", "stable/"])("the folder '%s' forwards an old address with its query", async (folder) => {
    const page = await open(`${roots[kind]}${folder}a.html?x=1#ice`);
    expect(await arrives(page, "2.0", "frost")).toBe("b.html?x=1#frost");
    expect(await page.locator(".older-release").count()).toBe(0);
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

test("closing it by keyboard keeps the reader's place", async () => {
  const page = await open(`${roots.file}1.9/a.html`);
  await page.locator(".release summary").click();
  await page.keyboard.press("Tab");
  await page.evaluate("document.querySelector('main').style.height = '9000px'; scrollTo(0, 3000)");
  await page.keyboard.press("Escape");
  expect(await page.evaluate("scrollY")).toBe(3000);
});

test("a preview shows one release, at its root", async () => {
  const page = await open((await startPreview(workspace, "--port 0 --release 3.0")).url);
  expect(await page.locator("span.release").textContent()).toBe("3.0");
  expect(page.problems).toEqual([]);
});
