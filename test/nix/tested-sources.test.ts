import { expect, test } from "vitest";
import { fence, include, Workspace } from "../support/workspace.js";
import { moduleOf, option, STAND_IN } from "./support.js";

const run = (workspace, command) => workspace.shell(`docbuild ${command} --nixpkgs '${STAND_IN}'`).stderr;
const reports = (workspace, args) =>
  Array.from(run(workspace, `test ${args}`).matchAll(/^(\S+?:\d+):\d+: \w+\[(.*?)\]: (.*)/gm), ([, ...parts]) =>
    parts.join(" "),
  );
const renamed = (from, to) => `(lib.mkRenamedOptionModule [ ${from} ] [ ${to} ])`.replace(/(?<= )\w+(?= )/g, '"$&"');

test("an option's example is held to its type, at its own line", () => {
  const workspace = new Workspace({
    "m.nix": moduleOf(
      option("a", "type = lib.types.str; default = 9;\nexample = 9;"),
      option("b", "type = with lib.types; listOf int; example = lib.literalExpression ''\n[ 1\n  true ]'';"),
      option("c", 'type = lib.types.int; example = lib.literalExpression "{ c = 1; }";'),
      option("d", 'type = lib.types.int; example = lib.literalExpression "2 * config.c";'),
    ),
  });
  expect(reports(workspace, "m.nix")).toEqual([
    expect.stringMatching(/^m.nix:3 wrong-type .* a cannot take 9: its type is string/),
    expect.stringMatching(/^m.nix:6 wrong-type .* an element of b cannot be true: its type is signed integer/),
  ]);
  expect(reports(workspace, "m.nix --untested m.nix")).toEqual([]);
});

test("a name in a module that the book only extends is a warning, unless it is a typo", () => {
  const listing = "programs.git.package = 1;\nprograms.git.duckss = 1;\nprograms.pond.package = 1;";
  const workspace = new Workspace({
    "m.nix": moduleOf(option("programs.git.ducks", ""), option("programs.pond.enable", "")),
    "manual.md": `# B {#b}\n\n${fence("nix", listing)}\n${include("options", "source: m.nix")}`,
  });
  expect(
    run(workspace, "test")
      .match(/\w+\[unknown-option.*/g)
      ?.sort(),
  ).toEqual([
    "error[unknown-option]: there is no option programs.git.duckss",
    "error[unknown-option]: there is no option programs.pond.package",
    "warning[unknown-option]: there is no option programs.git.package in this manual",
  ]);
});

test("a submodule's option without a description is named once, and only by the test", () => {
  const workspace = new Workspace({
    "m.nix": `{ lib, ... }: let shelf = lib.types.submodule {\noptions.size = lib.mkOption { };\n}; in {
      ${option("a", "type = shelf;")} ${option("b", "type = shelf;")}
      options.c = lib.mkOption { internal = true; }; }`,
  });
  expect(reports(workspace, "m.nix")).toEqual(["m.nix:2 undocumented the option a.size has no description"]);
  expect(reports(workspace, "m.nix --ignore undocumented")).toEqual([]);
  expect(run(workspace, "check m.nix")).not.toContain("undocumented");
});

test.each(["lib.nix", ".#lib"])("of %s, only functions that could have a comment are undocumented", (source) => {
  const workspace = new Workspace({
    "manual.md": `# A {#a}\n${include("functions", `source: ${source}`, "prefix: lib")}`,
    "flake.nix": "{ outputs = _: { lib = import ./lib.nix; }; }",
    "lib.nix": `rec {
      half = n: n / 2;
      /** Doubles. */
      twice = n: 2 * n;
      double = twice; halve = half; inherit (builtins) map; size = 3; _own = n: n; types.sized = n: { };
    }`,
  });
  expect(reports(workspace, ".")).toEqual(["lib.nix:2 undocumented the function lib.half has no doc comment"]);
  expect(reports(workspace, ". --untested lib.nix")).toEqual([]);
});

test("a rename into a free-form option gives the whole name, also from JSON", () => {
  const manual = (source) => `# A {#a}\n${fence("nix", "kiln.heat = 3;")}\n${include("options", `source: ${source}`)}`;
  const workspace = new Workspace({
    "manual.md": manual("m.nix"),
    "m.nix": moduleOf(
      `imports = [ ${renamed("kiln heat", "kiln settings fire heat")} ];`,
      option("kiln.settings", "type = with lib.types; attrsOf anything;"),
    ),
  });
  expect(run(workspace, "test .")).toContain("it is called kiln.settings.fire.heat now");
  run(workspace, "options m.nix --format json -o o.json");
  workspace.write({ "manual.md": manual("o.json") });
  expect(run(workspace, "test .")).toContain("it is called kiln.settings.fire.heat now");
});

test("a rename's target is misspelt only among the module's own options", () => {
  const workspace = new Workspace({
    "m.nix": moduleOf(
      `imports = [ ${renamed("services kiln a", "services kiln gone")}`,
      renamed("services kiln b", "services nginx enable"),
      '(let at = name: [ "services" "kiln" name ]; in lib.mkRenamedOptionModule (at "d") (at "haet"))',
      `${renamed("services kiln c", "services kiln hidden")} ];`,
      option("services.kiln.heat"),
      option("services.kiln.hidden", "internal = true;"),
    ),
  });
  expect(reports(workspace, "m.nix")).toEqual([
    expect.stringMatching(/^m.nix:2 unknown-rename-target .*kiln.gone/),
    expect.stringMatching(/^m.nix:4 unknown-rename-target .*kiln.haet/),
  ]);
});
