import fc from "fast-check";
import { expect, test } from "vitest";
import { Files, newHost } from "../src/core/host/files.js";
import { AS_WRITTEN } from "../src/core/model/resolution.js";
import { textOf } from "../src/core/model/text.js";
import { walk } from "../src/core/model/walk.js";
import { importDocBook } from "../src/features/docbook/import.js";
import { readDocBookFile } from "../src/features/docbook/read.js";
import { writeMarkdown } from "../src/writers/markdown/write.js";
import { read } from "./support/trees.js";
import { SEEDED, Workspace } from "./support/workspace.js";

const chapter = (content, doctype = "") =>
  `${doctype}<chapter xmlns:xi="http://www.w3.org/2001/XInclude" xml:id="ch"><title>T</title>\n${content}</chapter>`;

const INCLUDED = {
  "code.txt": "included\n",
  "a.png": "picture",
  "parts.xml": '<section><para>1</para><para xml:id="two">2</para></section>',
};

/** Imports a file, and writes the result to `out`. */
function imported(files, source = "ch.xml") {
  const workspace = new Workspace(files);
  const host = newHost();
  const written = importDocBook(workspace.path(source), workspace.path("out"), new Files(host), host.diagnostics);
  workspace.write(Object.fromEntries(written));
  return { workspace, faults: host.diagnostics.list().map(({ line, code, message }) => `${line} ${code}: ${message}`) };
}

test("DocBook becomes Markdown that a person could keep, one file for each", async () => {
  const workspace = new Workspace({
    "x/ch.xml": chapter(
      `<para>Set <option>a.b</option> to 2 * &n;, see <xref linkend="more"/>.<footnote><para>Why.</para></footnote></para>
      <example xml:id="ex"><title>E</title><programlisting language="nix">a = <replaceable>v</replaceable>; <co xml:id="co"/></programlisting></example>
      <calloutlist><callout arearefs="co"><para>This.</para></callout></calloutlist>
      <xi:include href="sub/more.xml"/>`,
      '<!DOCTYPE chapter [<!ENTITY n "3&nbsp;m">]>',
    ),
    "x/sub/more.xml": '<section xml:id="more"><title>More</title><para><odd>Kept.</odd></para></section>',
  });
  expect(workspace.run("import x/ch.xml -o out")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("x/sub/more.xml:1:49: warning[unknown-element]"),
  });
  expect(workspace.snapshot("out")).toEqual({
    "manual.md": "# T {#book}\n\n```{=include=} chapters\nch.md\n```\n",
    "sub/more.md": "# More {#more}\n\nKept.\n",
    "ch.md": `# T {#ch}

Set {option}\`a.b\` to 2 \\* 3\u00a0m, see [](#more).[^ch-note-1]

::: {.example #ex}
# E

\`\`\`nix
a = <v>; (1)
\`\`\`
:::

- [(1)]{#co} This.

\`\`\`{=include=} sections
sub/more.md
\`\`\`

[^ch-note-1]: Why.
`,
  });
  expect((await workspace.check({}, "out")).faults).toEqual([]);
  expect(workspace.run("import x/ch.xml -o out").stderr).toContain("file-exists");
});

test.each([
  ["an external entity", chapter("&e;", '<!DOCTYPE c [<!ENTITY e SYSTEM "private.txt">]>'), "invalid-xml"],
  ["entities without end", chapter("&e;", '<!DOCTYPE c [<!ENTITY e "&e;&e;">]>'), "limit-exceeded"],
  ["an unclosed element", chapter("<para>"), "ch.xml:2:7: error[invalid-xml]"],
  ["deep nesting", chapter(`${"<para>".repeat(20_000)}${"</para>".repeat(20_000)}`), "nesting-too-deep"],
  ["a cycle", chapter('<xi:include href="ch.xml"/>'), "include-cycle"],
])("%s is refused, and nothing is written", (_, xml, wanted) => {
  const workspace = new Workspace({ "ch.xml": xml, "private.txt": "private-words" });
  expect(workspace.run("import ch.xml -o out")).toMatchObject({ status: 1, stderr: expect.stringContaining(wanted) });
  expect(workspace.has("out")).toBe(false);
});

