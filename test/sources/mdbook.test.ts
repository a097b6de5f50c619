import fc from "fast-check";
import { expect, test } from "vitest";
import { FileOrigin } from "../../src/core/diagnostics/origin.js";
import { readMarkdown } from "../../src/core/markdown/index.js";
import { MDBOOK_MARKDOWN } from "../../src/features/mdbook/dialect.js";
import { select } from "../../src/features/mdbook/directives.js";
import { readSummary } from "../../src/features/mdbook/summary.js";
import { textOfPieces } from "../support/arbitraries.js";
import { fence, include, SEEDED, startPreview, until, Workspace } from "../support/workspace.js";

/** A book whose summary lists these chapters. */
const mdBook = (chapters, toml = "", more = {}) =>
  new Workspace({
    "book.toml": toml,
    "src/SUMMARY.md": Object.keys(chapters)
      .map((name) => `- [Label](${name})\n`)
      .join(""),
    ...Object.fromEntries(Object.entries(chapters).map(([name, text]) => [`src/${name}`, text])),
    ...more,
  });

async function built(workspace, options = {}, source = ".") {
  expect((await workspace.build(options, source)).faults).toEqual([]);
  return workspace;
}

const mainOf = (workspace, page) => /<main.*<\/main>/s.exec(workspace.read(`site/${page}`))[0];
const textOf = (workspace, page) => mainOf(workspace, page).replace(/<[^>]*>/g, "");
const idsOf = (workspace, page) =>
  workspace
    .json("site/anchors.json")
    .anchors.flatMap((one) => (one.page === page && one.kind !== "former" ? one.id : []));
const destinationOf = (workspace, page) => /<a href="([^"]*)"/.exec(workspace.read(`site/${page}`))[1];
const summaryOf = (text) => readSummary(readMarkdown(text, MDBOOK_MARKDOWN).tree.children);

test("the summary gives the outline, the labels and the paths", async () => {
  const summary = [
    "\ufeff<!-- A comment. -->",
    "# Contents",
    "[Start](./README.md)",
    "# Digging",
    "- [The *spade*](tools/README.md)",
    "  - [Later]()",
    "    - [Mud](wet%20soil/Mud.md)",
    "",
    "---",
    "[Thanks](thanks.md)",
  ];
  const chapters = {
    "README.md": "# Hello",
    "tools/README.md": "# T",
    "wet soil/Mud.md": "Brown.",
    "thanks.md": "# X",
  };
  const workspace = await built(mdBook(chapters, "", { "src/SUMMARY.md": summary.join("\r\n"), "src/no.md": "# No" }));
  expect(workspace.read("site/assets/data/nav-split.js")).toContain(
    JSON.stringify([
      ["Digging", "", [["The spade", "tools/index.html", [["Later", "", [["Mud", "wet%20soil/Mud.html"]]]]]], 1],
      ["Thanks", "thanks.html"],
    ]),
  );
  expect(textOf(workspace, "index.html")).toContain("Hello");
  expect(textOf(workspace, "wet soil/Mud.html")).toMatch(/Mud\s*Brown\./);
  expect(workspace.has("site/no.html") || workspace.has("site/no.md")).toBe(false);
});

test("a summary's faults are reported on their lines", async () => {
  const summary = "- [A](a.md)\n- [A](a.md)\n- [B](../b.md)\n- [C](c.md)\n- Words\n- [D](https://example.org/)\n";
  expect((await mdBook({ "a.md": "# A" }, "", { "src/SUMMARY.md": summary }).check()).faults.sort()).toEqual([
    "src/SUMMARY.md:2:3 invalid-page-name",
    "src/SUMMARY.md:3:3 invalid-nav",
    "src/SUMMARY.md:4:3 missing-file",
    "src/SUMMARY.md:5:3 skipped-source",
    "src/SUMMARY.md:6:3 invalid-nav",
  ]);
});

