# flake-parts as a host. Its own modules are never evaluated, since only a module's own options are listed.
{
  lib,
  flake,
  # Null without it.
  folder,
}:
let
  inherit (builtins) functionArgs mapAttrs;
  inherit (lib) mkOption types;

  # Its one input is a flake with Nixpkgs' `lib`, so nothing more is fetched.
  real =
    let
      inherit (import (folder + "/flake.nix")) outputs;
      inputs = mapAttrs (_: _: { inherit lib; }) (removeAttrs (functionArgs outputs) [ "self" ]);
      self = outputs (inputs // { inherit self; }) // { inherit inputs; outPath = toString folder; };
    in
    self.lib;

  # Many flakes offer a module for flake-parts, and avoid that input on purpose.
  standIns = rec {
    mkPerSystemType = module: types.deferredModuleWith { staticModules = [ module ]; };
    mkPerSystemOption = module: mkOption { type = mkPerSystemType module; };
    mkDeferredModuleType = mkPerSystemType;
    mkDeferredModuleOption = mkPerSystemOption;
    mkSubmoduleOptions = options: mkOption { type = types.submoduleWith { modules = [ { inherit options; } ]; }; };
    attrsWith = types.attrsWith or ({ elemType, ... }: types.lazyAttrsOf elemType);
    mkTransposedPerSystemModule = { name, option, file }: {
      _file = file;
      options.flake.${name} = mkOption {
        type = attrsWith { elemType = option.type; lazy = true; placeholder = "system"; };
        default = { };
        description = "See {option}`perSystem.${name}` for description and examples.";
      };
      options.perSystem = mkPerSystemOption { _file = file; options.${name} = option; };
    };
    importApply = file: arguments: { _file = file; imports = [ (import file arguments) ]; };
    inherit (lib) mkAliasOptionModule;
  };

  # These belong to the flake that imports the module. `lib` prints a set with `__pretty` as that says.
  shownAs = text: { __pretty = _: text; val = null; };
  usersOwn = name: throw "${name} belongs to the flake that imports this module";
  # A module that imports from `inputs` expects its user to have the same ones.
  inputs = mapAttrs (name: input: input // shownAs "inputs.${name}") (flake.inputs or { }) // shownAs "inputs" // { inherit self; };
  self = shownAs "self" // { inherit inputs; outPath = "\${self}"; };

  # Without a description, it only adds to the option of flake-parts.
  asHosts = option: if option ? description then option else option // { visible = "transparent"; };
in
{
  lib = if folder == null then standIns else real;

  arguments = {
    inherit self inputs;
    moduleLocation = "\${self}/flake.nix";
  }
  // lib.genAttrs [ "withSystem" "getSystem" "moduleWithSystem" ] usersOwn;

  # The options of a module, with those of `perSystem` as flake-parts would evaluate them. `optionsWith` evaluates it with more modules.
  optionsOf =
    { optionsWith, specialArgs, class }:
    let
      options = optionsWith [ ];
      isDeclared = options.perSystem.type.name or null == "deferredModule";
      # A value of `perSystem` is a module too, and may declare options. One that depends on the host's options is left out:
      # without a value they throw, which can be caught.
      hostOptions = lib.genAttrs [ "perSystem" "systems" "allSystems" "debug" "flake" ] (_: mkOption { });
      open = (optionsWith [ { options = hostOptions; } ]).perSystem;
      values = builtins.tryEval (builtins.seq (builtins.length open.definitionsWithLocations) open.definitionsWithLocations);
      defined = map ({ file, value }: { _file = file; imports = [ value ]; }) (
        lib.optionals (class == "flake" && values.success) values.value
      );
      perSystem = if isDeclared then options.perSystem else open;
      type = types.submoduleWith {
        inherit (perSystem.type) description;
        modules = lib.optionals isDeclared perSystem.type.getSubModules ++ defined ++ [ { _module.check = lib.mkForce false; } ];
        specialArgs = {
          _class = "perSystem";
          system = "‹system›";
        }
        // lib.genAttrs [ "self'" "inputs'" "final" ] usersOwn
        // specialArgs;
      };
    in
    options
    // lib.optionalAttrs (class == "flake" && options ? flake.type.getSubModules) { flake = asHosts options.flake; }
    // lib.optionalAttrs (class == "flake" && !options ? perSystem || isDeclared) { perSystem = asHosts perSystem // { inherit type; }; };
}
