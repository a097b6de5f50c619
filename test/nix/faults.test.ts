import { expect, test } from "vitest";
import { fence, include, Workspace } from "../support/workspace.js";
import { describeWithNixpkgs, REAL } from "./support.js";

const NIXPKGS = new URL("nixpkgs", import.meta.url).pathname;

const check = (module, nixpkgs = NIXPKGS) =>
  new Workspace({ "m.nix": module }).call(["check", "m.nix", "--nixpkgs", nixpkgs]);

test.each([
  ["{ lib, ... }:\n{ options.a = lib.mkOption { default = 1 }; }", "m.nix:2:42", "missing ;"],
  ["{ lib, ... }:\n{ options.a = lib.mkOptoin { }; }", "m.nix:2:15", "did you mean mkOption?"],
  ["{ ... }:\n{ imports = [ ./gone.nix ]; }", "m.nix:2:15", "correct the path"],
  ['throw "The option `a.b\' does not exist."', "m.nix", "import the module that declares it"],
  ["{ stdenv }: stdenv.mkDerivation { }", "m.nix", "this is a package"],
  ["\ufeff{ }", "m.nix:1:1", "without a byte order mark"],
  ['"text"', "m.nix", "the type string"],
])("%j is an error with a place and a remedy, and no trace", async (module, place, remedy) => {
  const { status, stderr } = await check(module);
  expect(status).toBe(1);
  expect(stderr).toContain(`${place}: error[invalid-module]`);
  expect(stderr).toContain(remedy);
  expect(stderr).not.toMatch(/while evaluating|reader\//);
});

test("a folder that is no Nixpkgs is named as the fault", async () => {
  expect((await check("{ }", "./")).stderr).toContain("there is no Nixpkgs in");
});

test("one cause is reported once, however many options it fails", async () => {
  const { stderr } = await check(`let make = { }.helper; in { options = { a = make; b = make; c = make; }; }\n`);
  expect(stderr.match(/error\[/g)).toHaveLength(1);
  expect(stderr).toContain("the same keeps 2 more from evaluating");
});

test("an example may set an option that its module hides, or that a block leaves out", async () => {
  const workspace = new Workspace({
    "m.nix": `{ lib, ... }: { options.pond = { a = lib.mkOption { }; b = lib.mkOption { internal = true; }; c = lib.mkOption { }; }; }`,
    "manual.md": `# B {#b}\n\n${fence("nix", "pond = { a = 1; b = 1; c = 1; gone = 1; };")}\n${include("options", "source: m.nix", "exclude: pond.c")}`,
  });
  expect((await workspace.call(["test", "--nixpkgs", NIXPKGS])).stderr.match(/no option \S+/g)).toEqual([
    "no option pond.gone",
  ]);
});

test("a worktree, whose .git is a file, does not belong to the flake around it", async () => {
  const workspace = new Workspace({
    "flake.nix": "{",
    "inner/.git": "gitdir: elsewhere",
    "inner/m.nix": "{ options = { }; }",
  });
  expect((await workspace.call(["check", "inner/m.nix", "--nixpkgs", NIXPKGS])).stderr).toContain(
    "declares no options",
  );
});

test.each(["\r\n", "\r"])("a module whose lines end in %j has the same texts", async (lineEnd) => {
  const module = `{ lib, ... }: { options.a = lib.mkOption {
    description = ''
      Words.

      - one
        - two
    '';
    example = lib.literalExpression ''
      [
        1
      ]
    '';
  }; }`;
  const workspace = new Workspace({ "m.nix": module.replaceAll("\n", lineEnd) });
  await workspace.call(["options", "m.nix", "--format", "json", "-o", "o.json", "--nixpkgs", NIXPKGS]);
  expect(workspace.json("o.json").a).toMatchObject({
    description: "Words.\n\n- one\n  - two\n",
    example: { text: "[\n  1\n]\n" },
  });
});

test("a module in Latin-1 is an error at its first such byte", async () => {
  const module = '{ lib, ... }:\n{ options.a = lib.mkOption { description = "Café au lait"; }; }';
  expect((await check(Buffer.from(module, "latin1"))).stderr).toContain("m.nix:2:48: error[invalid-encoding]");
});

test.each([
  ['description = lib.mdDoc "Deep.";', "no longer has mdDoc, so delete that word"],
  ['example = lib.literalExpression "$'.concat('{{ }.gone}";'), "escape each $".concat("{")],
  ["example = { }.gone;", "wrap it in lib.literalExpression"],
])("the field %s gets its own remedy", async (field, remedy) => {
  expect((await check(`{ lib, ... }: { options.a = lib.mkOption { ${field} }; }`)).stderr).toContain(remedy);
});

test("while a module does not evaluate, no example is told that its options are unknown", async () => {
  const lists = ["one", "two"].map((name) => include("options", `source: ${name}.nix`, `id-prefix: ${name}-`));
  const workspace = new Workspace({
    "one.nix": "{ lib, ... }: { options.pond = { a = lib.mkOption { }; b = lib.mkOption { }; }; }",
    "two.nix": "{ lib, ... }: { options.pond.owner = lib.mkOption { } }",
    "manual.md": `# B {#b}\n\n${fence("nix", "pond = { a = 1; owner = 1; };")}\n${lists.join("\n")}`,
  });
  expect((await workspace.call(["test", "--nixpkgs", NIXPKGS])).stderr.match(/error\[.*?\]/g)).toEqual([
    "error[invalid-module]",
  ]);
});

describeWithNixpkgs("a wrong declaration in a submodule", {}, () => {
  test("has its whole name, and the place of the option that holds it", async () => {
    const type = 'lib.types.attrsOf (lib.types.submodule { options.name = "text"; })';
    expect(
      (await check(`{ lib, ... }: {\n  options.pond = lib.mkOption { type = ${type}; };\n}`, REAL)).stderr,
    ).toContain("m.nix:2:3: error[invalid-module]: the option pond.<name>.name does not evaluate");
  });
});

const optionsOf = async (module) =>
  JSON.parse(
    (await new Workspace({ "m.nix": module }).call(`options m.nix --format json --nixpkgs ${NIXPKGS}`)).stdout,
  );

test("a field that fails is not shown as the name of a helper's parameter", async () => {
  const options = await optionsOf(`{ lib, config, ... }: let
    inherited = description: default: lib.mkOption { inherit description default; };
    passed = { value }: lib.mkOption { default = value; };
    hostName = config.absent;
  in { options = {
    a = inherited "A." config.absent;
    b = passed { value = config.absent; };
    c = lib.mkOption { default = hostName; };
  }; }`);
  expect(Object.values(options).map((option) => option.default?.text)).toEqual([undefined, undefined, "hostName"]);
});

test("DocBook's tags for code and links in a module's Markdown are read, except in code", async () => {
  const { a } = await optionsOf(`{ lib, ... }: { options.a = lib.mkOption { description = ''
    *Set* <option>b.<name>.c</option> to <literal>x &lt; y</literal> in <filename>/a</filename>, not \`<literal>z</literal>\`.
    See <link xlink:href="https://a.example/x"/> and <link xlink:href="https://a.example/y">this</link>. <b>Stays</b>.
  ''; }; }`);
  expect(a.description.trim().split("\n")).toEqual([
    "*Set* {option}`b.<name>.c` to `x < y` in {file}`/a`, not `<literal>z</literal>`.",
    "See <https://a.example/x> and [this](https://a.example/y). <b>Stays</b>.",
  ]);
});
