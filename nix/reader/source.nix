# The tree of a source. A set of modules, such as a flake's `nixosModules`, has a branch for each, since they may clash.
{
  pkgs,
  nixpkgs ? pkgs.path,
  flake ? null,
  source,
  isSetOfModules ? false,
  brokenTypes ? [ ],
}:
let
  treeOf = source: import ./tree.nix (import ./evaluate.nix { inherit pkgs nixpkgs flake source brokenTypes; });
in
if isSetOfModules then { children = builtins.mapAttrs (_: treeOf) source; } else treeOf source
