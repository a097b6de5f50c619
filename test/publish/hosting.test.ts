import { parseAllRedirects } from "@netlify/redirect-parser";
import { describe, expect, test } from "vitest";
import { host, open, shown } from "../support/browser.js";
import { book, include, optionsJson, Workspace } from "../support/workspace.js";

const manualWith = (...former) =>
  new Workspace({
    ...book({ "a.md": "# A {#a}\n## Deep {#deep}" }),
    "redirects.json": { book: ["index.html#book"], a: ["index.html#a", ...former], deep: ["index.html#deep"] },
  });

test.each([
  [undefined, "/"],
  ["https://example.org/my manual", "/my%20manual/"],
  ["https://example.org//:v/*/?a#b", "/%3Av/%2A/"],
])("Netlify reads each line of _redirects under %s", async (baseUrl, root) => {
  const workspace = manualWith("old page.html", "guide/install/", "notes.md");
  await workspace.build({ baseUrl });
  const redirectsFiles = [workspace.path("site/_redirects")];
  const { redirects, errors } = await parseAllRedirects({ redirectsFiles, configRedirects: [], minimal: true });
  expect(errors).toEqual([]);
  expect(redirects).toMatchObject(
    ["old%20page.html", "guide/install/index.html", "guide/install/", "notes.md"].map((from) => ({
      from: root + from,
      to: `${root}a.html`,
      status: 301,
    })),
  );
});

describe("two folders deep", () => {
  const served = async (settings) => {
    const workspace = manualWith("guide/install/");
    await workspace.build(settings);
    return host(workspace.path("site"));
  };

  test("404.html has its theme and its links, and forwards, when the site's URL is known", async () => {
    const root = await served({ baseUrl: "https://example.org/docs/v1/" });
    const page = await open(`${root}x/y/nothing.html`);
    await page.waitForLoadState();
    const hrefOf = (name) => page.getByRole("link", { name, exact: true }).evaluate((link) => link.href);
    expect(await hrefOf("the front page")).toBe(`${root}index.html`);
    expect(await hrefOf("A")).toBe(`${root}a.html`);
    expect(await hrefOf("Skip to content")).toBe(`${root}x/y/nothing.html#docbuild-content`);
    expect(await page.evaluate(() => getComputedStyle(document.body).margin)).toBe("0px");
    for (const address of ["x/y/gone.html#deep", "x/deep/", "guide/install/index.html#deep"]) {
      await page.goto("about:blank");
      await page.goto(root + address, { waitUntil: "commit" });
      expect(await shown(page, "deep")).toBe("a.html#deep");
      expect(page.url()).toBe(`${root}a.html#deep`);
    }
    expect(page.problems).toEqual([]);
  });

  test("404.html is readable, and shows no dead button, when it is not and scripts are off", async () => {
    const page = await open(`${await served({})}x/y/nothing.html#a`, { javaScriptEnabled: false });
    await page.waitForLoadState();
    expect(await page.getByRole("heading", { name: "Page not found" }).isVisible()).toBe(true);
    expect(await page.getByRole("button").count()).toBe(0);
  });
});

test.each([
  ["Index.html/x.html", "redirects.json:7:5 redirect-invalid"],
  [`${"é".repeat(130)}.html`, "redirects.json:7:5 redirect-invalid"],
  ["a.html/x.html", "kept-own-file"],
  ["anchors.json/x.html", "kept-own-file"],
])("the former address %s, which cannot be a file, is reported and gets no stub", async (address, fault) => {
  const workspace = manualWith(address);
  expect(await workspace.build({ lenient: true })).toMatchObject({ ok: true, faults: [fault] });
  expect(Object.keys(workspace.pages())).toEqual(["404.html", "a.html", "index.html"]);
});

test("--against reads a site's folders, but not its page for errors or a site inside it", async () => {
  const workspace = manualWith();
  workspace.write({
    "old/guide/one/index.html": "<h1 id=a>A</h1><h2 id=lost>Lost</h2>",
    "old/404.html": '<main id="error">',
    "old/v1/anchors.json": "{}",
    "old/v1/index.html": '<h1 id="other">',
  });
  const { diagnostics } = await workspace.build({ against: workspace.path("old"), lenient: true });
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/^guide\/one\/index.html#lost /) }]);
  expect(workspace.read("site/guide/one/index.html")).toContain('url=../../a.html"');
  expect(workspace.read("site/404.html")).toContain("Page not found");
});

describe("links to sources", () => {
  const linksIn = (workspace) => workspace.html().match(/(?<=href=")(https|file):[^"]*/g) ?? [];
  const besideLibrary = (more) =>
    new Workspace({
      "docs/manual.md": `# B {#b}\n\n[code](../f.nix)\n\n${include("functions", "source: ../f.nix", "prefix: f")}`,
      "f.nix": "{ /** One. */ one = 1; }",
      ...more,
    });

  test.each(["{revision}/docs/{path}", "{revision}/{path}", "master/{path}"])("stay inside blob/%s", async (end) => {
    const workspace = besideLibrary({ ".git": "gitdir: elsewhere" });
    expect((await workspace.build({ sourceUrl: `https://example.org/p/blob/${end}` }, "docs")).faults).toEqual([]);
    const url = "https://example.org/p/blob/master/f.nix";
    expect(linksIn(workspace)).toEqual([url, `${url}#L1`]);
  });

  test("are left out, with a warning, where no repository says how", async () => {
    const workspace = besideLibrary();
    const template = "https://example.org/{revision}/{path}";
    expect((await workspace.check({ editUrl: template }, "docs")).faults).toContain("f.nix unlinked-source");
    expect((await workspace.build({ sourceUrl: template }, "docs")).faults).toContain("f.nix unlinked-source");
    expect(linksIn(workspace)).toEqual([]);
  });

  test("lead only to the declarations that are the project's own", async () => {
    const workspace = new Workspace();
    const declarations = [
      "/nix/store/own-source/a.nix, via option x.y",
      workspace.path("b.nix"),
      "/nix/store/other-source/c.nix",
      "<unknown-file>",
      "../d.nix",
    ];
    workspace.write({ "o.json": optionsJson({ o: { declarations } }) });
    const settings = { sourceUrl: "https://example.org/{revision}/{path}", sourceRoot: "/nix/store/own-source" };
    const { diagnostics } = await workspace.build(settings, "o.json");
    expect(diagnostics).toMatchObject([{ code: "unlinked-source", message: expect.stringContaining("../d.nix") }]);
    expect(linksIn(workspace)).toEqual(["https://example.org/master/a.nix", "https://example.org/master/b.nix"]);
    expect(workspace.html()).toMatch(/>a.nix, via option x.y<.*>c.nix<.*>&lt;unknown-file&gt;</s);
  });
});
