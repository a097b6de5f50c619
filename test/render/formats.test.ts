import fc from "fast-check";
import createMarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { element, plain } from "../../src/core/html/hast.js";
import { printXhtml } from "../../src/core/html/xml.js";
import { inlineCode, paragraph, text } from "../../src/core/model/nodes.js";
import { AS_WRITTEN } from "../../src/core/model/resolution.js";
import { lineOf } from "../../src/core/model/text.js";
import { AsciidocWriter } from "../../src/writers/asciidoc/writer.js";
import { ManWriter } from "../../src/writers/man/writer.js";
import { writeOrdinary } from "../../src/writers/markdown/ordinary.js";
import { writeMarkdown } from "../../src/writers/markdown/write.js";
import { markdownSoup, missingWords, textOfPieces } from "../support/arbitraries.js";
import { read } from "../support/trees.js";
import { optionsJson, SEEDED, Workspace } from "../support/workspace.js";

const PIECES = [
  ..."ab1 \n*_`[]()<>{}#&|~!:.-+=\\",
  "word ",
  "<name>",
  "{#id}",
  ":::",
  "1. ",
  "&amp;",
  "(c)",
  "--",
  "{file}",
];
const markdownOf = (blocks, flavour) => writeMarkdown(blocks, flavour, AS_WRITTEN);
const writeBlocks = (blocks) => new AsciidocWriter(AS_WRITTEN).blocks(blocks);
const anyText = textOfPieces(PIECES, 10);

test.each([
  ["man", (blocks) => new ManWriter(AS_WRITTEN).blocks(blocks).join("\n")],
  ["AsciiDoc", (blocks) => writeBlocks(blocks)],
  ["Markdown", (blocks) => markdownOf(blocks, "gfm").replaceAll("&#x78;", "x").replaceAll("&#x77;", "w")],
])("the %s writer loses no word of any tree", (_, write) => {
  const property = fc.property(markdownSoup, (soup) => {
    let count = 0;
    const written = write(read(soup.replaceAll("WORD", () => `x w${count++}w`)).blocks);
    expect(missingWords(written, count)).toEqual([]);
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});

test("no text can start a request or an escape in a man page", () => {
  const property = fc.property(textOfPieces([..."\n .'\\\"a", ".so x", "\\fB", "\r"]), (value) => {
    const lines = new ManWriter(AS_WRITTEN)
      .blocks([paragraph(text(value), inlineCode(value)), { type: "code", value }])
      .join("\n")
      .split("\n");
    expect(lines.filter((line) => /^[.']/.test(line) && !/^\.(RS 4|RE|nf|fi|sp)$/.test(line))).toEqual([]);
    expect(lines.join("")).not.toContain("\\fB");
  });
  fc.assert(property, SEEDED);
});

describe("Markdown", () => {
  const rendered = (markdown) => createMarkdownIt({ html: true }).render(markdown);

  test("reads back as the same text in our dialect", () => {
    const property = fc.property(anyText, (value) => {
      const blocks = [paragraph(text(`a${value.replaceAll("...", "")}z`.replace(/\s*\n\s*/g, "\n")))];
      const again = read(markdownOf(blocks, "dialect"));
      expect([lineOf(again.blocks, AS_WRITTEN), again.faults]).toEqual([lineOf(blocks, AS_WRITTEN), []]);
    });
    fc.assert(property, { ...SEEDED, numRuns: 3000 });
  });

  test("from the shortcut renders as the library's does", () => {
    let taken = 0;
    const node = fc.oneof(
      anyText.map(text),
      anyText.filter(Boolean).map(inlineCode),
      anyText.map((value) => ({ type: "link", url: "#a", children: [text(value)] })),
    );
    const property = fc.property(fc.array(node, { maxLength: 3 }), (nodes) => {
      const blocks = [paragraph(text("A "), ...nodes.flatMap((one) => [one, text(" z")]))];
      const short = writeOrdinary(blocks, AS_WRITTEN);
      if (short === undefined) return;
      taken++;
      // The shortcut declines a rule, so this goes through the library.
      expect(rendered(`${short}\n\n---`)).toBe(rendered(markdownOf([...blocks, { type: "thematicBreak" }], "plain")));
    });
    fc.assert(property, { ...SEEDED, numRuns: 3000 });
    expect(taken).toBeGreaterThan(1000);
  });

  test.each([
    ["plain", "**Note:** x"],
    ["gfm", "> [!NOTE]\n> x"],
    ["pandoc", "::: {.note}\nx\n:::"],
  ])("has admonitions in the %s style", (style, wanted) => {
    expect(markdownOf(read("::: {.note}\nx\n:::").blocks, style)).toBe(wanted);
  });
});

test("attributes, macros and directives stay text in AsciiDoc", () => {
  const blocks = [
    paragraph(text("include::x[] {attr} *a* xlink:href=https://example.org/#b")),
    { type: "code", value: "----\ninclude::x[]\na <1>" },
  ];
  expect(writeBlocks(blocks)).toBe(
    "{empty}include&#58;&#58;x&#91;&#93; &#123;attr&#125; &#42;a&#42; xlink&#58;href=link:++https://example.org/#b++[https&#58;//example.org/&#35;b]{empty}\n\n" +
      "[subs=specialchars]\n-----\n----\n\\include::x[]\na <1>\n-----",
  );
});

test("HTML is printed as XML", () => {
  const texts = ["]]", ">\u0001"].map(plain);
  const details = element("details", { open: true, title: "a<b" }, [...texts, element("br", {}), element("p", {})]);
  expect(printXhtml([details])).toBe('<details open="" title="a&#x3C;b">]]&gt;\ufffd<br/><p></p></details>');
});

test("docbuild options writes to standard output, labels links, and spares its input", async () => {
  const workspace = new Workspace({
    "o.json": optionsJson({
      "a.<name>": { type: "a * b", readOnly: true, description: "See [](#opt-b) and [](#sec-x)." },
      b: { default: { _type: "literalMD", text: "`c`" } },
    }),
  });
  expect((await workspace.call("options o.json --anchor-style legacy --anchor-prefix opt-")).stdout).toBe(
    "## a.\\<name> {#opt-a._name_}\n\nSee [b](#opt-b) and [sec-x](#sec-x).\n\n*Type:* a \\* b *(read only)*\n\n## b {#opt-b}\n\n*Default:*\n\n`c`\n",
  );
  expect((await workspace.call("options o.json --format man")).stdout).toMatch(
    /^\.TH "OPTIONS".*see the \\fBb\\fR option.*\\fIDefault:\\fR\n\\fRc\\fR/s,
  );
  expect((await workspace.call("options o.json -o o.json")).stderr).toContain("unsafe-output");
});

test("in AsciiDoc, a term keeps the colon that ends it", () => {
  expect(writeBlocks(read("Note:\n: Text").blocks)).toContain("Note&#58;:: ");
});

test("the labels of a man page are escaped like all its text", async () => {
  const workspace = new Workspace({ "options.json": optionsJson({ a: { default: 1 } }) });
  const { stdout } = await workspace.call("options options.json --format man --language fr");
  expect(stdout).toContain("\\fIPar d\\[u00E9]faut:\\fR");
});