test("every id of any document survives, and every word reaches the output or a diagnostic", () => {
  const INLINE = [
    "emphasis",
    "literal",
    "option",
    "quote",
    "keycap",
    "phrase",
    "odd",
    'link href="https://example.org"',
    'command linkend="ch"',
    'xref linkend="ch"',
    ..."keycombo menuchoice citerefentry manvolnum email optional arg group indexterm primary alt".split(" "),
  ];
  const wrap = (names, content) =>
    fc
      .tuple(fc.constantFrom(...names), fc.constantFrom("", " ID"), fc.array(content, { minLength: 1, maxLength: 2 }))
      .map(([name, id, parts]) => `<${name}${id}>${parts.join("")}</${name.split(" ")[0]}>`);
  const CELLS = [
    "entry",
    "td",
    "th",
    'td colspan="2"',
    'td rowspan="2"',
    'entry colname="b"',
    'entry morerows="1"',
    "entrytbl",
  ];
  const picture = fc.constantFrom('<imageobject ID><imagedata fileref="WORD.png"/></imageobject>');
  const { block } = fc.letrec((tie) => ({
    row: wrap(["row", "tr"], fc.oneof(wrap(CELLS, tie("block")), tie("inline"))),
    rows: fc.oneof(
      tie("row"),
      wrap(["thead", "tbody", "tfoot"], fc.oneof(tie("row"), tie("inline"))),
      tie("inline"),
      picture,
    ),
    inline: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("WORD", " WORD ", "* WORD\n: _", "WORD `|` ]"),
      wrap(INLINE, tie("inline")),
    ),
    block: fc.oneof(
      { maxDepth: 3 },
      wrap(["para", "programlisting", "cmdsynopsis", "bridgehead"], tie("inline")),
      wrap(["mediaobject"], fc.oneof(picture, wrap(["textobject", "alt", "caption"], tie("inline")))),
      wrap(
        ["section", "info", "figure", "simplelist", "variablelist"],
        fc.oneof(wrap(["title"], tie("inline")), tie("block")),
      ),
      wrap(["note", "blockquote", "para", "odd"], tie("block")),
      wrap(["footnote"], tie("block")).map((note) => `<para>WORD${note}</para>`),
      wrap(["itemizedlist", "orderedlist"], wrap(["listitem"], tie("block"))),
      wrap(
        ["variablelist"],
        wrap(
          ["varlistentry"],
          fc.tuple(wrap(["term"], tie("inline")), wrap(["listitem"], tie("block"))).map((parts) => parts.join("")),
        ),
      ),
      wrap(["table"], fc.oneof(tie("rows"), wrap(["tgroup"], tie("rows")))),
      wrap(["example"], tie("block")).map((xml) => xml.replace(">", "><title>WORD</title>")),
    ),
  }));
  const property = fc.property(block, (content) => {
    let [words, ids] = [0, 0];
    const xml = chapter(content.replaceAll("WORD", () => `w${words++}w`).replaceAll("ID", () => `xml:id="i${ids++}"`));
    const { tree, faults } = readDocBookFile(xml, "n");
    const { blocks } = read(writeMarkdown(tree.children, "dialect", AS_WRITTEN));
    const found = [];
    const said = [textOf(blocks, AS_WRITTEN), ...faults.map(({ message }) => message)];
    walk(blocks, (node) => {
      found.push(node.id ?? node.label);
      if (node.type === "image") said.push(node.url);
    });
    const shown = new Set(said.join().match(/w\d+w/g));
    expect(Array.from({ length: words }, (_, word) => `w${word}w`).filter((word) => !shown.has(word))).toEqual([]);
    for (let id = 0; id < ids; id++) expect(found).toContain(`i${id}`);
  });
  fc.assert(property, { ...SEEDED, numRuns: 400 });
});

