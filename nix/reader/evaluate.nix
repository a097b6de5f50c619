# Makes an evaluation of a module, a list of modules, or what is one already.
# `options` are what is listed. `marked` are the same options, declared with the marking `lib`.
{
  pkgs,
  nixpkgs,
  flake,
  source,
  brokenTypes,
}:
let
  inherit (builtins) functionArgs isAttrs isFunction isList isPath mapAttrs pathExists tryEval;

  lib = import (nixpkgs + "/lib");
  marking = lib: import ./marking-lib.nix { inherit lib brokenTypes; };
  refuse = fault: throw "docbuild:${builtins.toJSON fault}";

  specialArgs = {
    lib = marking lib;
    pkgs = import ./pkgs.nix pkgs;
    modulesPath = toString nixpkgs + "/nixos/modules";
  }
  // (if flake == null then { } else { inherit (flake) inputs self; })
  // (if flake ? inputs.flake-parts then { flake-parts-lib = flake.inputs.flake-parts.lib; } else { });

  written = if isPath source then import source else source;

  # A file may make its evaluation from `lib` and `pkgs`. A module gives a set, without looking at any other argument.
  isOpen = builtins.match ".*<attrspat[^>]*ellipsis=.*|.*<varpat.*" (builtins.toXML written) != null;
  offered = specialArgs // { inherit lib; };
  needed = builtins.filter (name: !(functionArgs written).${name}) (builtins.attrNames (functionArgs written));
  withheld = builtins.listToAttrs (
    map (name: {
      inherit name;
      value = throw "only a module has ${name}";
    }) (needed ++ (if isOpen then [ "config" "options" "specialArgs" ] else [ ]))
  );
  result = tryEval (
    written (withheld // (if isOpen then offered else builtins.intersectAttrs (functionArgs written) offered))
  );
  isEvaluation = value: value ? options && (value ? extendModules || value.options ? _module.args.loc);
  value =
    if isFunction written && result.success && (!isOpen || isList result.value || isEvaluation result.value) then
      result.value
    else
      written;
  isCalledAlready = isFunction written && !isOpen && result.success;

  ofModules =
    modules:
    let
      nixosUtils =
        { config, ... }:
        {
          _module.args.utils = lib.mkDefault (
            import (nixpkgs + "/nixos/lib/utils.nix") {
              inherit config lib;
              inherit (specialArgs) pkgs;
            }
          );
        };
      inherit
        (lib.evalModules {
          inherit specialArgs;
          modules = modules ++ [
            nixosUtils
            { _module.check = lib.mkForce false; }
          ];
        })
        options
        ;
    in
    {
      inherit lib nixpkgs options;
      marked = options;
    };

  ofEvaluation =
    let
      # It may come from a Nixpkgs of its own, and then no other need be at hand.
      position = builtins.unsafeGetAttrPos "loc" (value.options._module.args or { });
      own = /. + dirOf (dirOf position.file);
      home = if position != null && pathExists (own + "/lib/options.nix") then own else nixpkgs;
      lib = import (home + "/lib");
      extended =
        more:
        (value.extendModules (
          more // { modules = more.modules ++ [ { _module.check = lib.mkForce false; } ]; }
        )).options;
      # Home Manager's, for one, is more than Nixpkgs' own.
      itsLib =
        (extended {
          modules = [ ({ lib, ... }: { options.docbuild = lib.mkOption { default = lib; }; }) ];
        }).docbuild.default;
    in
    {
      inherit lib;
      inherit (value) options;
      nixpkgs = home;
      marked = if value ? extendModules then extended { modules = [ ]; specialArgs.lib = marking itsLib; } else { };
    };
in
if isEvaluation value then
  ofEvaluation
else if isList value then
  ofModules value
else if value.type or null == "derivation" || (isFunction value && !isOpen) then
  refuse {
    message = "this is a package or a plain function, and no module";
    hint = "name a module, which starts as in { config, lib, ... }:, a list of modules, or a result of lib.evalModules";
  }
else if isAttrs value || isFunction value then
  ofModules [
    (
      if isCalledAlready then
        {
          _file = if isPath source then toString source else "<unknown-file>";
          imports = [ value ];
        }
      else
        source
    )
  ]
else
  refuse {
    message = "this is a value of the type ${builtins.typeOf value}, and no module";
    hint = "name a module, a list of modules, or a result of lib.evalModules";
  }
