import { expect, test } from "vitest";
import { namesIn } from "../../src/features/search/engine/pasted.js";
import { typeRanker } from "../../src/features/search/engine/rank-types.js";

const TRACE = `error:\n${"  … while evaluating the attribute 'config.system.build'\n  at /a/b.nix:7:1:\n    6|   x = 1;\n".repeat(9)}`;

test.each([
  ["error: The option `pnod' does not exist. Definition values:\n- In `/etc/a.nix': true", ["pnod"]],
  ...["`a.b'", "`a.b`", "'a.b'", '"a.b"', "‘a.b’", "“a.b”"].map((name) => [
    `The option ${name} does not exist.`,
    ["a.b"],
  ]),
  ['error: The option `a."b.c".d\' does not exist.', ['a."b.c".d']],
  ["error: A definition for option `a.b' is not of type `boolean'.", ["a.b"]],
  [`${TRACE}error: The option \`a.b' does not exist. Did you mean \`a.c'?`, ["a.b"]],
  [`${TRACE}error: undefined variable 'mkPond'`, ["mkPond"]],
  ["The option `a.old' defined in `/etc/a.nix' has been renamed to `a.new'.", ["a.new"]],
  ["trace: Obsolete option `a.old' is used. It was renamed to `a.new'.", ["a.new"]],
  ["12|   a.b = true;", ["a.b"]],
  ["11|   a.b = 1;   12|   a.c = 2     |   ^   13| }", ["a.c", "a.b"]],
  [
    "{ config, pkgs, ... }: { imports = [ ./a.nix ]; a = { b = 1; c.d = with pkgs; [ e ]; }; f.g = 2; }",
    ["a.b", "a.c.d", "f.g"],
  ],
  ['{ pkgs, ... }:\nlet x = { y = 1; }; in\n{\n  # z = 2;\n  a.b = "c = d; }";\n}', ["a.b"]],
  ["# My pond\n{ a.b = lib.mkIf c { d = 1; }; }", ["a.b.d"]],
  ["a.b = {", ["a.b"]],
  ["the option that isn't 'mine'", []],
  ["a == b", []],
])("%s is about %j", (text, names) => {
  expect(namesIn(text)).toEqual(names);
});

test("a type matches by its shape, then with its arguments in another order, then as a part", () => {
  const scores = [
    "map :: (a -> b) -> [a] -> [b]",
    "forEach :: [a] -> (a -> b) -> [b]",
    "mapIf :: Bool -> (p -> q) -> [p] -> [q]",
    "filter :: (a -> b) -> [a] -> [a]",
  ].map(typeRanker("(from -> to) -> [from] -> [to]"));
  expect(scores).toEqual([4, 3, 1.25, 0]);
  expect(["f :: String -> Bool", "g :: a -> b"].map(typeRanker("string -> bool"))).toEqual([4, 0]);
});