test.each([
  ['<screen><xi:include href="code.txt" parse="text"/></screen>', "```\nincluded\n```"],
  ['<xi:include href="gone.xml"><xi:fallback><para>instead</para></xi:fallback></xi:include>', "instead"],
  ["<para><firstname>A</firstname><surname>B</surname>10<superscript>3</superscript></para>", "A B 10^3"],
  ["<para><literal>a</literal><literal>b</literal></para><para>(label)=</para>", "`ab`\n\n(label)\\="],
  [
    '<cmdsynopsis><command>c</command><arg choice="opt">-a</arg><group><arg>-b</arg><arg>-c</arg></group></cmdsynopsis>',
    "```\nc [-a] [-b | -c]\n```",
  ],
  ['<orderedlist startingnumber="4"><listitem><para>x</para></listitem></orderedlist>', "4. x"],
  [
    '<informaltable><row><entry morerows="1">a</entry><entry>b</entry></row><row><entry>c</entry></row></informaltable>',
    "| | |\n| - | - |\n| a | b |\n| | c |",
  ],
  [
    '<cmdsynopsis><arg>-v</arg><arg choice="req" rep="repeat">f</arg><sbr/><group choice="req"><arg>a</arg><arg>b</arg></group> <arg choice="plain">z</arg></cmdsynopsis>',
    "```\n[-v] {f...}\n  {a | b} z\n```",
  ],
  [
    '<table><tgroup><colspec colname="a"/><colspec colname="c" colnum="3"/><spanspec spanname="all" namest="a" nameend="c"/><tfoot><row><entry spanname="all">foot</entry></row></tfoot><tbody><row><entry colname="c">x</entry></row></tbody></tgroup></table>',
    "| | | |\n| - | - | - |\n| | | x |\n| foot | | |",
  ],
  [
    '<table><thead><tr><th colspan="2">h</th><th>i</th></tr></thead><tr><td>a</td><td>b</td><td rowspan="2">c</td></tr><tr><td>d</td></tr><tr><td>e</td><td>f</td><td>g</td></tr></table>',
    "| h | | i |\n| - | - | - |\n| a | b | c |\n| d | | |\n| e | f | g |",
  ],
  ["<para><filename>a</filename><literal>.b</literal></para>", "{file}`a.b`"],
  [
    "<para>a<footnote><simplelist><member>b</member></simplelist></footnote></para>",
    "a[^ch-note-1]\n\n[^ch-note-1]:\n    - b",
  ],
  ["<table>Loose.<tr><th>h</th></tr><tr>bare</tr></table>", "Loose.\n\n| h |\n| - |\n| bare |"],
  ['<table><mediaobject><imageobject><imagedata fileref="a.png"/></imageobject></mediaobject></table>', "![](a.png)"],
  [
    "<para><keycombo>Ctrl <keycap>x</keycap></keycombo> <keycombo><keycap>a</keycap>-b</keycombo></para>",
    "Ctrl+[x]{.keycap} [a]{.keycap}-b",
  ],
  [
    '<para><literal linkend="ch">a</literal><link linkend="ch"> b </link>c <link linkend="ch">d </link>.</para>',
    "[`a`](#ch) [b](#ch) c [d](#ch).",
  ],
  ['<para><link href="https://a.org">x <xref linkend="ch"/></link></para>', "x [](#ch) (<https://a.org>)"],
  ['<para>It is <xi:include href="code.txt" parse="text"/>.</para>', "It is included."],
  ['<screen><textobject><textdata fileref="code.txt"/></textobject></screen>', "```\nincluded\n```"],
  [
    '<xi:include href="parts.xml" xpointer="two"/><xi:include href="parts.xml" xpointer="element(/1/1)"/>',
    "[]{#two}2\n\n1",
  ],
  ['<para>a<footnote xml:id="n">N</footnote> b<footnoteref linkend="n"/></para>', "a[^n] b[^n]\n\n[^n]: N"],
])("%s keeps its meaning", (xml, markdown) => {
  const { workspace, faults } = imported({ "ch.xml": chapter(xml), ...INCLUDED });
  expect([workspace.read("out/ch.md"), faults]).toEqual([`# T {#ch}\n\n${markdown}\n`, []]);
});

test.each([
  [
    "<para>a<indexterm><primary>b</primary><see>c</see></indexterm></para>",
    "a",
    '2 not-converted: the index term "b c"',
  ],
  [
    '<mediaobject><imageobject><imagedata fileref="a.eps"/></imageobject><imageobject><imagedata fileref="a.png"/></imageobject><textobject><phrase>A pond</phrase></textobject></mediaobject>',
    "![A pond](a.png)",
    '2 not-converted: the image "a.eps"',
  ],
  [
    '<table><row><entry colname="z">a</entry></row></table>',
    "| |\n| - |\n| a |",
    '2 not-converted: no <colspec> is named "z"',
  ],
  ['<table><tr><th>a<xi:include href="parts.xml"/></th></tr></table>', "| a |\n| - |", '2 not-converted: "parts.xml"'],
  ['a<table><tr><td colspan="999999999"/></tr></table>', "a", "2 limit-exceeded"],
  ['a<xi:include href="parts.xml" xpointer="three"/>', "a", '2 invalid-include: the xpointer "three" matches no'],
  ['a<xi:include href="parts.xml" xpointer="xpointer(//para)"/>', "a", "2 invalid-include: docbuild cannot follow"],
])("%s says what it loses", (xml, markdown, fault) => {
  const { workspace, faults } = imported({ "ch.xml": chapter(xml), ...INCLUDED });
  expect([workspace.read("out/ch.md"), faults]).toEqual([
    `# T {#ch}\n\n${markdown}\n`,
    [expect.stringContaining(fault)],
  ]);
});

test("a file is read in the encoding that it declares", () => {
  const saved = (encoding) => ({
    "ch.xml": Buffer.from(chapter("\xfc \x80", `<?xml version="1.0" encoding="${encoding}"?>`), "latin1"),
  });
  expect(imported(saved("windows-1252")).workspace.read("out/ch.md")).toContain("ü €");
  expect(imported(saved("odd")).faults).toEqual([expect.stringContaining("1 invalid-encoding")]);
});

