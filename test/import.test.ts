import fc from "fast-check";
import { expect, test } from "vitest";
import { AS_WRITTEN } from "../src/model/resolution.js";
import { textOf } from "../src/model/text.js";
import { walk } from "../src/model/walk.js";
import { writeMarkdown } from "../src/render/markdown/index.js";
import { readDocBookFile } from "../src/syntax/docbook/index.js";
import { read } from "./support/trees.js";
import { SEEDED, Workspace } from "./support/workspace.js";

const chapter = (content, doctype = "") =>
  `${doctype}<chapter xmlns:xi="http://www.w3.org/2001/XInclude" xml:id="ch"><title>T</title>\n${content}</chapter>`;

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

test("every word and every id of any document survives", () => {
  const INLINE = [
    "emphasis",
    "literal",
    "option",
    "quote",
    "keycap",
    "phrase",
    "odd",
    'link href="https://example.org"',
  ];
  const wrap = (names, content) =>
    fc
      .tuple(fc.constantFrom(...names), fc.constantFrom("", " ID"), fc.array(content, { minLength: 1, maxLength: 2 }))
      .map(([name, id, parts]) => `<${name}${id}>${parts.join("")}</${name.split(" ")[0]}>`);
  const { block } = fc.letrec((tie) => ({
    inline: fc.oneof(
      { maxDepth: 2 },
      fc.constantFrom("WORD", " WORD ", "* WORD\n: _", "WORD `|` ]"),
      wrap(INLINE, tie("inline")),
    ),
    block: fc.oneof(
      { maxDepth: 3 },
      wrap(["para", "programlisting"], tie("inline")),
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
      wrap(["informaltable"], wrap(["row"], wrap(["entry"], tie("block")))),
      wrap(["example"], tie("block")).map((xml) => xml.replace(">", "><title>WORD</title>")),
    ),
  }));
  const property = fc.property(block, (content) => {
    let [words, ids] = [0, 0];
    const xml = chapter(content.replaceAll("WORD", () => `w${words++}w`).replaceAll("ID", () => `xml:id="i${ids++}"`));
    const { blocks } = read(writeMarkdown(readDocBookFile(xml, "n").tree.children, "dialect", AS_WRITTEN));
    const found = [];
    walk(blocks, (node) => found.push(node.id ?? node.label));
    for (let word = 0; word < words; word++) expect(textOf(blocks, AS_WRITTEN)).toContain(`w${word}w`);
    for (let id = 0; id < ids; id++) expect(found).toContain(`i${id}`);
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});

test.each([
  ['<screen><xi:include href="code.txt" parse="text"/></screen>', "```\nincluded\n```"],
  ['<xi:include href="gone.xml"><xi:fallback><para>instead</para></xi:fallback></xi:include>', "instead"],
  ["<para><firstname>A</firstname><surname>B</surname>10<superscript>3</superscript></para>", "A B 10^3"],
  ["<para><literal>a</literal><literal>b</literal></para><para>(label)=</para>", "`ab`\n\n(label)\\="],
  [
    '<cmdsynopsis><command>c</command><arg choice="opt">-a</arg><group><arg>-b</arg><arg>-c</arg></group></cmdsynopsis>',
    "```\nc [-a] {-b | -c}\n```",
  ],
  ['<orderedlist startingnumber="4"><listitem><para>x</para></listitem></orderedlist>', "4. x"],
  [
    '<informaltable><row><entry morerows="1">a</entry><entry>b</entry></row><row><entry>c</entry></row></informaltable>',
    "| | |\n| - | - |\n| a | b |\n| | c |",
  ],
])("%s keeps its meaning", (xml, markdown) => {
  const workspace = new Workspace({ "ch.xml": chapter(xml), "code.txt": "included\n" });
  workspace.run("import ch.xml -o out");
  expect(workspace.read("out/ch.md")).toBe(`# T {#ch}\n\n${markdown}\n`);
});
