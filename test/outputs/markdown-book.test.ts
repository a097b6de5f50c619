import { expect, test } from "vitest";
import { book, fence, include, manyOptions, optionsJson, startPreview, Workspace } from "../support/workspace.js";

async function exported(files, args = ". -o book.md") {
  const workspace = new Workspace(files);
  const { status, stderr } = await workspace.call(`export ${args}`);
  expect(status, stderr).toBe(0);
  return workspace.read(/-o (\S+)/.exec(args)[1]);
}

test("anchors and notes are unique in the file, and give way to those that GitHub makes", async () => {
  const markdown = await exported(
    {
      "docs/README.md": "# Pond\n\n[First](a.md#usage), [second](b.md#usage), [mine](b.md#Fish).",
      "docs/a.md": "# Fish\n\n## Usage\n\nOne[^n].\n\n[^n]: Of a.",
      "docs/b.md": "# Frogs\n\n## Usage\n\nTwo[^n]. []{#Fish}\n\n[^n]: Of b.",
    },
    "docs -o book.md",
  );
  expect(markdown).toContain("[First](#usage), [second](#usage-1), [mine](#fish-1).");
  expect(markdown).toContain(
    "## Contents\n\n- [Fish](#fish)\n  - [Usage](#usage)\n- [Frogs](#frogs)\n  - [Usage](#usage-1)\n",
  );
  expect(markdown).toContain("## Fish\n\n### Usage\n\nOne[^n-1].\n\n[^n-1]: Of a.");
  expect(markdown).toContain('### Usage\n\nTwo[^n]. <a id="fish-1"></a>\n\n[^n]: Of b.');
});

test("alerts, maths, tabs and options are written as GitHub shows them", async () => {
  const chapter = [
    "# A {#ch-a}",
    "::: {.note}\nOuter.\n:::",
    "- Item\n\n  ::: {.tip}\n  Inner.\n  :::",
    fence("math", "x^2"),
    "::: {.tabs}\n## Left {#l}\n\nPort.\n\n## Right {#r}\n\nStarboard.\n:::",
    "See [](#opt-pond.maxDepth) and [{option}`pond.maxDepth`](#ch-a). A \\<b\\> stays.",
    include("options", "id-prefix: opt-", "list-id: all", "source: o.json"),
  ];
  const markdown = await exported({
    ...book({ "a.md": chapter.join("\n\n") }),
    "o.json": optionsJson({ "pond.maxDepth": { type: "int", description: "See [](#ch-a)." } }),
  });
  expect(markdown).toContain("> [!NOTE]\n> Outer.");
  expect(markdown).toContain("  > **Tip:** Inner.");
  expect(markdown).toContain("```math\nx^2\n```");
  expect(markdown).toMatch(/Left\n\nPort.\n\n.*Right\n\nStarboard./);
  expect(markdown).toContain("See [`pond.maxDepth`](#opt-pond.maxdepth) and [`pond.maxDepth`](#ch-a). A \\<b> stays.");
  expect(markdown).toContain('### <a id="opt-pond.maxdepth"></a>`pond.maxDepth`\n\nSee [*A*](#ch-a).\n\n*Type:* int');
});

