import fc from "fast-check";
import { expect, test } from "vitest";
import { GITHUB, NIXPKGS } from "../../../src/core/markdown/dialects.js";
import { AS_WRITTEN } from "../../../src/core/model/resolution.js";
import { lineOf } from "../../../src/core/model/text.js";
import { walk } from "../../../src/core/model/walk.js";
import { mdbookMaths } from "../../../src/features/mdbook/rules.js";
import { AsciidocWriter } from "../../../src/writers/asciidoc/writer.js";
import { ManWriter } from "../../../src/writers/man/writer.js";
import { writeMarkdown } from "../../../src/writers/markdown/write.js";
import { htmlOf, read } from "../../support/trees.js";
import { fence, SEEDED, Workspace } from "../../support/workspace.js";

const tex = String.raw;

function formulas(markdown, dialect = GITHUB) {
  const found = [];
  walk(read(markdown, dialect).blocks, (node) => {
    if (node.type === "math") found.push(`block ${node.value}`);
    if (node.type === "inlineMath") found.push(`${node.isDisplay ? "display" : "inline"} ${node.value}`);
  });
  return found;
}

test.each([
  ["So $a*b*c$, and ($x$).", ["inline a*b*c", "inline x"]],
  ["A$`5 $ x`$b and {math}`y`", ["inline 5 $ x", "inline y"]],
  [tex`$\$4$ and $$x$$ too`, [tex`inline \$4`, "display x"]],
  ["Text\n$$\na\n- b\n=\n$$ (sum)\nMore", ["block a\n- b\n="]],
  ["> $$\n> a\n> $$", ["block a"]],
  [fence("math", "a") + fence("{math}", ":label: b", "b"), ["block a", "block b"]],
  ["$5 and $6, or $5-$6", []],
  ["5$ or 6$", []],
  ["$HOME/$USER, $(a)/$(b), PID $$ or $$", []],
  [tex`\$x$ and $ y$`, []],
  ["$5 for `a$`", []],
  ["$$\na\n\nb\n$$", []],
])("%j has the formulas %j", (markdown, expected) => expect(formulas(markdown)).toEqual(expected));

test("the Nixpkgs dialect has only the listing", () => {
  expect(formulas(`$a$ {math}\`b\`\n\n$$c$$\n\n${fence("math", "d")}`, NIXPKGS)).toEqual(["block d"]);
});

test("mdBook's forms lose Markdown's escapes", () => {
  const dialect = { ...NIXPKGS, rules: [...NIXPKGS.rules, mdbookMaths] };
  expect(formulas(tex`\\( a\_1 \\) \\[ b \\\\[1em] c \\] $$ d $$ $e$`, dialect)).toEqual([
    "inline a_1",
    tex`display b \\[1em] c`,
    "display d",
  ]);
});

test("among prices and variables, just the formulas are found", () => {
  const plain = fc.constantFrom("$5", "US$6", "7$", "$1-$2", "$HOME", "$A/$B", "$(a)/$(b)", "$", "\\$", "`$x$`", "and");
  const formula = fc.stringMatching(/^[a-z*_]([a-z *_^+]{0,6}[a-z*_])?$/).map((value) => ({ value }));
  const property = fc.property(fc.array(fc.oneof(plain, formula)), (pieces) => {
    // By the rule, "$5 7$" is a formula.
    const kept = pieces.filter((piece, index) => piece !== "7$" || index === 0);
    const line = kept.map((piece) => (piece.value ? `$${piece.value}$` : piece)).join(" ");
    expect(formulas(`So ${line}`)).toEqual(kept.flatMap(({ value }) => (value ? `inline ${value}` : [])));
  });
  fc.assert(property, SEEDED);
});

test.each([
  tex`\href{https://example.org}{a}`,
  tex`\begin{equation}a\label{b}\end{equation}`,
  tex`\eqref{b}`,
  tex`\id{a}{b}`,
  tex`\style{color:red}{b}`,
  tex`\includegraphics{a.png}`,
  tex`\text{<b>}\color{red}\boxed{a}\!\pmb{b}`,
  tex`\def\a{\a\a}\a`,
])("%s gives no link, id, style or HTML", (value) => {
  expect(htmlOf(read(fence("math", value)).blocks)).not.toMatch(/ (href|id|style|src)=|<(a|b|span|img)\b/);
});

test("every writer keeps a formula", () => {
  const { blocks } = read("So $x^2$.\n\n$$y_1$$", GITHUB);
  expect(htmlOf(blocks)).toMatch(/alttext="x\^2"><msup><mi>x<\/mi><mn[^>]*>2<\/mn><\/msup><\/math>/);
  expect(lineOf(blocks, AS_WRITTEN)).toBe("So x^2. y_1");
  expect(writeMarkdown(blocks, "gfm", AS_WRITTEN)).toBe("So $`x^2`$.\n\n```math\ny_1\n```");
  expect(new ManWriter(AS_WRITTEN).blocks(blocks).join("\n")).toMatch(/\\fIx.+2\\fR.*y_1/s);
  expect(new AsciidocWriter(AS_WRITTEN).blocks(blocks)).toBe("So ``x&#94;2``.\n\n[source,latex]\n----\ny_1\n----");
});

test("a formula that does not parse is shown, with a warning at its place", async () => {
  const workspace = new Workspace({ "README.md": "# Top\n\nSo\nit is $a^{b$." });
  expect((await workspace.build()).faults).toEqual(["README.md:4:7 invalid-formula"]);
  expect(workspace.html()).toContain("<code>a^{b</code>");
});
