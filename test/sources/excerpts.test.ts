import fc from "fast-check";
import { expect, test } from "vitest";
import { dedented, joined, linesOf } from "../../src/core/book/excerpts/selection.js";
import { Texts } from "../../src/core/book/texts.js";
import { Diagnostics } from "../../src/core/diagnostics/collector.js";
import { FileOrigin } from "../../src/core/diagnostics/origin.js";
import { BuildCache } from "../../src/core/host/cache.js";
import { Files } from "../../src/core/host/files.js";
import { GITHUB } from "../../src/core/markdown/dialects.js";
import { walk } from "../../src/core/model/walk.js";
import { book, fence, include, SEEDED, Workspace } from "../support/workspace.js";

const POND =
  "{\n\t# ANCHOR: depth\n\tdepth = 2;\n\t# ANCHOR: in\n\t\twidth = 3;\n\t# ANCHOR_END: in\n\t# ANCHOR_END: depth\n}";
const FILES = { "pond.nix": POND, "n.txt": "one\n  two\n  three\nfour\n", "old.txt": "one\n  two\nfour" };
const literal = (...options) => fence("{literalinclude} n.txt", ...options);

async function read(workspace, cache = new BuildCache()) {
  cache.nextBuild();
  const host = { diagnostics: new Diagnostics(), cache };
  const project = {
    ...host,
    files: new Files(host),
    plugins: {},
    settings: { folder: workspace.folder, language: "en" },
  };
  const { blocks } = await new Texts(project, GITHUB).markdown(workspace.path("index.md"));
  const nodes = [];
  walk(blocks, (node) => nodes.push(node));
  const all = (type) => nodes.filter((node) => node.type === type);
  return { blocks, all, codes: all("code"), faults: host.diagnostics.all() };
}

const page = (text, files = {}) => new Workspace({ ...FILES, ...files, "index.md": text });

test.each([
  [include("code", "source: pond.nix", "region: depth"), { lang: "nix", value: "depth = 2;\n\twidth = 3;" }],
  [include("code", "source: n.txt", "lines: 2-3", "language: nix ignore"), { value: "two\nthree", isIgnored: true }],
  [":::{=include=} code\nsource: n.txt\nlines: 4\n:::", { lang: "text", value: "four" }],
  [literal(":lines: 1,3-", ":linenos:", ":emphasize-lines: 2"), { value: "one\n  three\nfour", marked: [2] }],
  [literal(":start-after: one", ":end-before: four", ":dedent:"), { value: "two\nthree" }],
  [literal(":start-at: two", ":end-at: two", ":dedent: 1", ":prepend: [", ":append: ]"), { value: "[\n two\n]" }],
  [literal(":diff: old.txt"), { value: "--- old.txt\n+++ n.txt\n@@ -1,3 +1,4 @@\n one\n   two\n+  three\n four" }],
  [":::{literalinclude} /n.txt\n:language: c\n:lines: 1\n:::", { lang: "c", value: "one" }],
  [fence("{include} n.txt", ":code: c", ":start-line: -1"), { lang: "c", value: "four" }],
  [fence("{code-block} c", ":emphasize-lines: 2", "", "a", "b"), { value: "a\nb", marked: [2] }],
  [`{lineno-start=1 emphasize-lines="1"}\n${fence("c", "a")}`, { value: "a", marked: [1] }],
])("a listing: %j", async (text, code) => {
  expect(await read(page(text))).toMatchObject({ codes: [code], faults: [] });
});

test.each([
  [include("code", "source: pond.nix", "region: dept"), "invalid-include", 3, '"depth"'],
  [include("code", "source: n.txt", "lines: 3-9"), "invalid-include", 3, "4 lines"],
  [include("code", "source: n.txt", "lines: 1", "region: a"), "invalid-include", 4, "remove one"],
  [include("code", "source: pont.nix"), "missing-file", 2, "pond.nix"],
  [literal(":start-after: five"), "invalid-include", 2, "words"],
  [literal(":langauge: c"), "unknown-directive", 2, '"language"'],
  [literal(":diff: old.txt", ":lines: 1"), "unknown-directive", 3, "remove"],
  [fence("{include} n.txt", ":start-line: 9"), "invalid-include", 1, "count from 0"],
  [fence("{include} index.md"), "include-cycle", 1, "remove"],
  [fence("nix {2}", "a"), "unknown-directive", 1, "count from 1"],
])("a fault: %j", async (text, code, line, hint) => {
  expect((await read(page(text))).faults).toMatchObject([{ code, line, hint: expect.stringContaining(hint) }]);
});

const indented = (text, first, rest) => first + text.trimEnd().replaceAll("\n", `\n${rest}`);

test.each([
  ["list", (block) => indented(block, "1. ", "   ")],
  ["blockquote", (block) => indented(block, "> - ", ">   ")],
  ["admonition", (block) => `::: {.note}\n${block}:::`],
  ["div", (block) => `\`\`\`\`{tab-item} A\n${block}\`\`\`\``],
])("listings and Markdown stay in their %s", async (type, wrap) => {
  for (const block of [include("code", "source: n.txt"), literal(":caption: *N*"), fence("{include} sub/part.txt")]) {
    const part = `Words.\n\n${fence("{literalinclude} ../n.txt")}`;
    const { blocks, codes, faults } = await read(page(wrap(block), { "sub/part.txt": part }));
    expect({ blocks, codes, faults }).toMatchObject({
      blocks: [{ type }],
      codes: [{ value: "one\n  two\n  three\nfour" }],
      faults: [],
    });
  }
});