test("any nesting of a summary is read back", () => {
  const depths = (entries, depth = 0) => entries.flatMap(({ children }) => [depth, ...depths(children, depth + 1)]);
  const property = fc.property(fc.array(fc.nat(4), { maxLength: 12 }), (wishes) => {
    const written = [];
    for (const wish of wishes) written.push(Math.min(wish, (written.at(-1) ?? -1) + 1));
    const { entries, faults } = summaryOf(written.map((depth) => `${"  ".repeat(depth)}- [A](a.md)\n`).join(""));
    expect([depths(entries), faults]).toEqual([written, []]);
  });
  fc.assert(property, SEEDED);
});

test("no link of a summary is lost in silence", () => {
  const count = (entries) => entries.reduce((sum, { path, children }) => sum + (path ? 1 : 0) + count(children), 0);
  const pieces = ["\n- ", "\n  - ", "\n\n", "[A](a.md)", "[B]()", "\n\n# Part\n", "\n---\n", "> ", "x", "*"];
  const property = fc.property(textOfPieces(pieces), (text) => {
    const { entries, faults } = summaryOf(text);
    if (faults.length === 0) expect(count(entries)).toBe(text.split("a.md").length - 1);
  });
  fc.assert(property, SEEDED);
});

test("headings, terms and notes have mdBook's ids", async () => {
  const lines = [
    "Words.",
    "## Label",
    "## Label",
    "## label-1",
    "## A  b -- it's",
    "## `x <y>` & <b>É</b> 池 a.b_c ²",
    "## Own {#a:b}",
    "<h2>Deep</h2>",
    "> ## Deep",
    "Silt layer\n: Soft.[^n]",
    "[^n]: Very.",
  ];
  const workspace = await built(mdBook({ "a.md": lines.join("\n\n"), "b.md": "# Label\n\n## Own {#a:b}" }));
  const expected = ["label", "label-1", "label-1-1", "a--b--its", "x-y--é-池-ab_c-²", "a:b", "deep", "silt-layer"];
  expect(idsOf(workspace, "a.html")).toEqual(expect.arrayContaining([...expected, "fr-n-1", "footnote-n"]));
  expect(mainOf(workspace, "a.html")).toMatch(/<h2[^>]* id="label">/);
  expect(mainOf(workspace, "a.html")).toMatch(/<blockquote>\s*<h\d[^>]* id="deep"/);
  expect(idsOf(workspace, "b.html").sort()).toEqual(["a:b", "label"]);
});

test("a heading's classes, and an id that is there twice, are only warnings", async () => {
  const workspace = mdBook({ "a.md": "# A {.wide}\n## B {#b}\n## C {#b}" });
  expect(await workspace.build()).toMatchObject({
    ok: true,
    faults: ["src/a.md:1:5 unknown-class", "src/a.md:3:1 duplicate-id"],
  });
  expect(idsOf(workspace, "a.html")).toContain("a");
});

test.each([
  ["{{#include l.txt:2}}", "two"],
  ["{{ #include l.txt::2 }}", "one\ntwo"],
  ["{{#include l.txt:6:}}", "# ANCHOR: open\nseven"],
  ["{{#include l.txt:part}}", "four"],
  ["{{#rustdoc_include l.txt:open}}", "seven"],
  ["({{#include sub/n.txt}})", "(one)"],
  ["\\{{#include l.txt}} {{#other x}}", "{{#include l.txt}} {{#other x}}"],
])("%s is replaced in a listing", async (written, shown) => {
  const more = {
    "src/l.txt": "one\ntwo\n# ANCHOR: part\nfour\n# ANCHOR_END: part\n# ANCHOR: open\nseven\n",
    "src/sub/n.txt": "{{#include ../l.txt:1}}\n",
  };
  const workspace = await built(mdBook({ "a.md": fence("text", written) }, "", more));
  expect(/<code[^>]*>(.*)<\/code>/s.exec(mainOf(workspace, "a.html"))[1].trim()).toBe(shown);
});

