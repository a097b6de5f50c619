import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { raw } from "hast-util-raw";
import { defaultSchema } from "hast-util-sanitize";
import createMarkdownIt from "markdown-it";
import { visit } from "unist-util-visit";
import { describe, expect, test } from "vitest";
import { FileOrigin } from "../../../src/core/diagnostics/origin.js";
import { printOwnHast } from "../../../src/core/html/print.js";
import { stringify } from "../../../src/core/html/stringify.js";
import { THEME_STYLE } from "../../../src/core/html/styles.js";
import { FRAGMENT, GITHUB, NIXPKGS, withRawHtml } from "../../../src/core/markdown/dialects.js";
import { parserFor, readMarkdown } from "../../../src/core/markdown/index.js";
import { bareWordsOf, readPlainText } from "../../../src/core/markdown/plain-text.js";
import { lean } from "../../../src/core/markdown/rules/lean.js";
import { CLASSIC_STYLE } from "../../../src/features/nrd/style.js";
import { markdownSoup, missingWords, textOfPieces, treacherousSoup } from "../../support/arbitraries.js";
import { hastOf, htmlOf, read } from "../../support/trees.js";
import { SEEDED } from "../../support/workspace.js";

const WITH_HTML = await withRawHtml(GITHUB);
const cases = readFileSync(new URL("dialect.txt", import.meta.url), "utf8")
  .split(/^=== /m)
  .slice(1);

describe("the dialect", () => {
  for (const text of cases) {
    const [, name, markdown, rest] = /^(.*)\n([\s\S]*?\n)\.\n([\s\S]*)$/.exec(text);
    test(name, () => {
      const { blocks, faults } = read(markdown);
      const places = faults.map(({ code, at }) => {
        const { line, column } = new FileOrigin("", markdown).locate(at);
        return `\n! ${line}:${column} ${code}`;
      });
      expect(htmlOf(blocks) + places.join("")).toBe(rest.trimEnd());
    });
  }
});

