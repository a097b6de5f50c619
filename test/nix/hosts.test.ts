import { expect, test } from "vitest";
import { include, Workspace } from "../support/workspace.js";
import {
  describeWithEachNixpkgs,
  describeWithNixpkgs,
  homeManagerIn,
  moduleOf,
  option,
  REAL,
  STAND_IN,
} from "./support.js";

const flakeOf = (outputs, inputs = "") => `{\n${inputs}\noutputs = inputs: {\n${outputs}\n}; }`;

/** The default of each option by its name, and what was printed. */
async function read(files, words, nixpkgs = STAND_IN) {
  const workspace = files instanceof Workspace ? files : new Workspace(files);
  const { stderr, status } = await workspace.call(`options ${words} --format json -o o.json --nixpkgs ${nixpkgs}`);
  const options = status === 0 ? workspace.json("o.json") : {};
  const defaults = Object.fromEntries(Object.entries(options).map(([name, fields]) => [name, fields.default?.text]));
  return { defaults, options, stderr };
}

const CLASS = `{ lib, _class, ... }: { ${option("class", "default = _class;")} }`;

test.each([
  ["nixosModules.default", "nixosModules.default", '"nixos"'],
  ["homeModules.a", "homeModules", '"homeManager"'],
  ["homeManagerModule", "homeManagerModule", '"homeManager"'],
  ["hjemModules.a", "hjemModules", '"hjem"'],
  ["flakeModules.nixosModules", "flakeModules.nixosModules", '"flake"'],
  ["modules.darwin.a", "modules.darwin", '"darwin"'],
  ["modules.darwin.a", "modules", '"darwin"'],
  ["modules.generic.a", "modules.generic.a", "null"],
  ["modules.pond", "modules.pond", "null"],
  ['nixosModules."a/b"', 'nixosModules."a/b"', '"nixos"'],
  ['nixosModules."a/b"', "nixosModules.a/b", '"nixos"'],
])("the output %s, read as %s, has the class %s", async (output, reference, name) => {
  const files = { "flake.nix": flakeOf(`${output} = "\${inputs.self}/m.nix";`), "m.nix": CLASS };
  expect((await read(files, `.#${reference}`)).defaults).toEqual({ class: name });
});

const HOME = moduleOf(
  option("plain", "default = 1;"),
  'options.helped = lib.hm.shell.mkFishOption "x";',
  option("sub", `type = lib.types.submodule ({ lib, ... }: { ${option("inner", "default = lib.hm.name;")} });`),
);
const wholeWith = (name) => ({ plain: "1", helped: "config.home.shell.x", "sub.inner": `"${name}"` });
const UNFETCHABLE = 'inputs.home-manager.url = "git+file:///no/such/home-manager";';

describeWithEachNixpkgs("the tests of hosts", (nixpkgs) => {
  test("the host is that of --within, else the flake's input, whatever that is called", async () => {
    const workspace = new Workspace({
      ...homeManagerIn("input"),
      ...homeManagerIn("flag"),
      "flake.nix": flakeOf(
        "homeModules.a = ./m.nix; inherit (inputs.hm) nixosModule;",
        'inputs.hm.url = "path:./input";',
      ),
      "m.nix": HOME,
    });
    expect((await read(workspace, ".#homeModules --strict", nixpkgs)).defaults).toEqual(wholeWith("input"));
    expect((await read(workspace, "m.nix --within flag", nixpkgs)).defaults).toEqual(wholeWith("flag"));
    expect((await read(workspace, ".#nixosModule --within flag", nixpkgs)).defaults).toEqual({ from: '"flag"' });
  });

  test("args gives further arguments, and a block's go before the setting's", async () => {
    const workspace = new Workspace({
      ...homeManagerIn("hm"),
      "m.nix": `{ lib, a, b, ... }: { ${option("pond", 'default = "${a}-${b}";')} }`,
      "all.nix": '{ a = "all"; b = "all"; }',
      "one.nix": "{ lib }: { b = lib.hm.name; }",
      "manual.md": `# M {#m}\n\n${include("options", "source: m.nix", "id-prefix: a-")}\n${include("options", "source: m.nix", "args: one.nix", "within: hm")}`,
    });
    expect(await workspace.call(`. -o site --strict --args all.nix --nixpkgs ${nixpkgs}`)).toMatchObject({ status: 0 });
    expect(workspace.html()).toMatch(/all-all.*all-hm/s);
  });
});

