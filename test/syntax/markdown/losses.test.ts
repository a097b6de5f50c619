import { describe, expect, test } from "vitest";
import { highlight } from "../../../src/core/html/highlight/index.js";
import { FRAGMENT, GITHUB, NIXPKGS, withRawHtml } from "../../../src/core/markdown/dialects.js";
import { readMarkdown } from "../../../src/core/markdown/index.js";
import { htmlOf, read } from "../../support/trees.js";
import { book, fence, include, optionsJson, Workspace } from "../../support/workspace.js";

const WITH_HTML = await withRawHtml(GITHUB);
const SVG = '<svg xmlns="http://www.w3.org/2000/svg"/>';

const shown = (markdown, dialect) => htmlOf(read(markdown, dialect).blocks).replace(/^<p>|<\/p>$/g, "");
const faultsOf = (markdown, dialect) =>
  read(markdown, dialect).faults.map(({ code, at }) => `${code} ${markdown.slice(at.offset, at.offset + at.length)}`);
const link = (url) => `<a href="${url}">${url}</a>`;

describe("bare URLs", () => {
  test.each([
    ["At https://a.org/x--y...z.", `At ${link("https://a.org/x--y...z")}.`],
    ["(https://a.org/f(c)), so", `(${link("https://a.org/f(c)")}), so`],
    ['"http://localhost:80/_a_"', `“${link("http://localhost:80/_a")}_”`],
    ["**https://a.org**s", `<strong>${link("https://a.org")}</strong>s`],
    ["[https://a.org](#b)", '<a href="#b">https://a.org</a>'],
    ["git+https://a.org and http://host:port/a--b", "git+https://a.org and http://host:port/a--b"],
  ])("in a description: %s", (markdown, html) => expect(shown(markdown, FRAGMENT)).toBe(html));

  test("in a chapter, one stays text but keeps its dashes", () => {
    expect(shown("https://a.org/b--c -- d", NIXPKGS)).toBe("https://a.org/b--c – d");
  });

  test("one that starts with www. keeps its own brackets", () => {
    expect(shown("(www.a.org/f(b))", GITHUB)).toBe('(<a href="http://www.a.org/f(b)">www.a.org/f(b)</a>)');
  });
});

test.each([
  ["~old~ and ~~older~~", "<del>old</del> and <del>older</del>"],
  ["~/a:~/b, ~5 or ~6, ~a~~", "~/a:~/b, ~5 or ~6, ~a~~"],
  ["mv <source> <input file> <label>", "mv &lt;source&gt; &lt;input file&gt; &lt;label&gt;"],
  ["<b>a</b><br>at <time>", "<b>a</b><br/>at &lt;time&gt;"],
  ["<div>\n<!-- open\n<img alt", "<div>\n&lt;!-- open\n&lt;img alt</div>"],
  ["![a](a.png#gh-dark-mode-only)", '<img class="dark-only" src="a.png#gh-dark-mode-only" alt="a"/>'],
  ['a <img src="b#gh-light-mode-only">', 'a <img class="light-only" src="b#gh-light-mode-only" alt=""/>'],
])("as on GitHub: %s", (markdown, html) => expect(shown(markdown, WITH_HTML)).toBe(html));

test("a language ends where another tool's flags begin", () => {
  expect(read(fence("rust,no_run", "1")).blocks).toMatchObject([{ lang: "rust", meta: "no_run" }]);
  expect(highlight("true", "nix:flake.nix")).toEqual([{ text: "true", kind: "constant" }]);
  for (const lang of ["%", "a%2f", "../x"]) expect(highlight("true", lang)).toEqual([{ text: "true" }]);
});

test("a note is found in any letter case, a missing one is reported, and a pattern is neither", () => {
  const markdown = "a[^One] b[^two] [^a-z] [^/] [^ab]+ \\[^c] `[^d]`\n\n[^one]: Note.";
  expect(faultsOf(markdown)).toEqual(["undefined-footnote [^two]"]);
  expect(shown(markdown)).toContain('a<sup class="footnote">[1]</sup> b[^two]');
});