describe("for any text", () => {
  test.each([
    ["Nixpkgs", NIXPKGS],
    ["GitHub", WITH_HTML],
    ["description", FRAGMENT],
  ])("every word reaches the page or a diagnostic, in the %s dialect", (_, dialect) => {
    const property = fc.property(treacherousSoup, (soup) => {
      // Words are numbered, and stand where they cannot be a language, a URL, an id or a comment.
      let count = 0;
      const markdown = soup.replaceAll("WORD", () => `x w${count++}w`);
      const { blocks, faults } = read(markdown, dialect);
      const written = htmlOf(blocks);
      const told = written + faults.map(({ message }) => message).join("\n");
      expect(missingWords(told, count)).toEqual([]);
      expect(Math.max(0, ...faults.map(({ at }) => at?.offset ?? 0))).toBeLessThanOrEqual(markdown.length);
      // A formula's source is the escaped value of an attribute.
      expect(written.replace(/ alttext="[^"<]*"/g, "")).not.toMatch(/<script|<[^>]* onerror=|href="javascript/);
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });

  test("the shortcut for plain descriptions gives what the parser gives", () => {
    let taken = 0;
    const pieces = [
      ..."ab1 \n.,-_`():/?!=%$@;",
      "word ",
      "Word",
      "\n\n",
      "`a b`",
      "a_b",
      "(c)",
      "https://a.b/c",
      "1. ",
      " - ",
      "'",
      "it's",
      "*",
      "{option}`a.<b>`",
      "{manpage}`a (1)`",
      "{kbd}`a`",
      "{file}",
      '`"{*--\\`',
      "`<!-- &amp; ]`",
      "`a|b`",
      "<https://a.org/b_c--d>",
      "<https://xn--a.org>",
      "[a b](https://a.org/_b_#c)",
      "[a--b ](#c)",
      "[](#opt-a._b)",
      "[a-b ](http://a.bc)",
    ];
    const property = fc.property(textOfPieces(pieces, 9), (rest) => {
      for (const text of [rest, `A${rest}z`]) {
        const tree = readPlainText(text);
        const value = bareWordsOf(text);
        if (value !== undefined) expect(tree?.children).toMatchObject([{ children: [{ type: "text", value }] }]);
        if (!tree) continue;
        taken++;
        expect({ tree, faults: [] }).toEqual(readMarkdown(text, FRAGMENT));
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 20_000 });
    expect(taken).toBeGreaterThan(5000);
  });

  test.each([
    ["Nixpkgs", NIXPKGS],
    ["GitHub", WITH_HTML],
  ])("the lean parser gives what markdown-it as it comes gives, in the %s dialect", (_, dialect) => {
    const stock = { ...dialect, rules: dialect.rules.filter((rule) => rule !== lean) };
    const pieces = [
      ..."a \n\n\t*_~!:-=`[]\\'\"<>&{}",
      "  \n",
      "--",
      "(c)",
      "...",
      "://",
      "http",
      "www.a.b",
      "http://a.b",
      "(u)",
      "&amp;",
      "> ",
      "\na|b\n-|-\n",
    ];
    const property = fc.property(fc.oneof(markdownSoup, textOfPieces(pieces)), (markdown) => {
      expect(readMarkdown(markdown, dialect)).toEqual(readMarkdown(markdown, stock));
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });

  test("the shortcut for ordinary URLs gives what markdown-it gives", () => {
    const [ours, stock] = [parserFor(FRAGMENT), createMarkdownIt()];
    const starts = fc.constantFrom(
      "https://a.org",
      "http://x-y.b.com/",
      "#",
      "a.html#",
      "https://xn--bcher-kva.de",
      "",
    );
    const property = fc.property(starts, textOfPieces([..."aZ9_./#?=&+~-%:@ ü"], 8), (start, rest) => {
      expect(ours.normalizeLink(start + rest)).toBe(stock.normalizeLink(start + rest));
      expect(ours.normalizeLinkText(start + rest)).toBe(stock.normalizeLinkText(start + rest));
    });
    fc.assert(property, { ...SEEDED, numRuns: 3000 });
  });

  test.each([
    ["theme", THEME_STYLE],
    ["classic", CLASSIC_STYLE],
  ])("our printer gives the page that rehype-stringify gives, in the %s style", (_, style) => {
    const parsed = (value) =>
      JSON.stringify(raw({ type: "root", children: [{ type: "raw", value }] }), (key, inner) =>
        key === "position" ? undefined : inner,
      );
    const attributes = '<td colspan="2" nowrap title="a\'`&" aria-describedby="a b" lang="">\n\n<details open>';
    const property = fc.property(markdownSoup, fc.constantFrom("", `<table><tr>${attributes}\n\n`), (soup, start) => {
      const children = hastOf(read(start + soup, WITH_HTML).blocks, style);
      expect(parsed(printOwnHast(children))).toBe(parsed(stringify({ type: "root", children })));
    });
    fc.assert(property, { ...SEEDED, numRuns: 500 });
  });

  test.each([
    ["Nixpkgs", NIXPKGS],
    ["GitHub", WITH_HTML],
  ])("unist-util-visit reaches every word, and each node has its place, in the %s dialect", (_, dialect) => {
    const property = fc.property(markdownSoup, (soup) => {
      let count = 0;
      const markdown = soup.replaceAll("WORD", () => `x w${count++}w`);
      const lines = markdown.split("\n");
      let words = "";
      visit(read(markdown, dialect).tree, ({ type, value, alt, position: { start, end } }) => {
        words += `${value} ${alt} `;
        // For each node of each run, `expect` would take longer than the parser.
        assert.ok(start.offset <= end.offset, "a node ends before it starts");
        for (const { line, column, offset } of [start, end])
          assert.equal(
            lines.slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, column - 1),
            offset,
          );
        if (type === "text" && dialect === NIXPKGS)
          for (const word of value.match(/w\d+w/g) ?? [])
            expect(markdown.slice(start.offset, end.offset)).toContain(word);
      });
      expect(missingWords(words, count)).toEqual([]);
    });
    fc.assert(property, { ...SEEDED, numRuns: 1000 });
  });
});

test("our printer knows each attribute that the sanitiser lets through", () => {
  for (const name of Object.values(defaultSchema.attributes).flat()) {
    const property = [name].flat()[0];
    const children = [{ type: "element", tagName: "p", properties: { [property]: ["a", "b"] }, children: [] }];
    // To the library, one that is only on or off has no value.
    expect(printOwnHast(children)).toContain(stringify({ type: "root", children }).replace("></p>", ""));
  }
});

test("each node covers the text that it was read from", () => {
  const markdown =
    "## A {#a}\n\n> - *b* **c** ~~d~~\n>   [e](f(g)) `` h `` {var}`i` <https://j.org> www.k.org\n\n::: {.tip}\n```\nl\n```\n:::\n";
  const covered = [];
  visit(read(markdown, GITHUB).tree, ({ type, value, position: { start, end } }) => {
    if (type !== "root" && value?.trim() !== "") covered.push(`${type} ${markdown.slice(start.offset, end.offset)}`);
  });
  const item = "*b* **c** ~~d~~\n>   [e](f(g)) `` h `` {var}`i` <https://j.org> www.k.org";
  expect(covered).toEqual([
    ...[
      "heading ## A {#a}",
      "text A",
      `blockquote > - ${item}`,
      `list - ${item}`,
      `listItem - ${item}`,
      `paragraph ${item}`,
    ],
    ...["emphasis *b*", "text b", "strong **c**", "text c", "delete ~~d~~", "text d", "link [e](f(g))", "text e"],
    ...[
      "inlineCode `` h ``",
      "role {var}`i`",
      "link <https://j.org>",
      "text https://j.org",
      "link www.k.org",
      "text www.k.org",
    ],
    ...["admonition ::: {.tip}\n```\nl\n```\n:::", "code ```\nl\n```"],
  ]);
});

describe("raw HTML", () => {
  const rendered = (markdown) => htmlOf(read(markdown, WITH_HTML).blocks);

  test("may hold Markdown", () => {
    expect(rendered("<details><summary>S</summary>\n\n**b**\n\n</details>")).toBe(
      "<details><summary>S</summary>\n<p><strong>b</strong></p></details>",
    );
  });

  test("loses its handlers and script URLs, and shows forbidden tags as text", () => {
    const html = rendered(
      'a <img src="x.png" width="2" onerror="y"> <a href="javascript:y">b</a> <script>c</script> <name>',
    );
    expect(html).toBe('<p>a <img width="2" src="x.png" alt=""/> b &lt;script&gt;c&lt;/script&gt; &lt;name&gt;</p>');
  });
});

test.each([
  ["quotes", "> "],
  ["lists", "- "],
  ["divs", "::: {#a}\n"],
  ["emphasis", "*a **b "],
])("%s that nest too deeply are refused, and kept", (kind, opener) => {
  const { blocks, faults } = read(`${opener.repeat(400)}ending${kind === "emphasis" ? " b** a*".repeat(400) : ""}`);
  expect(faults.map(({ code }) => code)).toContain("nesting-too-deep");
  expect(htmlOf(blocks)).toContain("ending");
});

test.each(["<div>", "<li><td><dd>"])("HTML that nests too deeply, as %s, is refused and kept", (tags) => {
  const { blocks, faults } = read(`${tags.repeat(5000)}ending`, WITH_HTML);
  expect(faults.map(({ code }) => code)).toEqual(["nesting-too-deep"]);
  expect(htmlOf(blocks)).toContain("ending");
});
