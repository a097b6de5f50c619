// What the real formatters make of our man pages and AsciiDoc.

import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { paragraph, text } from "../../src/core/model/nodes.js";
import { AS_WRITTEN } from "../../src/core/model/resolution.js";
import { AsciidocWriter } from "../../src/writers/asciidoc/writer.js";
import { optionsJson, SEEDED, Workspace } from "../support/workspace.js";

function formatted(program, args, input) {
  const { error, stdout, stderr } = spawnSync(program, args, { input, maxBuffer: 2 ** 26, encoding: "utf8" });
  expect([error, stderr]).toEqual([undefined, ""]);
  return stdout;
}

const asciidoctor = (input) => formatted("asciidoctor", ["--embedded", "--safe-mode=secure", "-"], input);
/** Without the overstriking that makes letters bold. */
const mandoc = (input) => formatted("mandoc", ["-Tutf8", "-Owidth=200", "-Werror"], input).replace(/.[\b]/g, "");

const MARKUP = ".so x 'br \\fB {nbsp} *a* +b+ [[c]] include::d[] é";
const workspace = new Workspace({
  "o.json": optionsJson({
    "a.<name>": {
      type: "one of \u001b[31m",
      description: `\`${MARKUP}\` bell\u0007 csi\u009b\n\nTerm\n: - one\n  - two\n\n  After.\n\nNext\n: Last.`,
      default: { _type: "literalExpression", text: `${MARKUP}\n\t\u001b]0;title\u0007\r` },
    },
  }),
});
const written = {};
for (const format of ["man", "asciidoc", "markdown"])
  written[format] = (await workspace.call(`options o.json --format ${format}`)).stdout;

test.each(Object.keys(written))("no control character reaches the terminal through %s", (format) => {
  expect(written[format]).not.toMatch(/[^\P{Cc}\t\n]/u);
  expect(written[format]).toMatch(/bell(\ufffd|\\\[uFFFD\]) csi/);
  expect(written[format]).toContain("\n\t");
});

test("mandoc shows an option's text as it was written", () => {
  const shown = mandoc(written.man).replace(/\s+/g, " ");
  expect(shown).toContain(`a.<name> ‘${MARKUP}’ bell\ufffd csi\ufffd Term • one • two After. Next Last.`);
  expect(shown).toContain(`Default: ${MARKUP}`);
});

test("Asciidoctor shows an option's text as it was written", () => {
  const shown = asciidoctor(written.asciidoc)
    .replace(/<[^>]*>/g, "")
    .replace(/&#(\d+);/g, (_, code) => String.fromCharCode(code))
    .replace(/\s+/g, " ");
  expect(shown).toContain(`a.<name> ${MARKUP} bell\ufffd csi\ufffd Term one two After. Next Last.`);
  expect(shown).toContain(`Default: ${MARKUP}`);
});

test("the NixOS man page has its sentences two lines below their headings, where callers patch them", async () => {
  await workspace.call("options manpage --revision r o.json out.5", "docbuild-nrd");
  const patched = workspace.shell(`sed '/^.SH "[DA][EU]/ { N; N; s/NixOS/Pond/g; }' out.5`).stdout;
  expect(mandoc(patched)).toMatch(/DESCRIPTION\s+A Pond system.*AUTHORS\s+Eelco Dolstra and the Nixpkgs\/Pond/s);
});

test("Asciidoctor nests lists and definitions as the tree does", () => {
  const some = (item) => fc.array(item, { minLength: 1, maxLength: 2 });
  const { blocks } = fc.letrec((tie) => ({
    blocks: some(
      fc.oneof(
        { maxDepth: 5 },
        fc.constantFrom(paragraph(text("WORD")), { type: "code", value: "WORD" }),
        fc.tuple(fc.boolean(), some(tie("blocks"))).map(([ordered, items]) => ({
          type: "list",
          ordered,
          children: items.map((children) => ({ type: "listItem", children })),
        })),
        some(tie("blocks")).map((items) => ({
          type: "definitionList",
          children: items.flatMap((children) => [
            { type: "term", children: [text("WORD")] },
            { type: "description", children },
          ]),
        })),
        tie("blocks").map((children) => ({ type: "blockquote", children })),
      ),
    ),
  }));
  const TAGS = { listItem: "li", definitionList: "dl", term: "dt", description: "dd", blockquote: "blockquote" };
  const outlineOf = (node) => {
    const tag = node.type === "list" ? (node.ordered ? "ol" : "ul") : TAGS[node.type];
    const inner = node.value ?? node.children.map(outlineOf).join("");
    return tag ? `<${tag}>${inner}</${tag}>` : inner;
  };
  const samples = fc.sample(blocks, { ...SEEDED, numRuns: 40 });
  const writer = new AsciidocWriter(AS_WRITTEN);
  const found = asciidoctor(samples.map((sample) => writer.blocks(sample)).join("\n\n'''\n\n"))
    .split("<hr>")
    .map((html) => html.replace(/<(?!\/?(?:[uod]l|li|d[td]|blockquote)\b)[^>]*>| [^<>]*(?=>)|\s/g, ""));
  expect(found).toEqual(samples.map((sample) => sample.map(outlineOf).join("")));
});
