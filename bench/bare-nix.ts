// What reading modules is compared with: one `nix-instantiate` of the list that nixosOptionsDoc makes.
import { nixData } from "../src/nix/eval/session.js";
import type { Invocation } from "./measure.js";

export const nixPath = (path: string): string => `(/. + ${nixData(path)})`;

/** Prints the options of a file that holds a list of modules, as a JSON array, without the fields in `omitted`. */
export const bareEvaluation = (file: string, omitted: string[] = []): Invocation => ({
  program: "nix-instantiate",
  args: [
    "--eval",
    "--strict",
    "--json",
    "--expr",
    `let
      lib = import <nixpkgs/lib>;
      evaluation = lib.evalModules {
        specialArgs.pkgs = import <nixpkgs> { config = { }; overlays = [ ]; };
        specialArgs.modulesPath = toString <nixpkgs/nixos/modules>;
        modules = import ${nixPath(file)} ++ [ { _module.check = lib.mkForce false; } ];
      };
      listed = lib.optionAttrSetToDocList (removeAttrs evaluation.options [ "_module" ]);
    in
    map (option: removeAttrs option ${nixData(omitted)}) (builtins.filter (option: option.visible && !option.internal) listed)`,
  ],
});