test("a flake that is the host is its own", async () => {
  const files = { ...homeManagerIn("own"), "own/m.nix": HOME };
  expect((await read(files, "own/m.nix")).defaults).toEqual(wholeWith("own"));
});

test.each([
  ["m.nix", "", "it needs Home Manager\n"],
  [".#homeModule", "", "it needs Home Manager\n"],
  [".#homeModule", UNFETCHABLE, "it needs Home Manager, which cannot be fetched"],
])("without its host, %s loses only what uses it: %s", async (source, inputs, reason) => {
  const { defaults, stderr } = await read(
    { "flake.nix": flakeOf("homeModule = ./m.nix;", inputs), "m.nix": HOME },
    source,
  );
  expect(defaults).toEqual({ plain: "1", "sub.inner": "lib.hm.name" });
  expect(stderr).toMatch(
    new RegExp(String.raw`m.nix:3:\d+: warning\[missing-host]: the option helped is left out, since ${reason}`),
  );
  expect(stderr).not.toContain("did you mean");
});

test("a host is not read for a module that does not use it", async () => {
  const files = { ...homeManagerIn("hm"), "hm/modules/lib/stdlib-extended.nix": "{", "m.nix": CLASS };
  expect((await read(files, "m.nix --strict --within hm")).defaults).toEqual({ class: '"homeManager"' });
});

test("modulesPath is the host's", async () => {
  const files = {
    "darwin/eval-config.nix": "",
    "darwin/modules/module-list.nix": "",
    "darwin/modules/a.nix": CLASS,
    "flake.nix": flakeOf('darwinModule = { modulesPath, ... }: { imports = [ (/. + "${modulesPath}/a.nix") ]; };'),
  };
  expect((await read(files, ".#darwinModule --within darwin")).defaults).toEqual({ class: '"darwin"' });
  expect((await read(files, ".#darwinModule")).stderr).toContain("does not evaluate: it needs nix-darwin");
});

test.each([
  ["--within gone", "there is no folder gone"],
  ["--within .", "there is no Home Manager, flake-parts or nix-darwin in"],
  ["--within git+file:///no/such/pond", "cannot get the host git+file:///no/such/pond"],
  ["--args gone.nix", "there is no file gone.nix"],
  ["--args list.nix", "list.nix: error[invalid-module]: this gives a value of the type list"],
])("%s is an error", async (flags, message) => {
  expect((await read({ "m.nix": CLASS, "list.nix": "[ ]" }, `m.nix ${flags}`)).stderr).toContain(message);
});

test.each([
  ["args: gone.nix", "manual.md:5:1: error[missing-file]: there is no file gone.nix"],
  ["within: gone", "manual.md:5:1: error[invalid-module]: there is no folder gone"],
  ["args:", "1 option, 0 warnings"],
])("the line %j of a block gives %j", async (line, message) => {
  const workspace = new Workspace({
    "m.nix": moduleOf(option("a", "default = 1;")),
    "manual.md": `# M {#m}\n\n${include("options", "source: m.nix", line)}`,
  });
  expect((await workspace.call(`. -o site --nixpkgs ${STAND_IN}`)).stderr).toContain(message);
});

test.each(["\n", "\r\n"])(
  "a description that is indented with tabs and ends its lines with %j is prose",
  async (end) => {
    const description = ["''", "\t\tDeep.", "", "\t\t\tcode", "\t''"].join(end);
    const { options } = await read(
      { "m.nix": `{ lib, ... }: { options.a = lib.mkOption { description = ${description}; }; }` },
      "m.nix",
    );
    expect(options.a.description).toBe("Deep.\n\n\tcode\n");
  },
);

test("under --confine, only a flag may name a host or arguments outside", async () => {
  const workspace = new Workspace({ ...homeManagerIn("hm"), "a.nix": "{ }", "in/m.nix": HOME });
  expect((await read(workspace, "in/m.nix --confine in --within hm --args a.nix")).defaults).toEqual(wholeWith("hm"));
  const check = async (files) => {
    workspace.write(files);
    return (await workspace.call(`check in --confine in --nixpkgs ${STAND_IN}`)).stderr;
  };
  const block = (line) => ({ "in/manual.md": `# M {#m}\n\n${include("options", "source: m.nix", line)}` });
  expect(await check(block("within: ../hm"))).toContain('"within" leads outside in');
  expect(await check(block(`within: path:${workspace.path("hm")}`))).toContain('"within" leads outside in');
  expect(await check(block("args: ../a.nix"))).toMatch(/error.*a\.nix.*outside/);
  expect(await check({ "in/docbuild.json": { within: ["../hm"] } })).toContain('"within" leads outside in');
  expect(await check({ "in/docbuild.json": { args: "../a.nix" } })).toContain('"args" leads outside in');
});

