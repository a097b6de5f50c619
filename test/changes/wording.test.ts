import fc from "fast-check";
import { expect, test } from "vitest";
import { contrastOf } from "../../src/features/releases/changes/contrast.js";
import { plainCode, plainSignature, plainType } from "../../src/features/releases/changes/wording.js";
import { SEEDED } from "../support/workspace.js";

const LEAVES = {
  path: ["path", "absolute path"],
  yaml: ["YAML value", "YAML 1.1 value"],
  json: ["JSON value", "JSON value"],
  pattern: ["string matching the pattern (a|b)+\\.", "string matching the pattern (a|b)+\\\\."],
  word: ['value "path" (singular enum)', 'value "path" (singular enum)'],
  words: ['value "absolute path" (singular enum)', 'value "absolute path" (singular enum)'],
};

const { type: types } = fc.letrec((tie) => ({
  type: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(...Object.keys(LEAVES)),
    fc.tuple(fc.constantFrom("list of", "attribute set of"), tie("type")),
    fc.tuple(fc.constant("or"), tie("type"), tie("type")),
  ),
}));

function worded(type, age) {
  if (typeof type === "string")
    return age && /yaml|json/.test(type) ? `open submodule of (${LEAVES[type][age]})` : LEAVES[type][age];
  const [kind, ...inner] = type;
  const parts = inner.map((one) => (one === "path" ? worded(one, age) : `(${worded(one, age)})`));
  return kind === "or" ? parts.join(" or ") : `${kind} ${parts[0]}`;
}

test("two types are equal just when they are the same type, however Nixpkgs words them", () => {
  fc.assert(
    fc.property(types, types, (a, b) => {
      expect(plainType(worded(a, 1))).toBe(plainType(worded(a, 0)));
      expect(plainType(worded(a, 0)) === plainType(worded(b, 1))).toBe(JSON.stringify(a) === JSON.stringify(b));
    }),
    SEEDED,
  );
});

test("two defaults are equal just when their tokens are, whatever lies between those", () => {
  const tokens = fc.array(fc.constantFrom("[", "]", "a", "b", "ab", "1", "./a", '"a b"', '"a  b"', '""', ";", "''a''"));
  const space = fc.constantFrom(" ", "\n", "\n    ", "\t");
  fc.assert(
    fc.property(tokens, tokens, space, (a, b, gap) => {
      expect(plainCode(a.join(gap))).toBe(plainCode(a.join(" ")));
      expect(plainCode(a.join(gap)) === plainCode(b.join(" "))).toBe(a.join() === b.join());
    }),
    SEEDED,
  );
});

test("an indented string may move, but its lines may not move against each other", () => {
  expect(plainCode("''\n  a\n    b\n''")).toBe(plainCode("''\n      a\n        b\n    ''"));
  expect(plainCode("''\n  a\n    b\n''")).not.toBe(plainCode("''\n  a\n  b\n''"));
  expect(plainCode("[1 2]")).toBe(plainCode("[ 1 2 ]"));
  expect(plainSignature("f :: [ a ] -> Maybe a")).toBe(plainSignature("g::[a]->Maybe  a"));
});

test("a long value is cut down to where it differs", () => {
  const [start, end] = ["x ".repeat(100), " y".repeat(100)];
  expect(contrastOf(`${start}old${end}`, `${start}new${end}`).after).toEqual([
    `…${" x".repeat(20)} `,
    "new",
    `${" y".repeat(20)} …`,
  ]);
});

test("a list that is wrapped and grows loses nothing", () => {
  const { before, after } = contrastOf('[ "a-b" "c" ]', 'if x then [ "a" "a-b" "c" ] else null');
  expect(before).toEqual(['[ "a-b" "c" ]']);
  expect(after).toEqual(["", "if x then", " [ ", '"a"', ' "a-b" "c" ] ', "else null", ""]);
});

test("an escaped quote in a pattern opens no string", () => {
  expect(plainType('string matching the pattern \\" or absolute path or value "a"')).toContain("or path or");
});
