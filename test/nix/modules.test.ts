import { expect, test } from "vitest";
import { fence, include, optionsJson, Workspace } from "../support/workspace.js";
import { describeWithEachNixpkgs, moduleOf, option, STAND_IN } from "./support.js";

const idsIn = (workspace) => Array.from(workspace.html().matchAll(/ id="([\w-]*opt-[^"]+)"/g), ([, id]) => id);
const block = (prefix, source, ...more) =>
  include("options", `id-prefix: ${prefix}-opt-`, `source: ${source}`, ...more);
const manual = (...blocks) => `# Book {#book}\n\n${blocks.join("\n")}`;
const linksIn = (workspace) =>
  Array.from(workspace.html().matchAll(/href="https:\/\/example\.org\/([^"]+)"/g), ([, path]) => path);
const sourceUrl = "https://example.org/{path}";

describeWithEachNixpkgs("the tests of modules", (nixpkgs) => {
  async function optionsOf(workspace, source, ...flags) {
    const { stdout, stderr, status } = await workspace.call([
      "options",
      source,
      "--format=json",
      "--nixpkgs",
      nixpkgs,
      ...flags,
    ]);
    expect(status, stderr).toBe(0);
    return JSON.parse(stdout);
  }

  test("a module's options are written as an options file has them", async () => {
    const workspace = new Workspace({
      "pond.nix": moduleOf(
        option("pond.depth", "type = lib.types.int; default = 3; example = 5; readOnly = true;"),
        option("pond.pump", 'default = "${pkgs.hello}/bin/hello";'),
        option("pond.script", 'default = "run ${pkgs.writeText "fill" ""}";'),
        option("pond.width", "default = config.pond.depth * 2;"),
        option("pond.told", 'default = abort "unseen"; defaultText = lib.literalExpression "a lot";'),
        option("pond.hidden", "visible = false;"),
        option("pond.inner", "internal = true;"),
        option("pond.fish", `type = lib.types.attrsOf (lib.types.submodule { ${option("size")} });`),
        "config.services.undeclared.enable = true;",
      ),
    });
    const options = await optionsOf(workspace, "pond.nix", "--strict", "--source-url", sourceUrl);
    expect(options["pond.depth"]).toEqual({
      loc: ["pond", "depth"],
      description: "About pond.depth.",
      type: "signed integer",
      default: { _type: "literalExpression", text: "3" },
      example: { _type: "literalExpression", text: "5" },
      readOnly: true,
      declarations: [{ name: "pond.nix", url: "https://example.org/pond.nix#L2", path: "pond.nix", line: 2 }],
    });
    expect(Object.entries(options).map(([name, fields]) => [name, fields.default?.text])).toEqual([
      ["pond.depth", "3"],
      ["pond.fish", undefined],
      ["pond.fish.<name>.size", undefined],
      ["pond.pump", '"${pkgs.hello}/bin/hello"'],
      ["pond.script", '"run ${pkgs.fill}"'],
      ["pond.told", "a lot"],
      ["pond.width", "6"],
    ]);
    expect(options["pond.fish.<name>.size"].declarations).toEqual([
      { name: "pond.nix", url: "https://example.org/pond.nix#L9", path: "pond.nix", line: 9 },
    ]);
  });

  test("a file, a folder, a list, an evaluation and a flake's outputs are sources", async () => {
    const workspace = new Workspace({
      "a.nix": moduleOf(option("a")),
      "b/default.nix": moduleOf("", option("b")),
      "list.nix": "[ ./a.nix ./b ]",
      "evaluated.nix": `{ lib }: lib.evalModules {
        specialArgs.name = "given";
        modules = [ ({ name, ... }: { options.\${name} = lib.mkOption { description = "Given."; }; }) ];
      }`,
      "flake.nix":
        "{ outputs = _: { nixosModules = { default = import ./a.nix; same = import ./a.nix; b = ./b; }; }; }",
      "manual.md": manual(
        block("file", "a.nix"),
        block("folder", "b"),
        block("list", "list.nix"),
        block("part", "list.nix", "declared-in: b"),
        block("evaluated", "evaluated.nix"),
        block("output", ".#nixosModules.default"),
        block("set", ".#nixosModules"),
      ),
    });
    expect((await workspace.build({ nixpkgs, sourceUrl })).faults).toEqual([]);
    const [a, b] = ["a.nix#L2", "b/default.nix#L3"];
    expect(idsIn(workspace).map((id, index) => [id, linksIn(workspace)[index]])).toEqual([
      ["file-opt-a", a],
      ["folder-opt-b", b],
      ["list-opt-a", a],
      ["list-opt-b", b],
      ["part-opt-b", b],
      ["evaluated-opt-given", "evaluated.nix#L3"],
      ["output-opt-a", a],
      ["set-opt-a", a],
      ["set-opt-b", b],
    ]);
    expect((await workspace.call([".#nixosModules.b", "-o", "other", "--nixpkgs", nixpkgs])).status).toBe(0);
    expect(workspace.html("other")).toContain("About b.");
  });

  test("a field that fails costs only itself, and is shown as it is written", async () => {
    const workspace = new Workspace({
      "pond.nix": moduleOf(
        option("a", "default = config.networking.hostName; example = 1;"),
        option("b", 'default = abort "no";'),
        option("c", 'default = 3; example = [ (throw "never") ];'),
        option("d", "type = lib.types.nothing; default = 4;"),
        "options.e = lib.mkOption { description = pkgs.nothing.meta.description; default = 5; };",
        option('"é \\"f\\""', "default = assert false; 6;").replace(/About .*?\."/, 'Ünïcödé."'),
        option("z", "default = 7;"),
      ),
    });
    const { diagnostics } = await workspace.check({ nixpkgs }, "pond.nix");
    expect(diagnostics.map(({ line, severity, code }) => `${line} ${severity} ${code}`)).toEqual(
      [2, 3, 4, 5, 6, 7].map((line) => `${line} warning unevaluated-field`),
    );
    expect(diagnostics[0].hint).toContain("defaultText");
    const options = await optionsOf(workspace, "pond.nix");
    expect(Object.values(options).map((fields) => [fields.default.text, fields.example?.text])).toEqual([
      ["config.networking.hostName", "1"],
      ['abort "no"', undefined],
      ["3", '[ (throw "never") ]'],
      ["4", undefined],
      ["5", undefined],
      ["7", undefined],
      ["assert false; 6", undefined],
    ]);
    expect(options.d.type).toBe("lib.types.nothing");
    expect(options.e.description).toBe(fence("nix", "pkgs.nothing.meta.description").trim());
  });

  test("a submodule that holds itself is listed once", async () => {
    const workspace = new Workspace({
      "tree.nix": `{ lib, ... }: let
        node = lib.types.submodule {
          ${option("children", "type = lib.types.listOf node;")}
          ${option("label")}
        };
      in { ${option("root", "type = node;")} }`,
    });
    const { faults } = await workspace.build({ nixpkgs }, "tree.nix");
    expect(faults).toEqual([expect.stringMatching(/^tree.nix:3:\d+ recursive-option$/)]);
    expect(idsIn(workspace)).toEqual(["opt-root", "opt-root.children", "opt-root.label"]);
  });

  test("a fault in a description is on its line in the module", async () => {
    const workspace = new Workspace({
      "pond.nix": moduleOf("imports = [ ./fish.nix ];"),
      "fish.nix": moduleOf(
        "options.a = lib.mkOption { description = ''",
        "  First.",
        "",
        "  See [](#nowhere).",
        "''; };",
        "options.b = lib.mkOption { description = ''",
        "  See [](#nowhere).",
        '  Of ${"them"}, [](#elsewhere).',
        "''; };",
      ),
    });
    const { diagnostics } = await workspace.check({ nixpkgs }, "pond.nix");
    expect(diagnostics.map(({ file, line }) => `${file.split("/").at(-1)}:${line}`)).toEqual([
      "fish.nix:5",
      "fish.nix:8",
      "fish.nix:9",
    ]);
  });

  test.each(["pond.nix", "system.nix"])("in %s, an option that is gone keeps its address", async (source) => {
    const workspace = new Workspace({
      "pond.nix": moduleOf(
        "imports = [",
        '(lib.mkRenamedOptionModule [ "pond" "oldest" ] [ "pond" "older" ])',
        '(lib.mkRenamedOptionModule [ "pond" "older" ] [ "pond" "depth" ])',
        '(lib.mkRenamedOptionModule [ "puddle" ] [ "pond" "fish" ])',
        '(lib.mkChangedOptionModule [ "pond" "inches" ] [ "pond" "width" ] (_: 1))',
        '(lib.mkMergedOptionModule [ [ "pond" "left" ] [ "pond" "right" ] ] [ "pond" "banks" ] (_: 1))',
        '(lib.mkRemovedOptionModule [ "pond" "heron" ] "Use a net.")',
        "];",
        option(
          "pond.boats",
          `type = lib.types.attrsOf (lib.types.submodule {
            imports = [ (lib.mkRenamedOptionModule [ "length" ] [ "size" ]) ];
            ${option("size")}
          });`,
        ),
        ...["depth", "width", "banks", "fish.count"].map((name) => option(`pond.${name}`)),
      ),
      "system.nix": "{ lib }: lib.evalModules { modules = [ ./pond.nix { _module.check = false; } ]; }",
    });
    expect((await workspace.build({ nixpkgs }, source)).faults).toEqual([]);
    const heirs = {
      "pond.left": "pond.banks",
      "pond.right": "pond.banks",
      "pond.older": "pond.depth",
      "pond.oldest": "pond.depth",
      "puddle.count": "pond.fish.count",
      "pond.inches": "pond.width",
    };
    const entryOf = (name) => workspace.html().split(`<dt id="opt-${name}">`)[1].split("\n")[0];
    const { routes } = JSON.parse(/\{.*\}/s.exec(workspace.read("site/assets/data/ids-0.js"))[0]);
    for (const [former, heir] of Object.entries(heirs)) {
      expect(routes).toContainEqual([`opt-${former}`, "index.html", "index.html", `opt-${heir}`]);
      expect(/Formerly.*Declared by/.exec(entryOf(heir))[0]).toContain(`>${former}<`);
    }
    expect(routes).toContainEqual([
      "opt-pond.boats._name_.length",
      "index.html",
      "index.html",
      "opt-pond.boats._name_.size",
    ]);
    expect(entryOf("pond.heron")).toContain("Use a net.");
    const found = async (name) =>
      JSON.parse((await workspace.call(`search site ${name} --format json`)).stdout).results[0];
    expect((await found("pond.inches")).url).toBe("index.html#opt-pond.width");
    expect(await found("pond.heron")).toMatchObject({ url: "index.html#opt-pond.heron", snippet: "Use a net." });
  });

  test("a submodule that takes its own lib keeps the addresses of its former options", async () => {
    const workspace = new Workspace({
      "boat.nix": moduleOf('imports = [ (lib.mkRemovedOptionModule [ "sail" ] "Row.") ];').replace(", pkgs", ""),
      "pond.nix": moduleOf(
        option(
          "boats",
          `type = lib.types.attrsOf (lib.types.submodule ({ lib, ... }: {
            imports = [ ./boat.nix (lib.mkChangedOptionModule [ "inches" ] [ "size" ] (_: 1)) ];
            ${option("size")}
          }));`,
        ),
      ),
    });
    expect((await workspace.build({ nixpkgs }, "pond.nix")).faults).toEqual([]);
    expect(workspace.html()).toMatch(/Formerly.*inches.*id="opt-boats._name_.sail".*Row\./s);
  });

  test("--confine keeps Nix from other files", async () => {
    const workspace = new Workspace({
      "outside.txt": "outside",
      "in/inside.txt": "inside",
      "in/pond.nix": moduleOf(
        option("a", "default = builtins.readFile ../outside.txt;"),
        option("b", "default = builtins.readFile ./inside.txt;"),
      ),
    });
    const defaults = async (...flags) =>
      Object.values(await optionsOf(workspace, "in/pond.nix", ...flags)).map((fields) => fields.default.text);
    expect(await defaults()).toEqual(['"outside"', '"inside"']);
    expect(await defaults("--confine", "in")).toEqual(["builtins.readFile ../outside.txt", '"inside"']);
  });
});

test("a module that does not evaluate is an error at its own line", async () => {
  const workspace = new Workspace({
    "pond.nix": moduleOf("imports = [ ./fish.nix ];"),
    "fish.nix": moduleOf("", "options = nothing;"),
  });
  expect((await workspace.build({ nixpkgs: STAND_IN }, "pond.nix")).faults).toEqual(["fish.nix:3:11 invalid-module"]);
  expect(workspace.has("site")).toBe(false);
});

test("an options file with declarationPositions links to the line", async () => {
  const declared = (file, line) => ({ declarations: [file], declarationPositions: [{ file, line, column: 3 }] });
  const workspace = new Workspace({
    "options.json": optionsJson({ a: declared("a.nix", 12), b: declared("b.nix", null) }),
  });
  await workspace.build({ sourceUrl }, "options.json");
  expect(linksIn(workspace)).toEqual(["a.nix#L12", "b.nix"]);
});
