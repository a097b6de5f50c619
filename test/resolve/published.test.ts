import { expect, test } from "vitest";
import { include, optionsJson, Workspace } from "../support/workspace.js";

const formerIn = (workspace, site = "site") =>
  workspace
    .json(`${site}/anchors.json`)
    .anchors.filter(({ kind }) => kind === "former")
    .map(({ page, id, to }) => `${page}#${id} → ${to.page}#${to.id}`);

const against = (workspace, site = "old") => ({ against: workspace.path(site) });

test("another tool's id leads to the heading or option with its text, in this site and the next", async () => {
  const workspace = new Workspace({
    "m/README.md": `# Pond\n\n## Don't fill it -- yet\n\n${include("options", "source: o.json")}`,
    "m/o.json": optionsJson({ "pond.<name>.depth": {} }),
    "old/index.html": `<nav id="menu"></nav><main><h1>Pond</h1>
      <section id="_fill"><h2>Don’t fill it – yet <a href="#_fill">¶</a></h2></section>
      <dl><dt><a name="pondnamedepth"></a><code>pond.&lt;name&gt;.depth</code></dt></dl></main>`,
  });
  const wanted = [
    "index.html#_fill → index.html#dont-fill-it----yet",
    "index.html#pondnamedepth → index.html#opt-pond._name_.depth",
  ];
  expect((await workspace.build(against(workspace), "m")).faults).toEqual([]);
  expect(formerIn(workspace)).toEqual(wanted);
  expect((await workspace.build({ ...against(workspace, "site"), output: "next" }, "m")).faults).toEqual([]);
  expect(formerIn(workspace, "next")).toEqual(wanted);
});

test("a text that two headings have, or that follows other words, is no guide", async () => {
  const workspace = new Workspace({
    "m/README.md": "# Pond\n\n## Use\n\n## Use\n\n## Care",
    "old/index.html": '<h2 id="_use">Use</h2><p id="_note">Words.</p><h2>Care</h2>',
  });
  const { diagnostics } = await workspace.check(against(workspace), "m");
  expect(diagnostics.map(({ message }) => /#\w+/.exec(message)[0]).sort()).toEqual(["#_note", "#_use"]);
});

test("an id that an author chose is never matched by its text", async () => {
  const workspace = new Workspace({ "m/manual.md": "# Pond {#book}\n\nText.\n\n## Use {#sec-use}" });
  await workspace.build({ output: "old" }, "m");
  workspace.write({ "m/manual.md": "# Pond {#book}\n\nText.\n\n## Use {#sec-usage}" });
  expect((await workspace.check(against(workspace), "m")).faults).toEqual(["old lost-address"]);
});

test("a slug stays on its own page, though another page has it too", async () => {
  const workspace = new Workspace({ "m/README.md": "# Pond\n\n## Use", "m/a.md": "# A\n\n## Use" });
  await workspace.build({ output: "old" }, "m");
  workspace.write({ "m/a.md": "# A\n\n## Use {#using-a}" });
  expect((await workspace.build(against(workspace), "m")).faults).toEqual([]);
  expect(formerIn(workspace)).toEqual(["a.html#use → a.html#using-a"]);
});

test("a stored former anchor that has no text falls back to its page, with no report", async () => {
  const anchors = [{ page: "a.html", id: "old-slug", kind: "former", generated: true }];
  const workspace = new Workspace({
    "m/README.md": "# Pond",
    "m/a.md": "# Reeds",
    "old/anchors.json": { version: 1, pages: [{ name: "a.html" }], anchors },
  });
  expect((await workspace.build(against(workspace), "m")).faults).toEqual([]);
  expect(formerIn(workspace)).toEqual(["a.html#old-slug → a.html#reeds"]);
});
