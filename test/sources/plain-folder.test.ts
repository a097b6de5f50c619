import { expect, test } from "vitest";
import { fence, Workspace } from "../support/workspace.js";

const navOf = (workspace) => JSON.parse(/,(.*)\);/.exec(workspace.read("site/assets/data/nav-split.js"))[1]);

test("files become pages in natural order, grouped by folder, also on a second build", async () => {
  const workspace = new Workspace({
    "README.md": "# Top",
    "10-last.md": "No heading.",
    "2-first.md": "---\ntitle: From YAML\n---\n\nText.",
    "docs/README.md": "# Docs",
    "docs/a.md": "### Deep",
    "src/only/here.md": "# Here",
    ".hidden/x.md": "# X",
    "node_modules/x.md": "# X",
  });
  await workspace.build();
  expect((await workspace.build()).faults).toEqual([]);
  expect(navOf(workspace)).toEqual([
    ["From YAML", "2-first.html"],
    ["10-last", "10-last.html"],
    ["Docs", "docs.html", [["Deep", "docs-a.html"]]],
    ["src/only", "", [["Here", "src-only-here.html"]]],
  ]);
});

test("the first of several # headings is no title once an introduction precedes it", async () => {
  const workspace = new Workspace({
    "README.md": "# Top",
    "mail.md": "It sends mail.\n\n# Features\n\n# Limits",
    "news.md": "[Build status](https://example.org)\n\n# News\n\n# Older",
  });
  await workspace.build();
  expect(navOf(workspace).map(([label]) => label)).toEqual(["mail", "News"]);
  expect(workspace.read("site/mail.html")).toMatch(/It sends mail.*<h2[^>]*id="features"/s);
});

test("the first of several ## headings is no title, except on the front page", async () => {
  const workspace = new Workspace({
    "README.md": "## Top\n\n## Usage",
    "howtos.md": "## Feed the ducks\n\n## Drain the pond",
    "ice.md": "## Winter\n\n### Skating",
  });
  await workspace.build();
  expect(navOf(workspace).map(([label]) => label)).toEqual(["howtos", "Winter"]);
  expect(workspace.read("site/howtos.html")).toMatch(/<h2[^>]*id="feed-the-ducks".*<h2[^>]*id="drain-the-pond"/s);
  expect(workspace.read("site/index.html")).toContain("<title>Top<");
});

test("links, anchors and text are as on GitHub, and what is dead only warns", async () => {
  const workspace = new Workspace({
    "README.md":
      '# Top\n\n[1](a.md#use----it) [2](/a.md#old) https://example.org a--b "c"\n\n[3](#gone) ![4](gone.png)',
    "a.md": '# A\n\n<a name="old"></a>\n\n## Use -- it',
  });
  expect(await workspace.build()).toMatchObject({
    ok: true,
    faults: ["README.md:5:1 dead-link", "README.md:5:12 missing-image"],
  });
  expect(workspace.html()).toContain(
    '<a href="a.html#use----it">1</a> <a href="a.html#old">2</a> <a href="https://example.org">https://example.org</a> a--b &quot;c&quot;',
  );
});

test("MyST's toctree orders pages, and its roles find labels, files and terms", async () => {
  const workspace = new Workspace({
    "index.md": `# Top\n\n{ref}\`label\` {doc}\`a\` {term}\`Store Path\` [](label)\n\n${fence("{toctree}", "Last <z>", "a.md", "gone")}`,
    "a.md": `# First\n\n${fence("{glossary}", "store path", "    A path.")}`,
    "z.md": "(label)=\n# Zed",
  });
  expect((await workspace.build()).faults).toEqual(["index.md:8:1 missing-file"]);
  expect(navOf(workspace)).toEqual([
    ["Last", "z.html"],
    ["First", "a.html"],
  ]);
  expect(workspace.read("site/index.html")).toMatch(
    /z.html#label">Zed<.*a.html#first">First<.*a.html#term-store-path">Store Path<.*z.html#label">Zed</,
  );
});

test("a file that a pandoc-era chapter includes is no page of its own", async () => {
  const workspace = new Workspace({
    "README.md": `# Top\n\n${fence("{=docbook}", '<xi:include href="a.xml" />')}`,
    "a.md": "# Inner {#inner}",
  });
  expect((await workspace.build({ layout: "single" })).pages).toBe(1);
  expect(workspace.read("site/index.html")).toContain('id="inner"');
});

test("a README may open with HTML, and files may share an id", async () => {
  const workspace = new Workspace({
    "README.md":
      '<div align="center">\n<h1>My Project</h1>\n<img src="gone.png">\n</div>\n\n[1](#my-project) [2](a.md#gone) www.example.org, default.nix\n\n## Setup {#setup}',
    "a.md": "# A\n\n[3](#setup)\n\n## Setup {#setup}\n\n% text",
    "b.md": "(label)=\n# B\n\n% a comment",
  });
  expect((await workspace.build()).faults).toEqual(["README.md:3:11 missing-image", "README.md:6:18 dead-link"]);
  expect(workspace.read("site/index.html")).toMatch(
    /<title>My Project<.*"#my-project">1.*"a.html#a">2.*"http:\/\/www.example.org">www.example.org<\/a>, default.nix/s,
  );
  expect(workspace.read("site/a.html")).toMatch(/"#setup">3.*% text/s);
  expect(workspace.read("site/b.html")).not.toContain("a comment");
});

