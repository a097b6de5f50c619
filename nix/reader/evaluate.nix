# Makes an evaluation of a module, a list of modules, or what is one already.
# `options` are what is listed. `marked` are the same options, declared with the marking `lib`.
{
  pkgs,
  nixpkgs,
  flake,
  source,
  class,
  hosts,
  args,
  brokenTypes,
  # See guarded.nix.
  configUses,
}:
let
  inherit (builtins) functionArgs isAttrs isFunction isList isPath isString pathExists tryEval;

  inherit (import ./arguments.nix { inherit pkgs nixpkgs flake class hosts args; }) arguments further flakeParts;
  inherit (arguments) lib;
  marking = lib: import ./marking-lib.nix { inherit lib brokenTypes; };
  refuse = fault: throw "docbuild:${builtins.toJSON fault}";

  specialArgs = arguments // { lib = marking lib; };

  # The module system also takes a string that holds an absolute path.
  isFile = isPath source || isString source && builtins.substring 0 1 source == "/";
  written = if isFile then import source else source;

  # A file may make its evaluation from `lib` and `pkgs`. A module gives a set, without looking at any other argument.
  isOpen = builtins.match ".*<attrspat[^>]*ellipsis=.*|.*<varpat.*" (builtins.toXML written) != null;
  needed = builtins.filter (name: !(functionArgs written).${name}) (builtins.attrNames (functionArgs written));
  withheld = builtins.listToAttrs (
    map (name: {
      inherit name;
      value = throw "only a module has ${name}";
    }) (needed ++ (if isOpen then [ "config" "options" "specialArgs" ] else [ ]))
  );
  result = tryEval (
    written (withheld // (if isOpen then arguments else builtins.intersectAttrs (functionArgs written) arguments))
  );
  isEvaluation = value: value ? options && (value ? extendModules || value.options ? _module.args.loc);
  value =
    if isFunction written && result.success && (!isOpen || isList result.value || isEvaluation result.value) then
      result.value
    else
      written;
  isCalledAlready = isFunction written && !isOpen && result.success;

  withThrows =
    paths: options: config:
    config
    // builtins.mapAttrs (
      name: paths:
      if !options ? ${name} then
        config.${name} or (throw "only the host has ${name}")
      else if options.${name} ? _type then
        config.${name}
      else
        withThrows (map builtins.tail paths) options.${name} config.${name}
    ) (builtins.groupBy builtins.head (builtins.filter (path: path != [ ]) paths));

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
      optionsWith =
        more:
        let
          evaluation = lib.evalModules {
            specialArgs = specialArgs // lib.optionalAttrs (configUses != [ ]) { config = withThrows configUses evaluation.options config; };
            modules = modules ++ more ++ [
              nixosUtils
              { _module.check = lib.mkForce false; }
            ];
          };
          config = evaluation.config // builtins.intersectAttrs { _module = null; } evaluation;
        in
        evaluation.options;
      options =
        if class == "flake" || class == null then
          flakeParts.optionsOf {
            inherit optionsWith class;
            specialArgs = further // { inherit (specialArgs) lib pkgs; };
          }
        else
          optionsWith [ ];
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
          _file = if isFile then toString source else "<unknown-file>";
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