test("--title heads the file, and links to the top still hold", async () => {
  const markdown = await exported(book({ "a.md": "# A {#a}\n\n[Up](#book)" }), ". -o book.md --title Pond");
  expect(markdown).toMatch(/\n\n# <a id="book"><\/a>Pond\n.*\[Up\]\(#book\)/s);
});

test("raw HTML keeps its tags", async () => {
  const source = "# Pond\n\nH<sub>2</sub>O\n\n<table><tr><td>Deep <b>and</b> cold</td></tr></table>\n";
  const markdown = await exported({ "docs/README.md": source }, "docs -o book.md");
  expect(markdown).toContain("H<sub>2</sub>O");
  expect(markdown).toMatch(/<td>\n\nDeep (<b>|\*\*)and(<\/b>|\*\*) cold\n\n<\/td>/);
});

test("an image is found from the file, or on the site", async () => {
  const files = {
    "docs/README.md": "# Pond",
    "docs/deep/a.md": "# A\n\n![Carp](<a carp.svg>)",
    "docs/deep/a carp.svg": "<svg/>",
  };
  expect(await exported(files, "docs --keep-paths -o out/book.md")).toContain("![Carp](../docs/deep/a%20carp.svg)");
  expect(await exported(files, "docs --keep-paths -o book.md --base-url https://example.org/m")).toMatch(
    /!\[Carp\]\(https:\/\/example.org\/m\/media\/\w+\.svg\)/,
  );
});

const FOLDER = {
  "README.md": "# Pond\n\nAll about it.\n\nSee [feeding](fish/carp.md#feeding).",
  "fish/carp.md": "# Carp\n\nThey are [at home](../README.md).\n\n## Feeding\n\nDaily.",
};

test("--llms adds an index and pages that link to each other, and never takes them for sources", async () => {
  const workspace = new Workspace(FOLDER);
  await workspace.build({ llms: true, keepPaths: true });
  const first = workspace.snapshot();
  expect(first["llms.txt"]).toMatch(
    /^# Pond\n\n> All about it.\n\n## Contents\n\n- \[Pond\]\(index.md\): All about it.\n/,
  );
  expect(first["llms.txt"]).toContain("- [Carp](fish/carp.md): They are at home.\n");
  expect(first["index.md"]).toContain("[feeding](fish/carp.md#feeding)");
  expect(first["fish/carp.md"]).toContain("[at home](../index.md#pond)");
  expect((await workspace.build({ llms: true, keepPaths: true })).faults).toEqual([]);
  expect(workspace.snapshot()).toEqual(first);
  await workspace.build({ llms: true, keepPaths: true, output: "other" });
  expect(workspace.read("other/llms.txt")).toBe(first["llms.txt"]);
  await workspace.build({ keepPaths: true });
  expect(Object.keys(workspace.snapshot()).filter((name) => /\.(md|txt)$/.test(name))).toEqual([]);
});

test("--llms keeps the user's own files", async () => {
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}" }),
    "own/llms.txt": "Mine.",
    "site/a.md": "Mine too.",
  });
  const { faults } = await workspace.build({ llms: true, static: workspace.path("own") });
  expect(faults).toEqual(["site/a.md kept-own-file"]);
  expect([workspace.read("site/llms.txt"), workspace.read("site/a.md")]).toEqual(["Mine.", "Mine too."]);
});

test("--llms calls groups of options optional", async () => {
  const workspace = new Workspace({
    "o.json": optionsJson({ ...manyOptions("a.n", 400), ...manyOptions("b.n", 400) }),
  });
  await workspace.build({ llms: true }, "o.json");
  const [, page] = /## Optional\n\n- \[a.*?\]\((.*?)\)/.exec(workspace.read("site/llms.txt"));
  const [, holder] = /\[n0\]\((.*?)#opt-a.n0\)/.exec(workspace.read(`site/${page}`));
  expect(workspace.read(`site/${holder}`)).toContain('## <a id="opt-a.n0"></a>`a.n0`\n\nAn option.');
});

test("the preview serves the files, with links that stay in it", async () => {
  const { url } = await startPreview(new Workspace(FOLDER), "--port 0 --llms --base-url https://example.org/");
  const get = async (name) => (await fetch(url + name)).text();
  expect(await get("llms.txt")).toContain("- [Carp](fish-carp.md)");
  expect(await get("fish-carp.md")).toContain("Daily.");
});

test("the root of a site with releases lists the current one", async () => {
  const workspace = new Workspace(FOLDER);
  for (const release of ["1.0", "1.1"]) expect((await workspace.build({ llms: true, release })).faults).toEqual([]);
  expect(workspace.read("site/1.1/llms.txt").match(/\[Carp\]\(.*?\)/g)).toEqual(["[Carp](fish-carp.md)"]);
  expect(workspace.read("site/llms.txt")).toContain("[Carp](1.1/fish-carp.md)");
});

test("a centred paragraph of HTML stays centred, without the white space of its source", async () => {
  const links = '  <a href="https://example.org/a">A</a>\n  <a href="https://example.org/b">B</a>';
  expect(
    await exported({ "README.md": `# T\n\n<p align="center">\n${links}\n</p>` }, "README.md -o book.md"),
  ).toContain('<div align="center">\n\n[A](https://example.org/a) [B](https://example.org/b)\n\n</div>');
});

test("a bar in an attribute does not end its table's cell", async () => {
  const workspace = new Workspace({ "docs/README.md": '# Top\n\n| a |\n|-|\n| <b title="p\\|q">c</b> |\n' });
  await workspace.call("export docs -o out.md");
  expect(workspace.read("out.md")).toContain('| <b title="p&#124;q">c</b> |');
});
