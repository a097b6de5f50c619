import { expect, test } from "vitest";
import { fence, include, optionsJson, Workspace } from "../support/workspace.js";

const formerIn = (workspace) =>
  workspace
    .json("site/anchors.json")
    .anchors.filter(({ kind }) => kind === "former")
    .map(({ page, id }) => `${page}#${id}`);
const mainOf = (workspace, page) => /<main.*<\/main>/s.exec(workspace.read(`site/${page}`))[0];

test("included text stands in place, however often, and the other files are pages at their paths", async () => {
  const workspace = new Workspace({
    "index.md": `# Pond\n\n${include("", "parts/a.md", "parts/stir.md")}\nLast. [Stir](parts/stir.md)`,
    "parts/a.md": `## First\n\n[Faq](Help/FAQ.html#why)\n\n${include("sections", "stir.md")}`,
    "parts/stir.md": "## Stirring {#stir}\n\nGently.",
    "Help/FAQ.md": "# Why? {#why}\n\n- Item\n\n  ```{=include=}\n  ../one.md\n  ../one.md\n  ```\n- Next",
    "one.md": "Once.",
  });
  expect((await workspace.build()).faults).toEqual([]);
  expect(Object.keys(workspace.pages())).toEqual(["404.html", "Help/FAQ.html", "index.html"]);
  expect(mainOf(workspace, "index.html")).toMatch(
    /href="Help\/FAQ.html(#why)?".*id="stir".*Gently.*id="stir-1".*Gently.*Last\. <a href="[\w.]*#stir"/s,
  );
  expect(mainOf(workspace, "Help/FAQ.html")).toMatch(/<li><p>Item<\/p>\s*(<p>Once.<\/p>\s*){2}<\/li>\s*<li><p>Next/);
});

test("faults are reported where they are written", async () => {
  const workspace = new Workspace({
    "index.md": `# Pond {#pond}\n\n${include("", "parts/a.md", "gone.md")}`,
    "parts/a.md": "## Again {#pond}\n\n[Lost](#lost)",
    "x.md": include("", "y.md"),
    "y.md": include("", "x.md"),
  });
  expect((await workspace.check()).faults.sort()).toEqual([
    "index.md:5:1 missing-file",
    "parts/a.md:1:1 duplicate-id",
    "parts/a.md:3:1 dead-link",
    "y.md:2:1 include-cycle",
  ]);
});

test("an include with arguments declares a page or numbers headings, from the file that has it", async () => {
  const workspace = new Workspace({
    "index.md": `# Pond\n\n${include("", "parts/a.md")}`,
    "parts/a.md": `## A\n\n${include("html:into-file=//deep/b.html", "b.md")}\n${include("auto-id-prefix=n", "c.md")}`,
    "parts/b.md": "# Bee",
    "parts/c.md": "# Sea",
  });
  expect((await workspace.build({ layout: "single" })).faults).toEqual([]);
  expect(Object.keys(workspace.pages())).toEqual(["404.html", "deep/b.html", "index.html"]);
  expect(mainOf(workspace, "index.html")).toContain('id="n-1-1"');
});

test("headings have ndg's ids, and options.json is on options.html, where ndg's anchors forward", async () => {
  const workspace = new Workspace({
    "ndg.toml": "",
    "README.md": "# Pond\n\n## What's in v1.2 & more?\n\n[Depth](options.html#option-pond.depth) {option}`pond.depth`",
    "options.json": optionsJson({ "pond.depth": { description: "In metres." } }),
  });
  expect((await workspace.build()).faults).toEqual([]);
  expect(mainOf(workspace, "index.html")).toContain('id="what-s-in-v1-2--amp--more"');
  expect(mainOf(workspace, "index.html").match(/href="options.html#opt-pond.depth"/g)).toHaveLength(2);
  expect(formerIn(workspace)).toEqual(["options.html#option-pond.depth", "options.html#option-pond_depth"]);
  expect(workspace.read("site/README.html")).toContain('data-otherwise="index.html"');
});

test("admonitions may share a line with their fences, and have two more kinds", async () => {
  const workspace = new Workspace({
    "ndg.toml": "",
    "index.md": [
      "# Pond",
      "::: {.info} One *line*. :::\n::: {.danger #deep} Two\nlines. :::",
      "::: {.tip} Opens.\n\nCloses. :::",
      "> [!DANGER]\n> Quoted.",
      `Outside :::\n\n${fence("text", "::: {.note} Code. :::")}`,
    ].join("\n\n"),
  });
  expect((await workspace.build()).faults).toEqual(["index.md:14:9 stray-fence"]);
  const main = mainOf(workspace, "index.html");
  const words = main.replace(/<\/(div|aside)>/g, "|").replace(/<[^>]*>/g, " ");
  expect(words.replace(/\s+/g, " ")).toMatch(
    /Note One line \. \| Caution Two lines\. \| Tip Opens\. Closes\. \| Caution Quoted\. \| Outside :::.*\{\.note\} Code/,
  );
  expect(main).toContain('id="deep"');
});

test("a book stays a book, whatever it leaves out", async () => {
  const workspace = new Workspace({
    "index.md": `# Book {#book}\n\n${include("chapters", "a.md")}`,
    "a.md": "# A {#ch-a}",
    "stray.md": include("", "a.md"),
  });
  expect((await workspace.build()).faults).toEqual([]);
  expect(Object.keys(workspace.pages())).toEqual(["404.html", "ch-a.html", "index.html"]);
});

test("a name in capitals is ndg's, and a published one in lower case gets a rule", async () => {
  const workspace = new Workspace({ "index.md": "# Pond", "FAQ.md": "# Why?" });
  await workspace.build({ output: "old" });
  await workspace.build({ sourceKind: "ndg", against: workspace.path("old") });
  expect(Object.keys(workspace.pages())).toEqual(["404.html", "FAQ.html", "index.html"]);
  expect(workspace.read("site/_redirects")).toBe("/faq.html /FAQ.html 301\n");
});
