import { readFileSync } from "node:fs";
import fc from "fast-check";
import createMarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { FileOrigin } from "../../../src/diagnostics/origin.js";
import { readMarkdown } from "../../../src/read/markdown/index.js";
import { parserFor } from "../../../src/read/markdown/parser.js";
import { readPlainText } from "../../../src/read/markdown/plain-text.js";
import { rawHtml } from "../../../src/read/markdown/raw-html.js";
import { writeHtml, writeThroughHast } from "../../../src/write/html/index.js";
import { markdownSoup, textOfPieces } from "../../support/arbitraries.js";
import { SEEDED } from "../../support/workspace.js";

const context = { style: "theme", level: 0, hrefOf: ({ id }) => `#${id}` };
const cases = readFileSync(new URL("dialect.txt", import.meta.url), "utf8")
  .split(/^=== /m)
  .slice(1);

describe("the dialect", () => {
  for (const text of cases) {
    const [, name, markdown, rest] = /^(.*)\n([\s\S]*?\n)\.\n([\s\S]*)$/.exec(text);
    test(name, () => {
      const { blocks, faults } = readMarkdown(markdown, { isFile: true });
      const places = faults.map(({ code, at }) => {
        const { line, column } = new FileOrigin("", markdown).locate(at);
        return `\n! ${line}:${column} ${code}`;
      });
      expect(writeHtml(blocks, context) + places.join("")).toBe(rest.trimEnd());
    });
  }
});

describe("for any text", () => {
  test.each([
    ["text", undefined],
    ["sanitised", rawHtml],
  ])("no word is lost, with raw HTML as %s", (_, html) => {
    const property = fc.property(markdownSoup, (soup) => {
      // Words are numbered, and stand where they cannot be a language, a URL, an id or a comment.
      let count = 0;
      const markdown = soup.replaceAll("WORD", () => `x w${count++}w`);
      const { blocks, faults } = readMarkdown(markdown, { isFile: true }, html);
      const written = writeHtml(blocks, context);
      for (let word = 0; word < count; word++) expect(written).toContain(`w${word}w`);
      for (const { at } of faults) expect(at?.offset ?? 0).toBeLessThanOrEqual(markdown.length);
      expect(written).not.toMatch(/<script|<[^>]* onerror=|href="javascript/);
    });
    fc.assert(property, { ...SEEDED, numRuns: 3000 });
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
      "*",
    ];
    const property = fc.property(textOfPieces(pieces, 9), (rest) => {
      for (const text of [rest, `A${rest}z`]) {
        const blocks = readPlainText(text);
        if (!blocks) continue;
        taken++;
        expect({ blocks, faults: [] }).toEqual(readMarkdown(text));
      }
    });
    fc.assert(property, { ...SEEDED, numRuns: 20_000 });
    expect(taken).toBeGreaterThan(5000);
  });

  test("the shortcut for ordinary URLs gives what markdown-it gives", () => {
    const [ours, stock] = [parserFor({}), createMarkdownIt()];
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

  test.each(["theme", "classic"])(
    "the shortcut for ordinary paragraphs gives what hast gives, in the %s style",
    (style) => {
      const property = fc.property(markdownSoup, (markdown) => {
        const { blocks } = readMarkdown(markdown);
        expect(writeHtml(blocks, { ...context, style })).toBe(writeThroughHast(blocks, { ...context, style }));
      });
      fc.assert(property, { ...SEEDED, numRuns: 1000 });
    },
  );
});

describe("raw HTML", () => {
  const rendered = (markdown) => writeHtml(readMarkdown(markdown, { isGithub: true }, rawHtml).blocks, context);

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
  const { blocks, faults } = readMarkdown(
    `${opener.repeat(400)}ending${kind === "emphasis" ? " b** a*".repeat(400) : ""}`,
  );
  expect(faults.map(({ code }) => code)).toContain("nesting-too-deep");
  expect(writeHtml(blocks, context)).toContain("ending");
});

test.each(["<div>", "<li><td><dd>"])("HTML that nests too deeply, as %s, is refused and kept", (tags) => {
  const { blocks, faults } = readMarkdown(`${tags.repeat(5000)}ending`, {}, rawHtml);
  expect(faults.map(({ code }) => code)).toEqual(["nesting-too-deep"]);
  expect(writeHtml(blocks, context)).toContain("ending");
});
