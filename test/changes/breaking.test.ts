import { expect, test } from "vitest";
import { breakingNames } from "../../src/features/releases/changes/breaking.js";
import { compare } from "../../src/features/releases/changes/compare.js";
import { topicsOf } from "../../src/features/releases/changes/topics.js";

const snapshot = (options, more = {}) => ({
  options: Object.entries(options).map(([name, fields]) => ({ name, id: name, page: "", idPrefix: "", ...fields })),
  functions: [],
  removed: [],
  ...more,
});
const compared = (old, now, more) => compare(snapshot(old), snapshot(now, more));
function verdict(old, now) {
  const { changed, breaking } = compared({ "a.b": old }, { "a.b": now }).options;
  return breaking.size > 0 ? "breaks" : changed.length > 0 ? "harmless" : "same";
}

test.each([
  ["null or one of 32, 64, 128", "null or (positive integer, meaning >0)", "harmless"],
  ["one of 0, 64", "positive integer, meaning >0", "breaks"],
  ['one of "fou", "gue"', 'one of "6in4", "fou", "gue"', "harmless"],
  ["one of 0, 1, 2", "integer between 0 and 2 (both inclusive)", "same"],
  ["string or boolean", "boolean or string", "same"],
  ["signed integer", "unsigned integer, meaning >=0", "breaks"],
  ["string", "non-empty string", "breaks"],
  ['value "" (singular enum)', "non-empty string", "breaks"],
  ["string", 'strings concatenated with "\\n"', "harmless"],
  ['strings concatenated with "\\n"', "string", "breaks"],
  ["path", "absolute path not in the Nix store", "breaks"],
  ["package", "path in the Nix store", "harmless"],
  ["list of string", "non-empty (list of string)", "breaks"],
  ["list of string", "(attribute set of boolean) or (list of string) convertible to it", "harmless"],
  ["TOML value", "JSON value", "harmless"],
  ["JSON value", "TOML value", "breaks"],
  ["submodule", "open submodule of (JSON value)", "harmless"],
  ["open submodule of (JSON value)", "submodule", "breaks"],
  ["session name", "null or session name", "harmless"],
  ["session name", "desktop name", "breaks"],
  ["unspecified value", "package", "breaks"],
])("from the type %s to %s: %s", (old, now, expected) => {
  expect(verdict({ type: old }, { type: now })).toBe(expected);
});

test.each([
  ['"pkgs.clevis"', "pkgs.clevis", "same"],
  ['"1"', "1", "breaks"],
  ['"null"', "null", "breaks"],
  ['"/var/lib"', "/var/lib", "same"],
  ['"\\${cfg.c}/key"', '"${config.a.c}/key"', "same"],
  ['"x-${config.a.c}"', "x-${config.a.c}", "same"],
  ["${cfg.c}/key", '"${config.a.c}/key"', "same"],
  ['"x-${config.a.c}"', "y-${config.a.c}", "breaks"],
  ["cfg.c", "config.other.c", "breaks"],
  ["''\n  \r\n      a\r\n        b\r\n''", "''\n  a\n    b\n''", "same"],
  ["''\n  \r\n      a\r\n        b\r\n''", "''\n  a\n  b\n''", "breaks"],
  ['{ x = "${y};"; "z" = [ 1 ]; }', '{ z = [1]; x = "${y};"; }', "same"],
  ["{ x = 1; z = 2; }", "{ z = 1; x = 2; }", "breaks"],
  ['{ x = "y"; }', "{ x = y; }", "breaks"],
  ["[ 1 2 ]", "[ 2 1 ]", "breaks"],
  [undefined, "1", "harmless"],
  ["1", undefined, "breaks"],
])("from the default %j to %j: %s", (old, now, expected) => {
  expect(verdict({ default: old }, { default: now })).toBe(expected);
});

test("a default may move into the options inside", () => {
  const old = { a: { type: "TOML value", default: "{ port = 1; }" } };
  const now = (port) => ({
    a: { type: "open submodule of (TOML value)", default: "{ }" },
    "a.port": { default: port },
  });
  expect(compared(old, now("1")).options.changed).toEqual([]);
  expect(compared(old, now("2")).options.changed).toMatchObject([{ field: "default" }]);
});

test("options come into and go out of free-form ones", () => {
  const open = { type: "attribute set of (open submodule of attribute set of (string or boolean))" };
  const both = { a: open, closed: { type: "submodule" }, "closed.kept": {} };
  const old = {
    ...both,
    "a.<name>.dissolves": { type: "null or boolean" },
    "a.<name>.number": { type: "signed integer" },
    "a.<name>.retired": { type: "string" },
  };
  const now = {
    ...both,
    "a.<name>.narrow": { type: "list of string" },
    "a.<name>.wide": { type: "null or boolean or string" },
    "closed.optional": { type: "string", default: '""' },
    "closed.required": { type: "string" },
    "new.required": { type: "string" },
  };
  const comparison = compared(old, now, { retiredIds: ["a.<name>.retired"] });
  const breaking = ["a.<name>.narrow", "a.<name>.number", "a.<name>.retired", "closed.required"];
  expect(breakingNames(comparison.options.breaking)).toEqual(breaking);
  const listed = topicsOf(comparison).flatMap(({ canBreak, lines }) => (canBreak ? lines : []));
  expect(listed.map(({ name }) => name).sort()).toEqual(breaking);
});

test("a new default can break if it replaces another value that a mkDefault gave", () => {
  const now = { default: "2", defaultHash: "bbbb" };
  expect([{ defaultHash: "aaaa" }, { defaultHash: "bbbb" }, {}].map((old) => verdict(old, now))).toEqual([
    "breaks",
    "same",
    "harmless",
  ]);
});
