import { posix } from "node:path";
import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { host, open, shown } from "../support/browser.js";
import { book, include, manyOptions, optionsJson, startPreview, Workspace } from "../support/workspace.js";

const workspace = new Workspace({
  ...book(
    { "a.md": "# A {#a}\n\nA newt. See [](#deep)." },
    include("chapters html:into-file=//guide/more/deep.html", "deep.md"),
  ),
  "deep.md": `# Deep {#deep}\n\n![Pond](p.svg) [Notes](notes.txt) [A](../../index.html#a)\n\n${include("options", "source: o.json")}`,
  "p.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
  "notes.txt": "Notes.",
  "own.css": "",
  "o.json": optionsJson({ ...manyOptions("pond.x", 100), ...manyOptions("lake.x", 100) }),
  "docbuild.json": { stylesheet: "own.css", logo: "p.svg", layout: "both" },
});
beforeAll(async () => expect((await workspace.build()).faults).toEqual([]));

test("every URL of a page in a folder leads to a file, and what is cut from it lies beside it", () => {
  const files = workspace.snapshot();
  const dead = Object.entries(workspace.pages()).flatMap(([name, html]) =>
    Array.from(html.matchAll(/ (?:href|src)="([^"#]+)/g), ([, url]) => posix.join(posix.dirname(name), url)).filter(
      (path) => !(path in files),
    ),
  );
  // 404.html asks the folders above it for its base, since hosts serve it at any depth.
  expect(dead.filter((url) => !url.endsWith("../assets/docbuild-base.js"))).toEqual([]);
  expect(
    Object.keys(files)
      .filter((name) => name.startsWith("guide/more/"))
      .sort(),
  ).toEqual(["deep.html", "deep.single.html", "opt-lake.html", "opt-pond.html"].map((name) => `guide/more/${name}`));
});

test.each(["file", "http", "preview"])("forwarding, the search and the sidebar work there, over %s", async (kind) => {
  const roots = {
    file: () => `${pathToFileURL(workspace.path("site"))}/`,
    http: () => host(workspace.path("site")),
    preview: async () => (await startPreview(workspace)).url,
  };
  const root = await roots[kind]();
  const page = await open(`${root}guide/more/deep.html#opt-pond.x7`);
  expect(await shown(page, "opt-pond.x7")).toBe("opt-pond.html#opt-pond.x7");
  await page.locator(".sidebar [aria-current]", { hasText: "pond" }).waitFor();
  await page.keyboard.type("/newt\n");
  await page.waitForURL(`${root}a.html#a`);
  await page.locator(".sidebar a", { hasText: "Deep" }).click();
  await page.waitForURL(`${root}guide/more/deep.html`);
  await page.locator(".sidebar a", { hasText: "Overview" }).click();
  await page.waitForURL(`${root}index.html`);
  expect(page.problems).toEqual([]);
});