test.each(["#a.xml", " a.xml", "a\nb.xml"])("a file named %j is in the manual", async (name) => {
  const { workspace } = imported({ [name]: chapter("<para>Kept.</para>") }, name);
  expect((await workspace.build({}, "out")).faults).toEqual([]);
  expect(workspace.html()).toContain("Kept.");
});

test("images and footnotes of the same name stay apart", () => {
  const part = '<para><inlinegraphic fileref="a.png"/><footnote>N</footnote></para>';
  const { workspace } = imported(
    {
      "x/ch.xml": chapter('<xi:include href="p.xml"/><xi:include href="../p.xml"/>'),
      "x/p.xml": part,
      "x/a.png": "inner",
      "p.xml": part,
      "a.png": "outer",
    },
    "x/ch.xml",
  );
  expect(workspace.snapshot("out")).toMatchObject({
    "a.png": "inner",
    "1-a.png": "outer",
    "ch.md": expect.stringMatching(/\(a\.png\)\[\^p-note-1\].*\(1-a\.png\)\[\^p-1-note-1\]/s),
  });
});

const titled = (name, id, content = "") => `<${name} xml:id="${id}"><title>${id}</title>${content}</${name}>`;
const listing = (kind, ...files) => `\`\`\`{=include=} ${kind}\n${files.join("\n")}\n\`\`\`\n`;

test("the parts and chapters that a book has in place get files, with their footnotes", async () => {
  const note = (words) => `<para>a<footnote>${words}</footnote></para>`;
  const chapters = titled("chapter", "manual", note("Second") + titled("section", "s")) + titled("chapter", "two");
  const content = note("First") + titled("preface", "pre") + titled("part", "p", chapters) + titled("appendix", "app");
  const { workspace, faults } = imported({ "b.xml": titled("book", "b", content) }, "b.xml");
  const includes = [listing("preface", "pre.md"), listing("parts", "p.md"), listing("appendix", "app.md")];
  expect(workspace.snapshot("out")).toEqual({
    "manual.md": `# b {#b}\n\na[^b-note-1]\n\n${includes.join("\n")}\n[^b-note-1]: First\n`,
    "pre.md": "# pre {#pre}\n",
    "p.md": `# p {#p}\n\n${listing("chapters", "manual-1.md", "two.md")}`,
    "manual-1.md": "# manual {#manual}\n\na[^b-note-2]\n\n## s {#s}\n\n[^b-note-2]: Second\n",
    "two.md": "# two {#two}\n",
    "app.md": "# app {#app}\n",
  });
  expect([faults, (await workspace.check({}, "out")).faults]).toEqual([[], []]);
});

test("a chapter without an id gets a file too", async () => {
  const bare = "<chapter><title>Bare</title></chapter>";
  const { workspace } = imported({ "b.xml": titled("book", "b", bare + bare) }, "b.xml");
  expect(workspace.read("out/manual.md")).toContain(listing("chapters", "chapter.md", "chapter-1.md"));
  expect((await workspace.check({}, "out")).faults).toEqual([]);
});

test("an included section is the sibling of the sections before it", async () => {
  const before = titled("section", "a", titled("section", "inner")) + titled("section", "b");
  const { workspace } = imported({
    "ch.xml": chapter(`${before}<xi:include href="c.xml"/>${titled("section", "d")}`),
    "c.xml": titled("section", "c"),
  });
  expect(workspace.snapshot("out")).toMatchObject({
    "ch.md": `# T {#ch}\n\n${listing("sections", "a.md", "b.md", "c.md")}\n## d {#d}\n`,
    "a.md": "# a {#a}\n\n## inner {#inner}\n",
  });
  expect((await workspace.check({}, "out")).faults).toEqual([]);
});

test("a footnote that a later chapter refers to is repeated there, without its ids", async () => {
  const first = titled("chapter", "a", '<para>a<footnote xml:id="n"><para xml:id="p">N</para></footnote></para>');
  const second = titled("chapter", "c", '<para>c<footnoteref linkend="n"/></para>');
  const { workspace, faults } = imported({ "b.xml": titled("book", "b", first + second) }, "b.xml");
  expect(workspace.read("out/c.md")).toBe("# c {#c}\n\nc[^n]\n\n[^n]: N\n");
  expect([faults, (await workspace.check({}, "out")).faults]).toEqual([[], []]);
});

test("an entity that a listing shows declares nothing", () => {
  const declaration = '<!ENTITY e SYSTEM "e.xml">';
  const xml = chapter(`<programlisting><![CDATA[${declaration}]]></programlisting>`, "<!DOCTYPE chapter>");
  const { workspace, faults } = imported({ "ch.xml": xml });
  expect(faults).toEqual([]);
  expect(workspace.read("out/ch.md")).toContain(declaration);
});
