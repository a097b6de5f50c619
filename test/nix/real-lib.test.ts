import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";
import { describeWithNixpkgs, moduleOf, option, REAL } from "./support.js";

describeWithNixpkgs("the tests of what only the real lib has", {}, () => {
  function optionsOf(...lines) {
    const workspace = new Workspace({ "pond.nix": moduleOf(...lines) });
    const { stdout, stderr, status } = workspace.run(`options pond.nix --format json --strict --nixpkgs ${REAL}`);
    expect(status, stderr).toBe(0);
    return { workspace, options: JSON.parse(stdout) };
  }

  test("the options are those that optionAttrSetToDocList gives", () => {
    const { workspace, options } = optionsOf(
      'options.pond.enable = lib.mkEnableOption "the pond";',
      'options.pond.package = lib.mkPackageOption pkgs "hello" { };',
      option("pond.kind", 'type = lib.types.nullOr (lib.types.enum [ "a" "b" ]); default = null;'),
      option("pond.nested", 'default = { a.b = [ 1 "two\\nlines" ]; "c d" = x: x; }; example = lib.literalMD "*A*";'),
      option('pond."a.b"', "type = lib.types.port;").replace('About pond."a.b".', "Quoted."),
      option("pond.shallow", `visible = "shallow"; type = lib.types.submodule { ${option("unseen")} };`),
      option("pond.list", `type = lib.types.listOf (lib.types.submodule { ${option("inner", "default = 1;")} });`),
      option(
        "pond.free",
        `type = lib.types.submodule { freeformType = lib.types.attrsOf lib.types.int; ${option("known")} };`,
      ),
    );
    workspace.write({
      "bare.nix": `let lib = import ${REAL}/lib; in builtins.filter (option: option.visible && !option.internal)
        (lib.optionAttrSetToDocList (removeAttrs (lib.evalModules {
          modules = [ ./pond.nix ];
          specialArgs.pkgs = { };
        }).options [ "_module" ]))`,
    });
    const bare = JSON.parse(workspace.shell("nix-instantiate --eval --strict --json bare.nix").stdout);
    expect(bare).toHaveLength(10);
    expect(options).toEqual(
      Object.fromEntries(
        bare.map(({ name, visible, internal, ...fields }) => [
          name,
          { ...fields, declarations: [{ name: "pond.nix", path: "pond.nix", line: expect.any(Number) }] },
        ]),
      ),
    );
  });

  test("renames are found in each of their forms", () => {
    const { options } = optionsOf(
      "imports = [",
      '(lib.mkRenamedOptionModuleWith { sinceRelease = 2205; from = [ "dated" ]; to = [ "depth" ]; })',
      '(lib.mkRenamedOptionModule [ "port" ] [ "settings" "port" ])',
      "];",
      option("depth"),
      option("settings", "type = lib.types.attrsOf lib.types.int;"),
      option(
        "fish",
        `type = lib.types.attrsOf (lib.types.submodule {
          imports = [
            (lib.mkRenamedOptionModule [ "length" ] [ "size" ])
            (lib.mkChangedOptionModule [ "inches" ] [ "size" ] (_: 1))
          ];
          ${option("size")}
        });`,
      ),
    );
    expect(Object.entries(options).map(([name, { formerNames }]) => [name, formerNames])).toEqual([
      ["depth", ["dated"]],
      ["fish", undefined],
      ["fish.<name>.size", ["fish.<name>.inches", "fish.<name>.length"]],
      ["settings", ["port"]],
    ]);
  });
});
