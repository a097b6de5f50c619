# `lib` for the modules. It notes on an option what the module system keeps no record of.
{
  lib,
  # The positions of types that are known not to evaluate.
  brokenTypes,
}:
let
  marked = module: paths: note: {
    imports = [ module ] ++ map (path: { options = lib.setAttrByPath path (lib.mkOption { } // note); }) paths;
  };

  # An alias looks up its whole target for the type, so a part of it that is computed from `config` could cost all of the
  # option. No part after one that is missing, or that is an option, can give a type.
  aliased =
    module: from: to: visible:
    { config, options, ... }@arguments:
    let
      declared = module arguments;
      partsIn =
        set: count:
        if count == builtins.length to || set == null || set._type or null == "option" then
          count
        else
          partsIn (set.${builtins.elemAt to count} or null) (count + 1);
      count = partsIn options 0;
      untyped = lib.mkOption {
        inherit visible;
        type = lib.types.submodule { };
        description = "Alias of {option}`${lib.showOption to}`.";
        apply = _: lib.attrByPath to (throw "the option ${lib.showOption to} does not exist") config;
      };
    in
    declared
    // {
      options = lib.setAttrByPath from (
        if count == builtins.length to then
          lib.attrByPath from null declared.options
        else
          untyped // { docbuildAliasInside = builtins.genList (builtins.elemAt to) count; }
      );
    };

  modules = {
    doRename = rename: aliased (lib.doRename rename) rename.from rename.to rename.visible;
    mkAliasOptionModule = from: to: aliased (lib.mkAliasOptionModule from to) from to true;
    mkRenamedOptionModule = from: to: aliased (lib.mkRenamedOptionModule from to) from to false;
    mkRenamedOptionModuleWith = rename: aliased (lib.mkRenamedOptionModuleWith rename) rename.from rename.to false;
    mkChangedOptionModule =
      from: to: change:
      marked (lib.mkChangedOptionModule from to change) [ from ] { docbuildSuccessor = to; };
    mkMergedOptionModule =
      from: to: merge:
      marked (lib.mkMergedOptionModule from to merge) from { docbuildSuccessor = to; };
    mkRemovedOptionModule =
      path: advice: marked (lib.mkRemovedOptionModule path advice) [ path ] { docbuildAdvice = advice; };
  };

  # The module system looks into a type before it gives out the option, so a broken one would cost all of it.
  options.mkOption =
    fields:
    let
      position = builtins.unsafeGetAttrPos "type" fields;
      type = builtins.addErrorContext "docbuild:${builtins.toJSON { type = position; }}" (
        builtins.seq (fields.type.getSubModules or null) fields.type
      );
    in
    if position == null then
      lib.mkOption fields
    else if builtins.elem position brokenTypes then
      lib.mkOption (removeAttrs fields [ "type" ]) // { docbuildBrokenType = position; }
    else
      lib.mkOption fields
      // {
        inherit type;
        docbuildTypePosition = position;
      };
in
lib
// modules
// options
// {
  modules = lib.modules // modules;
  options = lib.options // options;
}