test.each([
  ["./gone.nix", "flake.nix:4:18"],
  ["3", "flake.nix:4:1"],
  ["./a.nix", "deep/default.nix:3:3"],
  ["./number.nix", "number.nix:2:"],
  ["{ pond, ... }: { imports = [ pond ]; }", "flake.nix:4:"],
])("the output %s fails at %s", async (value, place) => {
  const { stderr } = await read(
    {
      "flake.nix": flakeOf(`nixosModules.a = ${value};`),
      "a.nix": "{ imports = [ ./deep ]; }",
      "deep/default.nix": "# Not ./gone.nix\n{ imports = [\n  ./gone.nix ]; }",
      "number.nix": '{\nimports = [ "${3}" ]; }',
    },
    ".#nixosModules",
  );
  expect(stderr).toContain(place);
  expect(stderr).toContain("the output nixosModules.a ");
});

describeWithNixpkgs("the tests of flake-parts modules", {}, () => {
  const PART = `{ lib, self, inputs, flake-parts-lib, ... }: {
    options.perSystem = flake-parts-lib.mkPerSystemOption ({ pkgs, system, self', ... }: {
      ${option("package", "default = pkgs.hello;")}
      ${option("pkgs", "default = pkgs;")}
      ${option("system", "default = system;")}
      ${option("own", "default = self'.packages.default;")}
    });
    options.flake = flake-parts-lib.mkSubmoduleOptions { ${option("pond", "default = self;").replace("options.", "")} };
    ${option("data", 'default = "${self}/data";')}
    options.helped = flake-parts-lib.mkSwitch;
    config.perSystem = { ${option("defined", "default = 1;")} };
  }`;
  const files = {
    "flake.nix": flakeOf("flakeModule = ./part.nix;"),
    "part.nix": PART,
    "parts/modules/perSystem.nix": "",
    "parts/flake.nix": "{ outputs = { nixpkgs-lib, ... }: { lib = import ./lib.nix nixpkgs-lib.lib; }; }",
    "parts/lib.nix": `lib: {
      mkPerSystemOption = module: lib.mkOption { type = lib.types.deferredModuleWith { staticModules = [ module ]; }; };
      mkSubmoduleOptions = options: lib.mkOption { type = lib.types.submodule { inherit options; }; };
      mkSwitch = lib.mkEnableOption "it";
    }`,
  };
  const defaults = {
    data: expect.stringMatching(/^"\\?\$\{self\}\/data"$/),
    "flake.pond": "self",
    "perSystem.defined": "1",
    "perSystem.own": "self'.packages.default",
    "perSystem.package": expect.stringContaining("hello"),
    "perSystem.pkgs": "pkgs",
    "perSystem.system": '"‹system›"',
  };

  test("only the module's own options are listed, with or without flake-parts", async () => {
    const alone = await read(files, ".#flakeModule", REAL);
    expect(alone.defaults).toEqual(defaults);
    expect(alone.stderr).toContain("the option helped is left out, since it needs flake-parts");
    expect((await read(files, ".#flakeModule --within parts", REAL)).defaults).toEqual({
      ...defaults,
      helped: "false",
    });
  });

  test("a value of perSystem that depends on flake-parts' own options costs no other option", async () => {
    const part = PART.replace("self, inputs", "self, config").replace("config.perSystem =", "$& lib.mkIf config.debug");
    const { "perSystem.defined": _, ...others } = defaults;
    expect((await read({ ...files, "part.nix": part }, ".#flakeModule", REAL)).defaults).toEqual(others);
  });

  test("a helper that the real flake-parts lacks is the module's own fault", async () => {
    const mistyped = { ...files, "part.nix": PART.replace("mkSwitch", "mkSwich") };
    expect((await read(mistyped, ".#flakeModule --within parts", REAL)).stderr).toContain("error[invalid-module]");
  });
});
