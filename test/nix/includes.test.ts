import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { fence, include, Workspace } from "../support/workspace.js";

const INCLUDES = new URL("../../nix/includes.nix", import.meta.url).pathname;

function namedIn(...blocks) {
  const page = new Workspace({ "page.md": blocks.join("\n") }).path("page.md");
  const expression = `map (line: "\${line.kind} \${line.text}") (import ${INCLUDES} (builtins.readFile ${page}))`;
  const flags = ["--store", "dummy://", "--eval", "--strict", "--json", "-E", expression];
  return JSON.parse(execFileSync("nix-instantiate", flags, { encoding: "utf8" }));
}

const options = (source) => include("options", `source: ${source}`);
const after = (start, text) => text.replace(/^(?=.)/gm, start);

test("the builder finds includes in quotations, lists and directives, with any fence and line end", () => {
  expect(
    namedIn(
      after("> ", options("a")),
      `\`\`\`\`{note}\n${fence("{literalinclude} b", ":diff: c")}\`\`\`\`\n`,
      ":::{include} d\n:::\n",
      `1. One\n\n   - Two\n\n${after("     ", options("e"))}`,
      options("f f  ").replaceAll("\n", "\r\n"),
      options("g").replaceAll("```", "~~~"),
      "<!-- Short. --> ![A picture](h) and `<!--`\n",
      include("chapters", "i"),
    ),
  ).toEqual([
    ...["options source: a", "literalinclude b", "literalinclude c", "include d", "options source: e"],
    ...["options source: f f", "options source: g", "link h", "chapters i"],
  ]);
});

test("a very long line is read to its end", () => {
  expect(namedIn(`${"word ".repeat(100_000)}![](a)\n`)).toEqual(["link a"]);
});

test.each([
  ["a longer fence", `\`\`\`\`markdown\n${options("a")}![](b)\n\`\`\`\`\n`],
  ["a listing", fence("yaml", "source: a")],
  ["a comment", `<!--\n${options("a")}\n![](b)\n-->\n`],
  ["indented code", after("    ", `${options("a")}![](b)\n`)],
  ["indented code with tabs", after("\t", options("a"))],
  ["indented code in a list", `- One\n\n${after("      ", options("a"))}`],
  ["indented code after a list", `- One\n\nText.\n\n${after("    ", options("a"))}`],
  ["inline code", "`![](b)` <!-- ![](c) -->\n"],
])("%s names nothing", (_, text) => {
  expect(namedIn(text, options("real"))).toEqual(["options source: real"]);
});
