import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FileOrigin } from "../../src/core/diagnostics/origin.js";
import { FRAGMENT } from "../../src/core/markdown/dialects.js";
import { readMarkdown } from "../../src/core/markdown/index.js";
import { AS_WRITTEN } from "../../src/core/model/resolution.js";
import { lineOf } from "../../src/core/model/text.js";
import { CommentReader } from "../../src/features/functions/comments.js";
import { documentedExports } from "../../src/features/functions/library.js";
import { lexNix } from "../../src/nix/lexer.js";
import { parseNix } from "../../src/nix/parser.js";
import { printNix } from "../../src/nix/print.js";
import { NIX_PIECES, textOfPieces } from "../support/arbitraries.js";
import { book, include, SEEDED, Workspace } from "../support/workspace.js";

function library(source) {
  const parsed = parseNix(source);
  return "code" in parsed ? [] : documentedExports({ ...parsed, origin: new FileOrigin("a.nix", source) });
}
const exported = (source) =>
  Promise.all(
    library(source).map(async ({ path, file, comment, definition }) => {
      const reader = new CommentReader(file.origin, async ({ text }) => readMarkdown(text, FRAGMENT));
      return `${path.join(".")}: ${lineOf(
        await reader.read(
          comment,
          definition.value.parameters?.filter(({ comments }) => !comments.includes(comment)),
        ),
        AS_WRITTEN,
      )}`;
    }),
  );

test("tokens join back into any text, and any text is read or refused with a place", async () => {
  const property = fc.asyncProperty(
    fc.oneof(textOfPieces(NIX_PIECES), fc.string({ unit: "binary" })),
    async (source) => {
      expect(
        lexNix(source)
          .map(({ text }) => text)
          .join(""),
      ).toBe(source);
      expect(parseNix(source).at?.offset ?? 0).toBeLessThanOrEqual(source.length);
      await exported(source);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 5000 });
});

test("any JSON value is printed as Nix that parses", () => {
  fc.assert(
    fc.property(fc.jsonValue(), (value) => "expression" in parseNix(printNix(value))),
    SEEDED,
  );
  expect(printNix([{ _type: "literalExpression", text: "f x" }, 1e-7])).toBe("[ (f x) 1.0e-7 ]");
  expect(printNix({ "a.b": [-1, 'x"${y}'], if: "one\ntwo ''\n" })).toBe(
    "{\n  \"a.b\" = [ (-1) \"x\\\"\\${y}\" ];\n  \"if\" = ''\n    one\n    two '''\n  '';\n}",
  );
});

test.each([
  '{ a, b ? 1, ... }@c: a.${b}."c${d}" or e',
  "x@{ }: ./a/${x}.nix",
  "[ a/b ] ++ [ <nixpkgs/lib> https://a.org/?b ~/c 1.e3 ]",
  "''a ''${b} ''' ''\\n $${c} ${\"}\"}''",
  "if !a ? b.c -> d then let e = 1; in e else -f |> g",
])("%s is valid", (source) => {
  expect(parseNix(source)).toHaveProperty("expression");
});

