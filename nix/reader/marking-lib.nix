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

  modules = {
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
