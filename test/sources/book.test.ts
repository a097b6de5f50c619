import { symlinkSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { markdownSoup, textOfPieces } from "../support/arbitraries.js";
import { book, include, optionsJson, SEEDED, Workspace } from "../support/workspace.js";

const labelsIn = (html) =>
  Array.from(html.matchAll(/<a class="xref"[^>]*>(.*?)<\/a>/g), ([, label]) => label.replaceAll("\u00a0", "~"));
const idsIn = (html) => html.match(/(?<= id=")[^"]+/g).filter((id) => id !== "docbuild-content");

async function single(files, options = {}) {
  const workspace = new Workspace(files);
  const result = await workspace.build({ layout: "single", lenient: true, ...options });
  return { ...result, html: workspace.html(), workspace };
}

test("an empty link takes the label of its target's kind", async () => {
  const links = ["book", "part", "ch", "sec", "app", "ex", "untitled", "named", "bare", "opt-a"]
    .map((id) => `[](#${id})`)
    .join(" ");
  const { html, faults } = await single({
    "manual.md": `# Book {#book}\n\n${links}\n\n${include("parts", "p.md")}\n${include("appendix", "z.md")}`,
    "p.md": `# Part {#part}\n\n${include("chapters", "c.md")}`,
    "c.md":
      "# Chapter {#ch}\n\n## See [](#ch) {#sec}\n\n[words]{#named} []{#bare}\n\n::: {.example #ex}\n# T\n:::\n\n::: {.example #untitled}\nx\n:::",
    "z.md": `# Last {#app}\n\n${include("options", "source: o.json")}`,
    "o.json": optionsJson({ a: {} }),
  });
  const section = "the section called “See <em>Chapter</em>”";
  expect(faults).toEqual([]);
  expect(labelsIn(html).slice(0, 10)).toEqual([
    "Book",
    "Part",
    "<em>Chapter</em>",
    section,
    "Appendix~A",
    "Example 1",
    "Example 2",
    "words",
    section,
    '<code class="option">a</code>',
  ]);
});

test("generated ids are unique on their page, and a link looks in its own file first", async () => {
  const text = "\n\n## Usage\n\n[x](#usage)[^n]\n\n[^n]: y";
  const { html } = await single(book({ "a.md": `# A {#a}${text}`, "b.md": `# B {#b}${text}` }));
  expect(idsIn(html)).toEqual(["book", "a", "usage", "n.__back.0", "n", "b", "usage-1", "n-1.__back.0", "n-1"]);
  expect(html).toMatch(/href="#usage">x.*href="#usage-1">x/s);
});

test("auto-id-prefix counts lines after placeholders are filled, and faults keep the file's own lines", async () => {
  const files = {
    "manual.md": `# B {#b}\n\n${include("chapters auto-id-prefix=p", "@LIST@", "gone.md")}`,
    "a.md": "# A\n## X {#x}\n## Y",
    "b.md": "# B",
  };
  const { html, faults } = await single(files, { define: { LIST: "a.md\nb.md" } });
  expect(idsIn(html)).toEqual(["b", "p-3-1", "x", "p-3-1.2", "p-4-1"]);
  expect(faults).toEqual(["manual.md:5:1 missing-file"]);
});

test("one run reports every fault, with its remedy", async () => {
  const { faults, diagnostics } = await new Workspace({
    ...book({
      "a.md": `# A {#a}\n\n[x](#secton) ![y](no.png)\n\n#### Deep {#section}\n\n${include("secitons")}\n${include("sections", "B.md", "a.md")}`,
    }),
    "b.md": "# B",
  }).check();
  expect(faults).toEqual([
    "a.md:7:1 invalid-include",
    "a.md:11:1 missing-file",
    "a.md:12:1 include-cycle",
    "a.md:3:1 unknown-id",
    "a.md:3:14 missing-image",
    "a.md:5:1 skipped-heading-level",
  ]);
  expect(diagnostics.map(({ hint }) => hint).join("\n")).toMatch(
    /mean "sections".*only in letter case.*mean "section".*write ## here/s,
  );
});

test.each([
  ["a duplicate id", { "a.md": "# A {#x}", "b.md": "# B\n\n[]{#x}" }, ["b.md:3:1 duplicate-id"]],
  ["labels that need each other", { "a.md": "# A [](#b) {#a}\n## B [](#a) {#b}" }, ["a.md:1:5 label-cycle"]],
  [
    "a page outside the site",
    { "a.md": `# A\n\n${include("sections html:into-file=//../x.html")}` },
    ["a.md:3:1 invalid-page-name"],
  ],
  [
    "a page that differs only in case",
    { "a.md": `# A\n\n${include("sections html:into-file=//Index.html")}` },
    ["a.md:3:1 invalid-page-name"],
  ],
  ["a mistyped key", { "a.md": `# A\n\n${include("options", "sorce: x")}` }, ["a.md:4:1 invalid-include"]],
  ["a link whose # was forgotten", { "a.md": "# A {#a}\n\n[x](a-id) []{#a-id}" }, ["a.md:3:1 dead-link"]],
])("%s is reported", async (_, chapters, wanted) => {
  expect((await new Workspace(book(chapters)).check()).faults).toEqual(wanted);
});

test("strict, lenient and ignore change what a fault is", async () => {
  const workspace = new Workspace(book({ "a.md": "# A\n\n:::\n" }));
  expect((await workspace.check()).ok).toBe(true);
  expect((await workspace.check({ strict: true })).ok).toBe(false);
  expect(await workspace.check({ strict: true, ignore: "stray-fence" })).toMatchObject({ ok: true, faults: [] });
  workspace.write({ "a.md": "# A\n\n[kept](#gone)" });
  expect((await workspace.build({ lenient: true })).diagnostics).toMatchObject([
    { severity: "warning", code: "unknown-id" },
  ]);
  expect(workspace.html()).toContain("<p>kept</p>");
});

test("hand-written links lead to today's pages, and only the project's own files are copied", async () => {
  const workspace = new Workspace({
    ...book({
      "a.md": "# A {#a}\n\n[1](index.html#sec) [2](b.md#set-up) [3](x.nix) [4](.env) ![5](p.svg)",
      "b.md": "# B {#b}\n## Set up {#sec}",
    }),
    "x.nix": "1",
    ".env": "private-words",
    "p.svg": "<svg/>",
  });
  expect((await workspace.build()).faults).toEqual(["a.md:3:49 dead-link"]);
  expect(workspace.read("site/a.html")).toMatch(
    /"b.html#sec">1.*"b.html#sec">2.*"media\/\w+\/x.nix">3.*src="media\/[\da-f]{64}.svg"/,
  );
  expect(JSON.stringify(workspace.snapshot())).not.toContain("private-words");
});

test("nav.json places pages and groups before the root's own includes", async () => {
  const items = [
    { file: "s.md", label: "Start" },
    { id: "g", label: "Group", "id-prefix": "p", children: ["@MORE@"] },
  ];
  const workspace = new Workspace({
    ...book({ "c.md": "# C {#c}" }),
    "nav.json": { open: ["g"], items },
    "s.md": "# S {#s}",
    "in/My_Page.md": "# M",
  });
  expect((await workspace.check()).faults).toEqual(["nav.json:15:9 invalid-nav"]);
  expect((await workspace.build({ define: { MORE: '{ "file": "in/My_Page.md" }' } })).faults).toEqual([]);
  expect(workspace.read("site/assets/data/nav-split.js")).toContain(
    '[["Start","s.html"],["Group","",[["M","p-in-my-page-1.html"]],1],["C","c.html"]]',
  );
});

describe("limits", () => {
  test("end includes that multiply", async () => {
    const many = (name) => `# T\n\n${include("sections", ...Array(200).fill(name))}`;
    const { faults } = await new Workspace({
      ...book({ "a.md": many("b.md") }),
      "b.md": many("c.md"),
      "c.md": "# C",
    }).check();
    expect(faults).toEqual([expect.stringMatching(/limit-exceeded/)]);
  });

  test("end a cycle through a symbolic link", async () => {
    const workspace = new Workspace(book({ "a.md": `# A\n\n${include("sections", "loop/a.md")}` }));
    symlinkSync(workspace.folder, workspace.path("loop"));
    expect((await workspace.check()).faults).toEqual([expect.stringMatching(/include-cycle/)]);
  });

  test("keep labels from doubling", async () => {
    const headings = Array.from({ length: 40 }, (_, index) => `## [](#h${index}) [](#h${index}) {#h${index + 1}}\n`);
    const { html } = await single(book({ "a.md": `# A {#h0}\n${headings.join("")}` }));
    expect(html.length).toBeLessThan(200_000);
  });
});

test("any book builds leniently, with no internal error and no id twice", async () => {
  const kinds = fc.constantFrom(
    "sections",
    "chapters html:into-file=//x.html",
    "appendix auto-id-prefix=p",
    "options",
    "functions",
    "nixdoc",
    "",
  );
  const lines = fc.array(
    fc.oneof(
      fc.constantFrom("a.md", "b.md", "source: o.json", "prefix: x", "source: a.md", "o.json", "."),
      textOfPieces([..."a./\\:@\0 "], 5),
    ),
    { maxLength: 3 },
  );
  const file = fc
    .tuple(markdownSoup, kinds, lines, markdownSoup)
    .map(([before, kind, paths, after]) => `${before}\n${include(kind, ...paths)}${after}`);
  const property = fc.asyncProperty(file, file, markdownSoup, fc.boolean(), async (a, b, description, isPlain) => {
    const chapters = { "a.md": a, "b.md": b };
    const workspace = new Workspace({
      ...(isPlain ? chapters : book(chapters)),
      "o.json": optionsJson({ o: { description: description.replace(/#[esh]\}/g, "}") } }),
    });
    const { ok, diagnostics } = await workspace.build({ lenient: true, layout: "both" });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    expect(ok).toBe(true);
    for (const page of Object.values(workspace.pages())) {
      const ids = (page.match(/(?<= id=")[^"]+/g) ?? []).filter((id) => !id.startsWith("opt-"));
      expect([...new Set(ids)]).toEqual(ids);
    }
  });
  await fc.assert(property, { ...SEEDED, numRuns: 120 });
});