test("a range selects the lines that it names, or is refused", () => {
  const property = fc.property(fc.nat(9), fc.nat(12), fc.nat(12), (count, from, to) => {
    const numbers = Array.from({ length: count }, (_, index) => index + 1);
    const wanted = numbers.filter((number) => number >= from && number <= to);
    const selected = select(new FileOrigin("/l.txt", numbers.join("\n")), `${from}:${to}`);
    if (wanted.length === 0) expect(selected).toHaveProperty("hint");
    else expect(selected.map(({ text }) => Number(text))).toEqual(wanted);
  });
  fc.assert(property, SEEDED);
});

test("faults of includes are reported in the file that has them", async () => {
  const chapter = "{{#include p.txt}}\n\n{{#include p.txt:nope}}\n\n{{#include gone.txt}}\n\n{{#include a.md}}";
  expect((await mdBook({ "a.md": chapter }, "", { "src/p.txt": "\n[x](x.md)" }).check()).faults).toEqual([
    "src/a.md:3:1 invalid-include",
    "src/a.md:5:1 missing-file",
    "src/a.md:7:1 include-cycle",
    "src/p.txt:2:1 dead-link",
  ]);
});

test("hidden lines are left out, a playground is a listing, and a title names the page", async () => {
  const chapter = `{{#title Mud}}\n# A\n\n{{#playground p.rs}}\n${fence("nix", "~hidden", "shown")}`;
  const more = { "src/p.rs": "# hidden\n## two\n#[test]\n" };
  const workspace = await built(mdBook({ "a.md": chapter }, '[output.html.code.hidelines]\nnix = "~"', more));
  expect(textOf(workspace, "a.html")).toMatch(/A\s*# two\n#\[test\]\s*shown/);
  expect(workspace.read("site/a.html")).toContain("<title>Mud</title>");
});

test.each([
  ["", "“a” – b… (c) (x)"],
  ["smart-punctuation = false", '"a" -- b... (c) (x)'],
  ["mathjax-support = true", "“a” – b… (c) x"],
])("punctuation and maths, with %j", async (key, shown) => {
  const workspace = await built(mdBook({ "a.md": '"a" -- b... (c) \\\\(x\\\\)' }, `[output.html]\n${key}`));
  expect(textOf(workspace, "a.html").replaceAll("\\", "").replaceAll("&quot;", '"')).toContain(shown);
});

test("links name either extension, and other files keep their paths", async () => {
  const links = "[1](../g/index.md) [2](index.html#g) [3](/g/README.md) [4](/pond/g/d.txt) ![5](i.png)";
  const more = { "src/g/d.txt": "Data.", "src/g/i.png": "x", "src/.env": "x" };
  const toml = '[output.html]\nsite-url = "/pond/"\ncname = "pond.example"';
  const workspace = await built(mdBook({ "g/README.md": "# G", "g/a.md": links }, toml, more));
  const urls = [...mainOf(workspace, "g/a.html").matchAll(/(?:href|src)="([^"#]+)[^>]*(?:>\d|alt="5)/g)];
  expect(urls.map(([, url]) => url.replace("../g/", ""))).toEqual([...Array(3).fill("index.html"), "d.txt", "i.png"]);
  expect([workspace.read("site/g/d.txt"), workspace.read("site/CNAME")]).toEqual(["Data.", "pond.example\n"]);
  expect(workspace.has("site/.env") || workspace.has("site/media")).toBe(false);
  expect(workspace.read("site/_redirects")).toContain("/pond/print.html /pond/index.html 301");
});

test("redirects lead to pages, to anchors and out of the site", async () => {
  const toml = `[output.html.redirect]
"/old/a.html" = "../g/a.html#two"
"older.html" = "old/a.html"
"/dir/" = "/g/a.html"
"/out.html" = "https://example.org/x"
"/g/a.html#gone" = "a.html#two"`;
  const workspace = await built(mdBook({ "g/a.md": "# A\n## Two\n[x](../older.html) [y](../out.html)" }, toml));
  expect(
    ["old/a.html", "older.html", "dir/index.html", "out.html"].map((page) => destinationOf(workspace, page)),
  ).toEqual(["../g/a.html#two", "g/a.html#two", "../g/a.html", "https://example.org/x"]);
  expect(workspace.read("site/assets/data/ids-0.js")).toContain('["gone","g/a.html","g/a.html","two"]');
});

test("a redirect that cannot be honoured is reported on its line", async () => {
  const toml = `[output.html.redirect]
"/b.html" = "nowhere.html"
"/a.html" = "index.html"
"/../c.html" = "a.html"
"/d.html" = "javascript:x"
"/e.html" = "e.html"`;
  expect((await mdBook({ "a.md": "# A" }, toml).check()).faults).toEqual([
    "book.toml:2:2 dead-link",
    "book.toml:3:2 redirect-invalid",
    "book.toml:4:2 redirect-invalid",
    "book.toml:5:2 redirect-invalid",
    "book.toml:6:2 dead-link",
  ]);
});

test("print.html forwards with its anchors, and the book gets no address that it never had", async () => {
  const workspace = await built(mdBook({ "a.md": "# Use", "g/b.md": "# Use" }));
  expect(Object.keys(workspace.pages())).toEqual([
    "404.html",
    "a.html",
    "g/b.html",
    "index.html",
    "print.html",
    "toc.html",
  ]);
  expect(workspace.read("site/assets/data/ids-0.js")).toContain('["use-1","print.html","g/b.html","use"]');
});

test("--against mdBook's output misses a heading, and nothing of its theme", async () => {
  const page = (ids) => `<nav id="mdbook-sidebar"></nav><main>${ids.map((id) => `<h2 id="${id}"></h2>`)}</main>`;
  const more = { "book/a.html": page(["a", "lost"]), "book/print.html": page(["x-1"]), "book/toc.html": page([]) };
  const workspace = mdBook({ "a.md": "# A" }, "", more);
  const { diagnostics } = await workspace.check({ against: workspace.path("book") });
  expect(diagnostics.map(({ message }) => message)).toEqual(["a.html#lost was published, and leads nowhere now"]);
});

const SETTINGS = `[book]
title = "Pond"
language = "de"
[output.html]
additional-css = ["css/own.css"]
git-repository-url = "https://example.org/pond"
edit-url-template = "https://example.org/edit/main/{path}"`;

test("book.toml gives settings, from either folder, and docbuild's own win", async () => {
  const workspace = await built(mdBook({ "a.md": "# A" }, SETTINGS, { "css/own.css": "" }));
  for (const part of ["A · Pond", 'lang="de"', 'href="own.css"', 'org/pond"', "edit/main/src/a.md"])
    expect(workspace.read("site/a.html")).toContain(part);
  await built(workspace, { output: "other" }, "src");
  expect(workspace.pages("other")).toEqual(workspace.pages());
  workspace.write({ "docbuild.json": { title: "Lake" } });
  await built(workspace, { language: "fr" });
  expect(workspace.read("site/a.html")).toMatch(/lang="fr".*A · Lake/s);
});

test.each([
  ["[book]\ntitle = Pond", "book.toml:2:9 invalid-config"],
  ["[book]\ntitle = 3", "book.toml:2:1 invalid-config"],
  ['# titel = ""\n[book]\ntitel = "A"', "book.toml:3:1 unsupported-setting"],
  ["[output.epub]", "book.toml:1:9 unsupported-setting"],
  ['[book]\nsrc = "other"', "book.toml:1:1 no-source"],
])("book.toml: %j", async (toml, fault) => {
  expect((await mdBook({ "a.md": "# A" }, toml).check()).faults).toEqual([fault]);
});

test("templates are read in place of missing files, and another tool's redirects.json is not", async () => {
  const workspace = new Workspace({
    "book.toml.in": '[book]\ntitle = "Pond @v@"',
    "redirects.json": { "a.html": { old: "a.html" } },
    "src/SUMMARY.md.in": "- [A](a.md)",
    "src/a.md.in": "# A @v@",
  });
  expect((await workspace.build({ define: { v: "2" } })).faults).toEqual(["book.toml.in:1:1 unsupported-setting"]);
  expect(workspace.read("site/a.html")).toContain("<title>A 2 · Pond 2</title>");
});

test("a SUMMARY.md alone makes an mdBook, unless there is a root file", async () => {
  const files = { "SUMMARY.md": "- [A](g/a.md)", "g/a.md": "# A" };
  expect((await built(new Workspace(files))).has("site/g/a.html")).toBe(true);
  expect(
    (await built(new Workspace({ ...files, "manual.md": `# M {#m}\n\n${include("chapters", "g/a.md")}` }))).has(
      "site/g/a.html",
    ),
  ).toBe(false);
});

test("--confine holds for includes, and for a book.toml above the folder", async () => {
  const workspace = mdBook({ "a.md": "{{#include ../out.txt}}" }, "[output.epub]", { "out.txt": "Out." });
  const { faults } = await workspace.check({ confine: workspace.path("src") }, "src");
  expect(faults).toEqual(["src/a.md:1:1 outside-confinement"]);
});

test("a preview follows book.toml, the summary and included files", async () => {
  const workspace = mdBook({ "a.md": "# A\n\n{{#include ../p.txt}}" }, "", { "p.txt": "Mud.", "src/b.md": "# Reed" });
  const { url } = await startPreview(workspace);
  const shows = (page, words) => until(async () => (await (await fetch(url + page)).text()).includes(words));
  await shows("a.html", "Mud.");
  workspace.write({ "p.txt": "Silt -- sand." });
  await shows("a.html", "Silt – sand.");
  workspace.write({ "book.toml": "[output.html]\nsmart-punctuation = false" });
  await shows("a.html", "Silt -- sand.");
  workspace.write({ "src/SUMMARY.md": "- [B](b.md)" });
  await shows("b.html", "Reed");
});

test("a chapter's address has its accents as the summary has them", async () => {
  const workspace = await built(mdBook({ "cafe\u0301.md": "# C" }, "", { "src/SUMMARY.md": "- [C](caf\u00e9.md)" }));
  expect(Object.keys(workspace.pages())).toContain("caf\u00e9.html");
});

test("mdBook's warning and hidden classes hold, and HTML that is not rendered is reported", async () => {
  const html = [
    '<div class="warning wide"><b>Mind</b> the <i>gap</i>.</div>',
    '<div class="hidden">For editors.</div>',
    "<!-- <svg > -->",
    '<video src="v.mp4"></video>',
  ];
  const workspace = mdBook({ "a.md": `# A\n\n${html.join("\n\n")}` });
  expect((await workspace.build()).faults).toEqual(["src/a.md:9:1 unknown-directive"]);
  expect(workspace.html()).toMatch(/class="warning".*Warning.*<p><b>Mind<\/b> the <i>gap<\/i>\.<\/p>/s);
  expect(workspace.html()).not.toContain("For editors");
});

test("a link as a part's title is said to add no chapter", async () => {
  const workspace = mdBook({ "a.md": "# A" }, "", { "src/SUMMARY.md": "# S\n\n# [Part](b.md)\n\n- [A](a.md)\n" });
  const { diagnostics } = await workspace.check();
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining("cannot be a link")]);
});

test("the repository's README stands in for the book's own, if that is missing", async () => {
  const workspace = new Workspace({
    "README.md": "# Pond\n\nSee [how](docs/src/use.md).",
    "docs/book.toml": "",
    "docs/src/SUMMARY.md": "[Start](README.md)\n- [Use](use.md)",
    "docs/src/use.md": "# Use\n\n[Back](README.md)",
  });
  workspace.shell("git init -q");
  await built(workspace, {}, "docs");
  expect(mainOf(workspace, "index.html")).toMatch(/Pond.*<a href="use.html[^"]*">how/s);
  expect(mainOf(workspace, "use.html")).toMatch(/<a href="index.html[^"]*">Back/);
});
