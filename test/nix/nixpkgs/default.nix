# Stands in for Nixpkgs where there is none. Its derivations can be instantiated, but not built.
{
  overlays ? [ ],
  ...
}:
let
  lib = import ./lib;
  package = name: derivation { inherit name; system = "none"; builder = "none"; };
  mkDerivation =
    fields:
    derivation (
      removeAttrs fields [ "meta" "passthru" ]
      // { name = fields.name or "${fields.pname}-${fields.version}"; system = "none"; builder = "none"; }
    )
    // fields.passthru or { }
    // { meta = fields.meta or { }; };

  # Knows names, `*`, `!` and slashes at either end.
  ignores =
    root: path: wasIgnored: rule:
    let
      parts = lib.match "(!?)(/?)(.*[^/])/?" rule;
      pattern = lib.replaceStrings [ "." "*" ] [ "[.]" "[^/]*" ] (lib.elemAt parts 2);
      start = if lib.elemAt parts 1 == "" then "(.*/)?" else "";
    in
    if lib.isString rule && parts != null && lib.match "${start}${pattern}(/.*)?" (lib.removePrefix "${toString root}/" path) != null then
      lib.head parts == ""
    else
      wasIgnored;

  own = {
    inherit lib;
    path = ./.;
    hello = package "hello-1.0";
    cacert = package "cacert";
    nodejs = package "nodejs" // { meta.platforms = lib.systems.flakeExposed; };
    writeText = name: _: package name;
    stdenvNoCC = { inherit mkDerivation; };
    runCommand = name: fields: buildCommand: mkDerivation (fields // { inherit name buildCommand; });
    mkShellNoCC = fields: mkDerivation (fields // { name = "nix-shell"; });
    callPackage = file: more: import file (lib.intersectAttrs (lib.functionArgs (import file)) pkgs // more);
    nix-gitignore.gitignoreFilterPure =
      _: rules: root: path: _:
      !lib.foldl' (ignores root path) false (
        lib.concatMap (rule: lib.split "\n" (if lib.isPath rule then lib.readFile rule else rule)) rules
      );
  };
  pkgs = lib.foldl' (previous: overlay: previous // overlay pkgs previous) own overlays;
in
pkgs
