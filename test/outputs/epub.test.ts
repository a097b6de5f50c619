import { readFileSync } from "node:fs";
import { parseXml } from "@rgrove/parse-xml";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { book, fence, include, optionsJson, Workspace } from "../support/workspace.js";

/** The files of an exported book, each of which is well-formed if it is XML. */
async function exported(workspace, flags = "") {
  expect((await workspace.call(`export -o book.epub ${flags}`.trim())).status).toBe(0);
  const entries = Object.entries(unzipSync(readFileSync(workspace.path("book.epub"))));
  const files = entries.map(([name, bytes]) => [name.replace("EPUB/", ""), Buffer.from(bytes).toString()]);
  for (const [name, text] of files) if (/\.(xhtml|opf|xml|svg)$/.test(name)) parseXml(text);
  return Object.fromEntries(files);
}

const withOptions = () =>
  new Workspace({
    ...book(
      {
        "a.md": `# Ponds {#ponds}\n\n[](#opt-pond.depth) {option}\`pond.depth\` [](#fish)\n\n${fence("nix", "{ pond.depth = 2; }")}`,
        "b.md": "# Life {#life}\n\n## Fish {#fish}\n\nCarp[^1] $x^2$\n\n[^1]: Big.\n",
      },
      include("appendix html:into-file=//options.html", "o.md"),
    ),
    "o.md": `# Options {#options}\n\n${include("options", "id-prefix: opt-", "list-id: all", "source: o.json")}`,
    "o.json": optionsJson({ "pond.depth": { description: "In metres." }, "pond.<name>": {} }),
  });

test("a book has its outline, and links between chapters and options", async () => {
  const files = await exported(withOptions());
  expect(Object.keys(files)[0]).toBe("mimetype");
  expect(files["nav.xhtml"]).toContain(
    '<a href="page-3.xhtml#life">Life</a><ol><li><a href="page-3.xhtml#fish">Fish</a></li></ol>',
  );
  expect(files["page-2.xhtml"].match(/href="page-4.xhtml#opt-pond.depth"/g)).toHaveLength(3);
  expect(files["page-2.xhtml"]).toContain('<span class="hl-constant">2</span>');
  expect(files["page-3.xhtml"]).toContain('epub:type="noteref">[1]</a>');
  expect(files["page-4.xhtml"]).toContain('<dt id="opt-pond.depth">');
});

test("without options, links to them become text, or lead to the site", async () => {
  const workspace = withOptions();
  const files = await exported(workspace, "--no-options");
  expect(files["page-4.xhtml"]).not.toContain("In metres.");
  expect(files["page-2.xhtml"].match(/<a [^>]*href="[^"]*"/g)).toEqual(['<a class="xref" href="page-3.xhtml#fish"']);
  const linked = (await exported(workspace, "--no-options --base-url https://example.org/m"))["page-2.xhtml"];
  expect(linked.match(/href="https:\/\/example.org\/m\/options.html#opt-pond.depth"/g)).toHaveLength(3);
});

test("what a book may not hold is mended or becomes text", async () => {
  const workspace = new Workspace({
    "README.md": "# Top\n\n[size](g/a.md#1-größe) [gone](gone.md) [odd](https://example.org/a|b#c#d)\n",
    "g/a.md":
      "# Guide\n\n## 1 Größe\n\n![own](../a.svg) ![far](https://example.org/b.png) $\\tfrac12$\n\n- [x] a ]]> b\n\n" +
      '<p align="center"><tt>old</tt></p>\n<dl><dt>term</dt></dl>\n',
    "a.svg": '<svg xmlns="http://www.w3.org/2000/svg" onload="f()"><script>f()</script><g/></svg>',
  });
  const files = await exported(workspace, "--keep-paths --language ar");
  expect(files["page-1.xhtml"]).toContain(
    '<a href="page-2.xhtml#_x31_-gr_xf6__xdf_e">size</a> <span>gone</span> <a href="https://example.org/a%7Cb#c%23d">',
  );
  for (const part of [
    'lang="ar" xml:lang="ar" dir="rtl"',
    '<h2 id="_x31_-gr_xf6__xdf_e">',
    '<img src="image-1.svg" alt="own"/> <a class="image" href="https://example.org/b.png">far</a>',
    "☑ a ]]&gt; b",
    '<p class="align-center"><code dir="ltr">old</code></p>',
    "<dl><dt>term</dt><dd></dd></dl>",
  ])
    expect(files["page-2.xhtml"]).toContain(part);
  expect(files["image-1.svg"]).toContain('<svg xmlns="http://www.w3.org/2000/svg"><g/></svg>');
  expect(files["package.opf"]).toContain('href="page-2.xhtml" media-type="application/xhtml+xml" properties="mathml"');
  expect(files["package.opf"]).toContain('page-progression-direction="rtl"');
});

test("the bytes are the same in every time zone, and SOURCE_DATE_EPOCH is the book's date", () => {
  const workspace = new Workspace(book({ "a.md": "# A {#a}\n" }));
  const { stderr } = workspace.shell(
    "export SOURCE_DATE_EPOCH=86400; TZ=Asia/Tokyo docbuild export -qo a.epub; TZ=America/Lima docbuild export -qo b.epub\n" +
      "SOURCE_DATE_EPOCH=soon docbuild export -qo b.epub",
  );
  expect(stderr).toContain('SOURCE_DATE_EPOCH is "soon"');
  const bytes = readFileSync(workspace.path("a.epub"));
  expect(readFileSync(workspace.path("b.epub"))).toEqual(bytes);
  expect(Buffer.from(unzipSync(bytes)["EPUB/package.opf"]).toString()).toContain(">1970-01-02T00:00:00Z<");
});

test("the extension chooses the format, even beside a folder called export", async () => {
  const workspace = new Workspace({ "README.md": "# Top\n", "export/README.md": "# Inner\n" });
  expect((await exported(workspace))["package.opf"]).toContain("<dc:title>Top</dc:title>");
  const { status, stderr } = await workspace.call("export . -o book.docx");
  expect([status, stderr]).toEqual([2, expect.stringContaining(".epub")]);
  await workspace.call("./export -o site");
  expect(workspace.read("site/index.html")).toContain("Inner");
});