test("pages with one title go by their files' names, and a link to their folder leads to the first", async () => {
  const workspace = new Workspace({
    "README.md": "# Top\n\n[All](rfcs/)",
    "rfcs/1-ducks.md": "# Summary",
    "rfcs/2-geese.md": "# Summary",
    "rfcs/3-swans.md": "# Swans",
  });
  expect((await workspace.build()).faults).toEqual([]);
  expect(navOf(workspace)[0][2].map(([label]) => label)).toEqual(["1-ducks", "2-geese", "Swans"]);
  expect(workspace.read("site/index.html")).toContain('<a href="rfcs-1-ducks.html#summary">All</a>');
});

test("a suggested path can be pasted into the link or the image", async () => {
  const workspace = new Workspace({
    "docs/a.md": "# A\n\n[b](othre.md) ![c](../pics/pnod.svg)",
    "docs/other.md": "# B",
    "pics/pond.svg": "<svg/>",
  });
  const { diagnostics } = await workspace.check();
  expect(diagnostics.map(({ hint }) => hint)).toEqual(["did you mean other.md?", "did you mean ../pics/pond.svg?"]);
});

test("MyST's downloads are published, its equations stay apart, and a version keeps its meaning", async () => {
  const blocks = ["{download}`the script <map.sh>`", fence("{math}", "a = b", "", "c = d"), fence("{deprecated} 2.0")];
  const workspace = new Workspace({ "index.md": `# T\n\n${blocks.join("\n\n")}`, "map.sh": "echo" });
  expect((await workspace.build()).faults).toEqual(["index.md:12:1 unknown-directive"]);
  const html = workspace.html();
  expect(workspace.read(`site/${/href="([^"]*)">the script/.exec(html)[1]}`)).toBe("echo");
  expect(html).toMatch(/<mi>b<\/mi>.*<\/mtr>.*<mi>c<\/mi>/s);
  expect(html).toContain("deprecated 2.0");
});

test("names of emoji are shown as on GitHub, and a heading's id keeps the name", async () => {
  const workspace = new Workspace({
    "README.md": `# Top

## :rocket: Start

:tada::+1: [Go :x:](#rocket-start) :no_such_name: :constructor: \`:tada:\` std::thread::spawn 1:100:2 https://a.example/:key:/b`,
  });
  expect((await workspace.build()).faults).toEqual([]);
  const html = workspace.html();
  expect(html).toMatch(/id="rocket-start"[^>]*>🚀 Start/);
  expect(html.replace(/<[^>]*>/g, "")).toContain(
    "🎉👍 Go ❌ :no_such_name: :constructor: :tada: std::thread::spawn 1:100:2 https://a.example/:key:/b",
  );
});

test("a title's logo and badges are no part of its text, unless it has no words", async () => {
  const image = (alt) => `![${alt}](https://a.example/i.svg)`;
  const workspace = new Workspace({
    "README.md": `# ${image("Logo")} Pond [${image("CI")}](https://a.example/ci)\n\nSee [](a.md).`,
    "a.md": `# Alpha ${image("new")}`,
    "b.md": `# ${image("Only")}`,
  });
  await workspace.build();
  expect(workspace.read("site/a.html")).toContain("<title>Alpha · Pond</title>");
  expect(workspace.read("site/index.html")).toMatch(/alt="Logo".*See <a [^>]*>Alpha<\/a>\./s);
  expect(navOf(workspace).map(([label]) => label)).toEqual(["Alpha", "Only"]);
});

test("chapters after an included README do not belong to its last section, and those after an own heading do", async () => {
  const chapter = (name) => fence(`{=include=} chapters html:into-file=//${name}.html`, `${name}.md`);
  const long = (title) => `## ${title}\n\n${"Some words to fill a page with.\n\n".repeat(1000)}`;
  const workspace = new Workspace({
    "README.md": `# Pond\n\n${long("Use")}${long("Licence")}`,
    "manual.md": `${fence("{include} README.md")}\n${chapter("a")}\n${long("More")}${chapter("b")}`,
    "a.md": "# A",
    "b.md": "# B",
  });
  await workspace.build({ dialect: "github" });
  const outline = (items) => items.map(([label, , children]) => (children ? [label, outline(children)] : label));
  expect(outline(navOf(workspace))).toEqual(["Use", "Licence", "A", ["More", ["B"]]]);
});

test("a <br> parts the words of a page's description", async () => {
  const workspace = new Workspace({ "README.md": "# Pond\n\nDeep<br>water" });
  await workspace.build();
  expect(workspace.read("site/index.html")).toContain('name="description" content="Deep water"');
});

test("a front page takes its title from deep in its HTML, and keeps the id that it had without", async () => {
  const workspace = new Workspace({
    "README.md": '<div align="center"><div><h1>Pond</h1></div><p>Still water</p></div>\n\n# Use\n\n# Help',
  });
  expect((await workspace.build()).faults).toEqual([]);
  const page = workspace.read("site/index.html");
  expect(page).toMatch(/<title>Pond<.*<h1[^>]* id="pond".*id="documentation".*<\/h1>.*Still water/s);
  expect(page).not.toMatch(/<h2[^>]*>Pond/);
});
