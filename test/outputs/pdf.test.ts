import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { pageNumbersIn } from "../../src/features/export/pdf/page-numbers.js";
import { book, DOCBUILD, fence, include, until, Workspace } from "../support/workspace.js";

function startExport(workspace, flags = "") {
  mkdirSync(workspace.path("tmp"));
  const line = `TMPDIR='${workspace.path("tmp")}' exec ${DOCBUILD} export -o book.pdf ${flags}`;
  return workspace.spawn("sh", ["-c", line]);
}

const poppler = (workspace, program, ...args) =>
  execFileSync(program, args, { cwd: workspace.folder, encoding: "utf8" });

/** The processes that have their profile in the workspace. */
const browsersOf = (workspace) =>
  execFileSync("ps", ["-Awwo", "args"], { encoding: "utf8" })
    .split("\n")
    .filter((line) => line.includes(workspace.path("tmp/docbuild-browser")));

test("a PDF is a whole book, made without scripts or the network", async () => {
  let connections = 0;
  const server = createServer((socket) => socket.destroy(void connections++)).listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}/`;
  const tags = `<script>document.write("Scr" + "ipted")</script><link rel="preconnect" href="${url}"><link rel="stylesheet" href="${url}"><iframe src="${url}"></iframe><meta http-equiv="refresh" content="0;url=${url}">`;
  const long = Array.from({ length: 90 }, (_, index) => `w${index}`).join("_");
  const wide = "Right ".repeat(30).trim();
  const cells = Array.from({ length: 12 }, (_, index) => `\`unbreakable_cell_${index}\``);
  const workspace = new Workspace({
    ...book({
      "a.md": `# Fish {#ch-fish}\n\n[On](#größe) ![Remote](${url}a.png) ![Own](a.svg)\n\n${fence("", long)}
|${cells.join("|")}|\n|${"-|".repeat(12)}\n
::: {.tabs}\n## Left {#l}\n\nPort.\n\n## ${wide} {#r}\n\nStarboard.\n:::`,
      "b.md": "# Frogs {#ch-frogs}\n\n## Size {#größe}\n\n[Out](https://example.org/)",
    }),
    "a.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="99" height="30"><text y="20">Drawn</text></svg>',
    "tags.mjs": `export default () => (tree) => { tree.children.push({ type: "raw", value: '<details><summary>More</summary>Folded.</details>${tags}' }); };`,
  });
  const run = startExport(workspace, "--rehype-plugin ./tags.mjs");
  expect(await run.ended, run.output).toBe(0);

  const pages = poppler(workspace, "pdftotext", "-raw", "book.pdf", "-").replace(/[ \n]/g, "").split("\f");
  expect(pages.slice(0, 2)).toEqual(["Book", "2ContentsFish3Frogs4Size4"]);
  for (const shown of [long, "unbreakable_cell_11", "Port.", "Starboard.", "Remote", "Drawn"])
    expect(pages[2]).toContain(shown);
  expect(pages[3]).toBe("4FrogsSizeOutMoreFolded.");
  expect(poppler(workspace, "pdfinfo", "-url", "book.pdf").match(/http\S+/g)).toEqual(["https://example.org/"]);
  const structure = poppler(workspace, "pdftohtml", "-xml", "-i", "-stdout", "book.pdf");
  expect(structure).toContain('<item page="4">Frogs</item>');
  expect(structure).toContain(`<item page="3">${wide}</item>`);
  expect(structure).toMatch(/<a href="book.html#4">On/);
  expect([connections, readdirSync(workspace.path("tmp")), browsersOf(workspace)]).toEqual([0, [], []]);
}, 60_000);

test("a lone sentence before the first chapter stands on the title page", async () => {
  const workspace = new Workspace({
    "manual.md": `# Book {#book}\n\nAll about ponds.\n\n${include("chapters", "a.md")}`,
    "a.md": "# Fish {#ch-fish}",
  });
  expect(await startExport(workspace).ended).toBe(0);
  const pages = poppler(workspace, "pdftotext", "-raw", "book.pdf", "-").replace(/[ \n]/g, "").split("\f");
  expect(pages).toEqual(["BookAllaboutponds.", "2ContentsFish3", "3Fish", ""]);
});

test("Ctrl+C leaves no browser, no folder and the earlier file", async () => {
  const workspace = new Workspace({ ...book({ "a.md": "# A {#a}" }), "book.pdf": "Earlier." });
  const run = startExport(workspace);
  await until(() => browsersOf(workspace).length > 2);
  run.child.kill("SIGINT");
  expect(await run.ended).toBe("SIGINT");
  await until(() => browsersOf(workspace).length === 0);
  expect([readdirSync(workspace.path("tmp")), workspace.read("book.pdf")]).toEqual([[], "Earlier."]);
}, 60_000);

test("a PDF of another shape gives no page numbers", () => {
  expect(pageNumbersIn(Buffer.from("%PDF-1.7\n")).size).toBe(0);
});