describe("exports", () => {
  test.each([
    [
      "behind a lambda, with, assert and //",
      "{ a }: with a; assert true; { /** X */ x = 1; } // rec { /** Y */ y = 2; }",
      ["x: X", "y: Y"],
    ],
    ["from a let", "let /** A */ a = 1; /** B */ b = 2; /** P */ p = 3; in { inherit a; c = b; }", ["a: A", "c: B"]],
    ["in a fixed point", "let self = fix (s: { /** A */ a = 1; }); in self", ["a: A"]],
    [
      "dotted, quoted and nested",
      '{ /** A */ a.b = 1; /** Q */ "q r" = 2; s = { /** T */ t = 3; }; }',
      ["a.b: A", "q r: Q", "s.t: T"],
    ],
    ["after the equals sign", "{ f = /** F */ x: x; }", ["f: F"]],
    [
      "from both branches, and from sets under one name",
      "if c then { a = { /** F */ f = 1; }; a = { /** G */ g = 1; }; } else { /** H */ h = 1; }",
      ["h: H", "a.f: F", "a.g: G"],
    ],
    [
      "not from a trailing comment or a banner",
      "{ g = 1; /* about g */\n h = 2;\n /* ---- More ---- */\n i = 3; }",
      [],
    ],
    ["not what a function returns", "{ f = x: { /** Inner */ g = 1; }; }", []],
    ["not from strings, empty or line comments", '{ a = "/** A */ b = 1;"; /** */ c = 1; # D\n d = 2; }', []],
    ["not a parameter that hides a binding", "let /** A */ a = 1; in a: { inherit a; }", []],
    ["from sets that name each other", "rec { /** A */ a = { b = a; }; c = d; d = c; }", ["a: A", "a.b: A"]],
  ])("%s", async (_, source, wanted) => {
    expect(await exported(source)).toEqual(wanted);
  });

  test("a name for something inherited is defined where it is exported", () => {
    const source = "let inherit (import ./b.nix) inner; in { /** A */ a = inner; }";
    const [{ definition }] = library(source);
    expect(source.slice(definition.start, definition.end)).toBe("a = inner;");
  });

  test("the older style has a type, an example and inputs", async () => {
    const source =
      "{\n  /* Adds.\n     Example:\n       add 1\n     Type: add :: a\n  */\n  add =\n    # The first\n    x: x;\n}";
    expect(await exported(source)).toEqual(["add: Adds. Inputs x The first Type add :: a Example add 1"]);
  });
});

test("an entry has its place, its aliases and its source, and faults point into the Nix file", async () => {
  const block = (name) => include("functions", `source: ${name}.nix`, `prefix: lib.${name}`, "aliases: default.nix");
  const workspace = new Workspace({
    ...book({ "a.md": `# A {#a}\n\n${block("good")}\n${block("bad")}` }),
    "good.nix": "{\n  /**\n    See [](#nowhere).\n  */\n  fold' = x: x;\n}",
    "bad.nix": "{\n  a = 1\n}",
    "default.nix": "self: { inherit (self.good) fold'; }",
  });
  const { faults } = await workspace.build({ lenient: true, sourceUrl: "https://example.org/{path}" });
  expect(faults).toEqual(["bad.nix:3:1 invalid-nix", "good.nix:3:9 unknown-id"]);
  for (const part of [
    'id="function-library-lib.good.fold-prime"',
    'href="https://example.org/good.nix#L5"',
    "Also known as <code>lib.fold'</code>",
    "<summary>Implementation",
  ]) {
    expect(workspace.html()).toContain(part);
  }
});

test("nixdoc's export gives the same entries, and one of another version is refused", async () => {
  const entries = [
    {
      id: "lib.l.f",
      attrPath: "lib.l.f",
      groups: ["l"],
      description: "Folds.",
      source: { file: "lib/l.nix", line: 9 },
    },
  ];
  const workspace = new Workspace({
    ...book({ "a.md": `# A {#a}\n\n${include("nixdoc", "e.json")}` }),
    "e.json": { schemaVersion: 1, groups: [{ id: "l" }], entries },
  });
  expect((await workspace.build()).faults).toEqual([]);
  expect(workspace.html()).toMatch(
    /id="sec-functions-library-l".*id="function-library-lib.l.f".*Folds.*lib\/l.nix#L9/s,
  );
  workspace.write({ "e.json": { schemaVersion: 2, entries } });
  expect((await workspace.check()).faults).toEqual(["e.json:2:3 invalid-nixdoc"]);
});

test.each([
  [String.raw`"a\nb\t\"\\\$\q"`, 'a\nb\t"\\$q'],
  [String.raw`''a'''b''$c''\n''`, "a''b$c\n"],
])("the escapes of %s stand for their characters", (source, text) => {
  expect(parseNix(source).expression).toMatchObject({ type: "string", text });
});
