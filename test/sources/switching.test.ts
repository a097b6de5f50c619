import { expect, test } from "vitest";
import { fence, include, optionsJson, Workspace } from "../support/workspace.js";

const mainOf = (workspace, page) => /<main.*<\/main>/s.exec(workspace.read(`site/${page}`))[0];
const formerOn = (workspace, page) =>
  Object.fromEntries(
    workspace
      .json("site/anchors.json")
      .anchors.filter((anchor) => anchor.kind === "former" && anchor.page === page)
      .map(({ id, to }) => [id, to.id]),
  );
const mdbook = (toml, chapter) => ({ "book.toml": toml, "src/SUMMARY.md": "- [A](a.md)", "src/a.md": chapter });

const OPTIONS = optionsJson({
  "a.b": { description: "See [one](#ab-1), and [two](a.md#pNameW)." },
  ab: { description: "Twin." },
  "p.<name>.w": { description: "Wide." },
  pond: { description: "Like the title." },
  "x--y": { description: "Dashed." },
});

test("in an mdBook, an option answers to the id of its heading", async () => {
  const workspace = new Workspace({
    ...mdbook("", `# Pond\n\n${include("options", "source: o.json")}`),
    "src/SUMMARY.md": "- [A](a.md)\n- [B](b.md)",
    "src/b.md": `# B\n\n[1](a.md#ab-1) [2](a.html#pond-1) [3](#ab)\n\n${include("options", "source: b.json", "name-prefix: m")}`,
    "src/o.json": OPTIONS,
    "src/b.json": optionsJson({ AB: { description: "Other." } }),
    "old/a.html": '<main><h2 id="ab-1">Gone</h2></main>',
  });
  expect((await workspace.build({ against: workspace.path("old") })).faults).toEqual([]);
  expect(formerOn(workspace, "a.html")).toEqual({
    ab: "opt-a.b",
    "ab-1": "opt-ab",
    pnamew: "opt-p._name_.w",
    "pond-1": "opt-pond",
    xy: "opt-x--y",
  });
  expect(mainOf(workspace, "a.html")).toMatch(/#opt-ab"[^>]*>one<.*#opt-p._name_.w"[^>]*>two</s);
  expect(mainOf(workspace, "b.html")).toMatch(/#opt-ab"[^>]*>1<.*#opt-pond"[^>]*>2<.*#opt-m.AB"[^>]*>3</s);
});

test("in an MkDocs site, an option answers to the id of its heading, however its name was escaped", async () => {
  const workspace = new Workspace({
    "mkdocs.yml": "site_name: Pond",
    "docs/index.md": "# Home\n\n[Twin](a.md#ab_1)",
    "docs/a.md": `# Pond\n\n${include("options", "source: ../o.json")}`,
    "o.json": OPTIONS.replace("#ab-1", "#ab_1"),
  });
  expect((await workspace.build()).faults).toEqual([]);
  expect(formerOn(workspace, "a/index.html")).toEqual({
    ab: "opt-a.b",
    ab_1: "opt-ab",
    pnamew: "opt-p._name_.w",
    pw: "opt-p._name_.w",
    pond_1: "opt-pond",
    "x-y": "opt-x--y",
  });
});

test("mdBook's switches, escapes and comments are honoured, and only an icon is reported", async () => {
  const workspace = new Workspace(
    mdbook(
      "[output.html]\ndefinition-lists = false\nadmonitions = false\n[output.linkcheck]",
      '# A <!-- b --> c\n\n\\{{#include x}}\n\nTerm\n: text\n\n> [!NOTE]\n> N\n\nA <i class="fa fa-copy"></i> <i class="icon-x">word</i>',
    ),
  );
  expect((await workspace.build()).faults).toEqual(["src/a.md:11:3 unknown-class"]);
  expect(mainOf(workspace, "a.html")).toMatch(/id="a--c".*<p>\{\{#include x\}\}<.*Term\s: text.*\[!NOTE\]/s);
});

test("the preprocessor for alerts turns them on again", async () => {
  const workspace = new Workspace(
    mdbook("[output.html]\nadmonitions = false\n[preprocessor.alerts]", "# A\n> [!TIP]\n> N"),
  );
  expect((await workspace.build()).faults).toEqual([]);
  expect(mainOf(workspace, "a.html")).toMatch(/class="[^"]*\btip\b/);
});

test("a capitalised admonition of MkDocs is reported in a plain folder", async () => {
  const workspace = new Workspace({ "index.md": "# A\n\n!!! Tip\n    Feed." });
  expect((await workspace.check()).faults).toEqual(["index.md:3:1 unknown-directive"]);
});

test("ndg.toml and front matter are honoured or named", async () => {
  const workspace = new Workspace({
    "ndg.toml":
      'input_dir = "docs"\nfooter_text = "Mine"\nmodule_options = "o.json"\nassets_dir = "art"\njobs = 2\ntemplate_dir = "t"',
    "docs/index.md": `+++\ndescription = "Wet"\ntemplate = "x"\n+++\n\n# Home\n\n${include("", "part.md")}`,
    "docs/part.md": '+++\ntitle = "Part"\n+++\nInside.',
    "docs/named.md": '+++\ntitle = "Front"\n+++\nText.',
    "docs/bad.md": '+++\ntitle = "A"\nb = \n+++\nText.',
    "art/plan.txt": "Plan",
    "o.json": optionsJson({ depth: { description: "Deep." } }),
  });
  expect((await workspace.build()).faults.sort()).toEqual([
    "docs/bad.md:3:1 invalid-front-matter",
    "docs/index.md:3:1 unsupported-setting",
    "ndg.toml:6:1 unsupported-setting",
  ]);
  expect(workspace.read("site/index.html")).toMatch(/content="Wet".*Inside.*Mine/s);
  expect(mainOf(workspace, "index.html")).not.toContain("+++");
  expect(mainOf(workspace, "named.html")).toMatch(/<h1.*Front/);
  expect(mainOf(workspace, "options.html")).toContain("Deep.");
  expect(workspace.read("site/assets/plan.txt")).toBe("Plan");
  expect(workspace.run("docs -o other").status).toBe(0);
  expect(workspace.read("other/index.html")).toContain("Mine");
  workspace.write({ "ndg.toml": 'input_dir = "docs"\nassets_dir = "gone"' });
  expect((await workspace.check()).faults).toContain("ndg.toml:2:1 unsupported-setting");
});

test("MyST's substitutions are filled in outside code", async () => {
  const workspace = new Workspace({
    "index.md": `---\nmyst:\n  substitutions:\n    v: "2.4"\n    all: "*{{ v }}*"\n---\n# A\n\n{{ all }} \`{{ v }}\` {{ d }}\n\n{{ no }}\n\n${fence("", "{{ v }}")}`,
    "other.md": "# B\n\n{{ v }}",
  });
  expect((await workspace.build({ define: { d: "given" } })).faults).toEqual(["index.md:11:1 unknown-directive"]);
  expect(mainOf(workspace, "index.html")).toMatch(
    /<em>2.4<\/em> <code[^>]*>\{\{ v \}\}<\/code> given.*\{\{ no \}\}.*\{\{ v \}\}/s,
  );
  expect(mainOf(workspace, "other.html")).toContain("{{ v }}");
});

test("a list-table is a table, whatever its cells hold", async () => {
  const workspace = new Workspace({
    "index.md": `# A\n\n${fence("{list-table} Fish", ":header-rows: 1", ":widths: 1 2", "", "* - Name", "  - Size", "* - Carp", "  - *Big*")}`,
    "b.md": "# B\n\n:::{list-table}\n* - Carp\n  - One.\n\n    [Two](index.md)\n:::",
    "c.md": "# C\n\n:::{list-table}\n* Carp\n:::",
  });
  expect((await workspace.build()).faults).toEqual(["c.md:3:1 unknown-directive"]);
  expect(mainOf(workspace, "index.html")).toMatch(/Fish.*<th[^>]*>Name<\/th>.*<td><em>Big<\/em><\/td>/s);
  expect(mainOf(workspace, "b.html")).toMatch(/<td>Carp<\/td>\s*<td>\s*<p>One.<\/p>\s*<p><a href="index.html/);
  expect(mainOf(workspace, "c.html")).toContain("Carp");
});

test("an include of code marks lines, and refuses other words after its language", async () => {
  const page = (...keys) => ({ "index.md": `# A\n\n${include("code", "source: n.txt", ...keys)}` });
  const workspace = new Workspace({
    ...page("lines: 2-3", "mark: 2", "language: text ignore"),
    "n.txt": "a\nb\nthird",
  });
  expect((await workspace.build({ llms: true })).faults).toEqual([]);
  expect(mainOf(workspace, "index.html")).toMatch(/<mark[^>]*>third/);
  expect(workspace.read("site/index.html.md")).toBe(workspace.read("site/index.md"));
  for (const language of ["nix {1}", 'nix title="x"', "{1}"]) {
    workspace.write(page(`language: ${language}`));
    expect((await workspace.check()).faults).toEqual(["index.md:5:1 invalid-include"]);
  }
});
