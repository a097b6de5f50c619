# What the system of a class gives its modules: its `lib`, and their other arguments.
{
  pkgs,
  nixpkgs,
  flake,
  class,
  hosts,
  args,
}:
let
  inherit (builtins) elem foldl' functionArgs isAttrs isFunction;
  inherit (hosts) folders;

  when = condition: set: if condition then set else { };
  # A builder shows this as it is.
  lacksHome = builtins.addErrorContext "docbuild:${builtins.toJSON { lacksHost = "homeManager"; }}" (
    throw "lib.hm needs Home Manager; make it an input of the flake, or name its folder with --within"
  );

  # A module of no known class may be anyone's. It sees no `lib.hm` without a host, since some ask whether there is one.
  isKnown = elem class [ "nixos" "darwin" "flake" ];
  isHome = class == "homeManager" || !isKnown && folders ? homeManager;

  plainLib = import (nixpkgs + "/lib");
  homeLib = (import (folders.homeManager + "/modules/lib/stdlib-extended.nix") plainLib).hm;
  hm =
    if folders ? homeManager then
      homeLib // when (homeLib ? shell) { shell = builtins.mapAttrs withoutDeadLink homeLib.shell; }
    else
      lacksHome;
  # The default of such an option is a link into Home Manager's own manual, which would be dead in any other.
  withoutDeadLink =
    name: helper:
    if builtins.match "mk.*Option" name == null then
      helper
    else
      given:
      let
        option = helper given;
        linked = builtins.match "[[]][(]#opt-(.*)[)]" (option.defaultText.text or "");
      in
      option // when (linked != null) { defaultText = plainLib.literalExpression "config.${builtins.head linked}"; };
  # Only through `extend` does it reach submodules, which get their `lib` from the module system.
  lib = if isHome then plainLib.extend (_: _: { inherit hm; }) else plainLib;

  # It cannot throw, since the module system needs it for a mere `disabledModules`.
  modulesOf = class: toString (folders.${class} or "/docbuild-lacks-${class}") + "/modules";

  flakeParts = import ./flake-parts.nix { inherit lib flake; folder = folders.flake or null; };

  ofHost = {
    inherit lib;
    pkgs = import ./pkgs.nix pkgs;
    modulesPath = if elem class [ "homeManager" "darwin" ] then modulesOf class else toString nixpkgs + "/nixos/modules";
    _class = class;
    flake-parts-lib = flakeParts.lib;
  }
  // when (flake != null) { inherit (flake) inputs self; }
  // when (class == "flake") flakeParts.arguments
  // when isHome {
    osConfig = null;
    nixosConfig = null;
    darwinConfig = null;
    pkgsPath = nixpkgs;
  };

  ofFile =
    file:
    let
      written = import file;
      wanted = functionArgs written;
      value = if isFunction written then written (if wanted == { } then ofHost else builtins.intersectAttrs wanted ofHost) else written;
      fault = {
        message = "this gives a value of the type ${builtins.typeOf value}, and no arguments";
        hint = "write a set, or a function such as { lib, pkgs, ... }: { name = …; }";
      };
    in
    builtins.addErrorContext "docbuild:${builtins.toJSON { argsFile = toString file; nixpkgs = toString nixpkgs; }}" (
      if isAttrs value then value else throw "docbuild:${builtins.toJSON fault}"
    );
  # Nixpkgs comes first, since the context of a failure names it, and must not fail itself.
  further = foldl' (all: file: builtins.seq nixpkgs (all // ofFile file)) { } args;
in
{
  arguments = ofHost // further;
  inherit further flakeParts;
}