describe("another tool's syntax", () => {
  test.each([
    '!!! tip "A"',
    "??? info",
    '=== "Linux"',
    '--8<-- "a.md"',
    "{{#include a.rs}}",
    "{{< tabs >}}",
    "{% include a.html %}",
    "{: .wide}",
    ".. note:: A",
    "[TOC]",
  ])("%s is named, except in code", (line) => {
    expect(faultsOf(`- Text\n  ${line}\n\n${fence("", line)}`)).toEqual([`unknown-directive ${line}`]);
  });

  test("is not seen in prose", () => {
    expect(faultsOf("!!! do not do this\n??? what now\n... and so: on\nUse {% raw %} here")).toEqual([]);
  });
});

describe("a directive's options", () => {
  test.each([
    ":name: 'it'\n:caption: >-\n  Two\n  lines",
    '---\nname: "it"\ncaption: Two\n  lines\n---',
    ":name: it\n:caption: |\n:  Two\n:  lines",
  ])("are YAML: %j", (options) => {
    expect(read(fence("{code-block}", options, "", "  x")).blocks).toMatchObject([
      { id: "it" },
      { children: [{ children: [{ value: "Two lines" }] }, { value: "  x" }] },
    ]);
  });

  test("are reported if their words are not shown", () => {
    expect(faultsOf(fence("{note}", ":caption: Lost", "Text."))).toEqual(["unknown-directive :caption: Lost"]);
  });

  test("in a description, a known directive is one, and another word is a language", () => {
    const markdown = fence("{tip}", ":name: a") + fence("{nix}", "1") + fence("{toctree}", "page");
    expect(read(markdown, FRAGMENT).blocks).toMatchObject([{ id: "a" }, { lang: "nix" }, { value: "page" }]);
    expect(faultsOf(markdown, FRAGMENT)).toEqual(["unknown-directive ```{toctree}"]);
  });

  test("a figure's first paragraph is its caption", () => {
    expect(shown(fence("{figure} a.png", "Caption.", "", "Legend."))).toMatch(
      /Figure\. Caption\.<\/figcaption>.*<img.*<p>Legend\.<\/p>/,
    );
  });
});

describe("a small text that stands for a huge page is refused", () => {
  test.each(["[a] ", "![a] "])("with a long URL in each %s", (use) => {
    const { blocks, faults } = read(`${use.repeat(500)}end\n\n[a]: /${"x".repeat(2000)}`);
    expect(faults.map(({ code }) => code)).toEqual(["limit-exceeded"]);
    expect(htmlOf(blocks).length).toBeLessThan(250_000);
    expect(htmlOf(blocks)).toMatch(/a(<\/span>)? end/);
  });

  test("with short rows in a wide table", () => {
    const table = (size) => `${"|h".repeat(size)}\n${"|-".repeat(size)}\n${"x\n".repeat(size)}\n`;
    const { blocks, faults } = read(table(20) + table(50) + table(2));
    expect(faults.map(({ code }) => code)).toEqual(["limit-exceeded"]);
    expect(blocks.map(({ type }) => type)).toEqual(["table", "paragraph", "paragraph"]);
  });

  test("with more markup than the book has left", () => {
    const [markdown, budget] = ["*a* `b`\n\n".repeat(10), { left: 100 }];
    expect(readMarkdown(markdown, NIXPKGS, budget).faults).toEqual([]);
    const { tree, faults } = readMarkdown(`# T\n${markdown}`, NIXPKGS, budget);
    expect(faults).toMatchObject([{ code: "limit-exceeded", hint: "split the book into several" }]);
    expect(tree.children).toMatchObject([{ type: "heading" }, { type: "code", value: markdown }]);
  });
});

