import { expect, test } from "vitest";
import { book, include, Workspace } from "../support/workspace.js";

const files = {
  ...book({ "a.md": "# A {#a}\n\nFirst words." }, include("chapters html:into-file=//guide/b.html", "b.md")),
  "b.md": '---\ndescription: All "about" B\n---\n# B {#b}\n\nText.',
  "p.svg": '<svg xmlns="http://www.w3.org/2000/svg"/>',
  "head.html": '<meta property="og:type" content="book"/>\n',
};

test("a page in a folder has the links, the footer, the head and its own description", async () => {
  const settings = {
    link: { "<b>": "a.html" },
    footer: "See [](#a) ![Pond](p.svg)",
    head: "head.html",
    logo: "p.svg",
    baseUrl: "https://example.org/m",
  };
  const workspace = new Workspace({ ...files, "docbuild.json": settings });
  expect((await workspace.build({ link: { Code: "https://example.org/c" } })).faults).toEqual([]);
  const page = workspace.read("site/guide/b.html");
  expect(page).toContain('<a href="../a.html">&lt;b&gt;</a><a href="https://example.org/c">Code</a>');
  expect(page).toMatch(/"site-footer"><p>See <a class="xref" href="..\/a.html#a">.*<img src="..\/media\//);
  expect(Array.from(page.matchAll(/"og:(\w+)" content="([^"]*)"/g), ([, name, value]) => `${name} ${value}`)).toEqual([
    "site_name Book",
    "title B",
    "description All &quot;about&quot; B",
    "url https://example.org/m/guide/b.html",
    "image https://example.org/m/p.svg",
    "type book",
  ]);
});

test("without a base URL, there is no URL and no image to share", async () => {
  const workspace = new Workspace({ ...files, "docbuild.json": { logo: "p.svg" } });
  await workspace.build();
  expect(workspace.read("site/a.html")).toContain('"og:description" content="First words."');
  expect(workspace.read("site/a.html")).not.toMatch(/og:(url|image)/);
});

test.each([
  [{ footer: "[Gone](#gone)" }, /^docbuild.json:2:\d+ unknown-id$/],
  [{ link: { Run: "javascript:run()" } }, /invalid-config$/],
  [{ head: "../head.html" }, /outside-confinement$/],
])("%j is a fault", async (settings, fault) => {
  const workspace = new Workspace({ ...files, "docbuild.json": settings });
  expect((await workspace.check({ confine: workspace.folder })).faults).toEqual([expect.stringMatching(fault)]);
});