test("a part of a UTF-16 file with CRLF is located in that file", async () => {
  const saved = Buffer.from(`\ufeff${POND.replaceAll("\n", "\r\n")}`, "utf16le");
  const workspace = page(include("code", "source: pond.nix", "region: depth"), { "pond.nix": saved });
  const [{ source, value }] = (await read(workspace)).codes;
  const place = source.locate({ offset: value.indexOf("width"), length: 5 });
  expect(place).toMatchObject({ file: workspace.path("pond.nix"), line: 5, column: 3 });
});

test("each character of a dedented text is located where it is written", () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(" ", "\t", "\n", "a", "b") }), (text) => {
    const part = joined(dedented(linesOf(text)), new FileOrigin("f", text));
    for (const { 0: letter, index } of part.text.matchAll(/[ab]/g)) {
      const { line, column } = part.locate({ offset: index, length: 1 });
      expect(text.split("\n")[line - 1][column - 1]).toBe(letter);
    }
    expect(part.text.replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
  });
  fc.assert(property, SEEDED);
});

test("an {include} moves headings, links and images, and leaves out front matter", async () => {
  const options = [":heading-offset: 1", ":relative-images:", ":relative-docs: d/", ":end-before: END"];
  const part = "---\na: b\n---\n# Part\n![](i.png) [a](d/a.md#x) [b](b.md) END more";
  const { all } = await read(page(`# Top\n${fence("{include} sub/p.txt", ...options)}# After`, { "sub/p.txt": part }));
  expect(all("heading").map(({ depth }) => depth)).toEqual([1, 2, 1]);
  expect([...all("image"), ...all("link")].map(({ url }) => url)).toEqual(["sub/i.png", "sub/d/a.md#x", "b.md"]);
});

test("an {include} that ends with its list item leaves the next item alone", async () => {
  const { all } = await read(page("- ```{include} p.txt\n- next\n", { "p.txt": "first" }));
  expect(all("listItem")).toMatchObject(["first", "next"].map((value) => ({ children: [{ children: [{ value }] }] })));
});

test("faults are reported in the file that has them", async () => {
  const chapter = `# C {#c}\n\n${indented(fence("{include} a.txt"), "> ", "> ")}\n\n[](#x)\n`;
  const files = { "a.txt": `${fence("{include} b.txt")}\nSee [](#y)`, "b.txt": "B\n\n[](#z)" };
  const { faults } = await new Workspace({ ...book({ "c.md": chapter }), ...files }).check();
  expect(faults.sort()).toEqual(["a.txt:4:5 unknown-id", "b.txt:3:1 unknown-id", "c.md:6:1 unknown-id"]);
});

test("includes that double at each step end at a limit", async () => {
  const steps = Array.from({ length: 30 }, (_, n) => [`${n}.txt`, fence(`{include} ${n + 1}.txt`).repeat(2)]);
  const { faults } = await read(page(fence("{include} 0.txt"), { ...Object.fromEntries(steps), "30.txt": "x" }));
  expect(faults.map(({ code }) => code)).toEqual(["limit-exceeded"]);
});

test("a remembered page follows the files that it includes", async () => {
  const [workspace, cache] = [page(literal() + fence("{include} p.txt"), { "p.txt": "old" }), new BuildCache()];
  const before = await read(workspace, cache);
  workspace.write({ "n.txt": "changed" });
  const after = await read(workspace, cache);
  expect(after.codes[0].value).toBe("changed");
  expect(after.all("paragraph")[0]).toBe(before.all("paragraph")[0]);
  workspace.write({ "p.txt": "new" });
  expect((await read(workspace, cache)).all("text")[0].value).toBe("new");
});

test("--confine holds for every kind", async () => {
  const blocks = [include("code", "source: ../n.txt"), fence("{include} ../n.txt"), literal(":diff: ../n.txt")];
  const workspace = new Workspace({ ...FILES, "in/n.txt": "x", "in/index.md": `# T\n${blocks.join("")}` });
  const { faults } = await workspace.check({ confine: workspace.path("in") }, "in");
  expect(faults.sort()).toEqual([3, 5, 8].map((line) => `in/index.md:${line}:1 outside-confinement`));
});

test.each(["man", "markdown", "asciidoc"])("a listing keeps its title as %s", async (format) => {
  const options = { a: { loc: ["a"], type: "boolean", description: fence("nix title='My title' {1}", "x") } };
  const workspace = new Workspace({ "o.json": options });
  await workspace.call(`options o.json --format ${format} -o out`);
  expect(workspace.read("out")).toMatch(/My title/);
  expect(workspace.read("out")).not.toContain("title=");
});

test("an included text that opens with a rule and a heading has no front matter", async () => {
  const part = `---\n${"## Part\n".repeat(60)}\nFirst words.\n\nNote: more.\n\n---\n\nLast words.\n`;
  const workspace = new Workspace({ "index.md": `# T\n${fence("{include} p.txt")}`, "p.txt": part });
  await workspace.build();
  expect(workspace.html()).toMatch(/First words.*Note: more.*Last words/s);
});

test("a region's name may have combining marks, and overlapping lines are shown once", async () => {
  const blocks = [
    include("code", "source: a.txt", "region: नाम"),
    include("code", "source: n.txt", "lines: 3,2-3,1-,2-"),
  ];
  const files = {
    "index.md": `# T\n${blocks.join("")}`,
    "a.txt": "ANCHOR: नाम\nx\nANCHOR_END: नाम\n",
    "n.txt": "1\n2\n3\n4\n",
  };
  expect((await read(new Workspace(files))).codes.map(({ value }) => value)).toEqual(["x", "3\n2\n1\n4"]);
});