describe("in a site", () => {
  const built = async (files, options) => {
    const workspace = new Workspace(files);
    const { faults } = await workspace.build(options);
    return { workspace, faults, html: workspace.has("site") ? workspace.html() : "" };
  };

  test("slugs are GitHub's", async () => {
    const { faults, html } = await built({
      "README.md": "# T\n\n[a](#get-) [c](#x--y-1)\n\n## Get ![CI](https://a.org/c.svg)\n\n## X  Y\n\n## X & Y\n",
    });
    expect(faults).toEqual([]);
    expect(html.match(/(?<= id=")[gx][^"]*/g)).toEqual(["get-", "x--y", "x--y-1"]);
    expect(html).toContain('<a href="#get-">a</a> <a href="#x--y-1">c</a>');
  });

  test("a slug is made before typography, wherever the heading stands", async () => {
    const long = "w".repeat(200);
    const { html } = await built(book({ "a.md": `# A {#a}\n\n## ${long} -- b\n\n> ## c--d (c)\n` }));
    expect(html).toContain(`id="${long}----b"`);
    expect(html).toContain('id="c--d-c"');
  });

  test("only images are published as images", async () => {
    const { workspace, faults } = await built({
      "README.md": "# T\n\n![](key.pem)\n![](shot)\n",
      "key.pem": "secret",
      shot: "GIF89a",
    });
    expect(faults).toEqual(["README.md:3:1 not-an-image"]);
    expect(Object.values(workspace.snapshot("site/media"))).toEqual(["GIF89a"]);
  });

  test("a picture's sources are copied, and one without its file is left out", async () => {
    const sources =
      '<source media="print" srcset="a.svg, a.svg 2x, https://a.org/b,c.svg 3x">\n<source srcset="gone.svg">';
    const { faults, html } = await built({
      "README.md": `# T\n\n<picture>\n${sources}\n<img src="a.svg">\n</picture>\n`,
      "a.svg": SVG,
    });
    expect(faults).toEqual(["README.md:5:17 missing-image"]);
    expect(html.replace(/media\/\w{64}/g, "copy").match(/<source[^>]*>/g)).toEqual([
      '<source media="print" srcset="copy.svg, copy.svg 2x, https://a.org/b,c.svg 3x"/>',
    ]);
  });

  test("MyST's links name labels in any letter case, and files", async () => {
    const { faults, html } = await built({
      "index.md": "# T\n\n{ref}`the-END` <project:b.md> <path:a.txt> [b](path:b.md)\n<path:gone.txt>\n",
      "b.md": "# Bee\n\n(The-End)=\n## End\n",
      "a.txt": "a",
    });
    expect(faults).toEqual(["index.md:4:1 dead-link"]);
    expect(html).toMatch(/#The-End">End<\/a> <a [^>]*"b.html[^>]*>Bee<\/a> <a href="media\/\w+\/a.txt">a.txt</);
    expect(html).toMatch(/<a href="media\/\w+\/b.md">b</);
  });

  test("the shell's id gives way to a heading's", async () => {
    const { workspace } = await built({ "README.md": "# Docbuild content\n" });
    expect(workspace.read("site/index.html").match(/(?<=id="|"skip" href="#)docbuild-content[^"]*/g)).toEqual([
      "docbuild-content-1",
      "docbuild-content-1",
      "docbuild-content",
    ]);
  });

  test("a list's id gives way to a heading's, with a warning if that stands elsewhere", async () => {
    const list = (prefix) => include("options", "list-id: a", `id-prefix: ${prefix}`, "source: o.json");
    const { faults, html } = await built({
      ...book({ "a.md": `# A {#a}\n\n${list("a-")}`, "b.md": `# B {#b}\n\n${list("b-")}` }),
      "o.json": optionsJson({ x: {} }),
    });
    expect(faults).toEqual(["b.md:3:1 duplicate-id"]);
    expect(html.match(/ id="a"/g)).toHaveLength(1);
  });

  test("an option's role leads to the nearest list", async () => {
    const chapter = (name) =>
      `# C {#${name}}\n\n## Use {#${name}-use}\n\n{option}\`x\`\n\n## All {#${name}-all}\n\n${include("options", `id-prefix: ${name}-`, "source: o.json")}`;
    const { html } = await built({
      ...book({ "a.md": chapter("a"), "b.md": chapter("b") }),
      "o.json": optionsJson({ x: {} }),
    });
    expect(html.match(/(?<=<p><a href="[^"#]*#)[^"]+/g)).toEqual(["a-x", "b-x"]);
  });
});
