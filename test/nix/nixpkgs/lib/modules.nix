# A module system that merges declarations, and whose `config` has only the defaults.
lib:
let
  inherit (lib) concatMap head mapAttrs;

  isOption = value: value._type or null == "option";
  hidden = path: fields: { options = lib.setAttrByPath path (lib.mkOption (fields // { visible = false; })); };
  alias = visible: from: to: { options, ... }: {
    options = lib.setAttrByPath from (lib.mkOption {
      inherit visible;
      type = (lib.attrByPath to { } options).type or (lib.types.submodule { });
      description = "Alias of {option}`${lib.showOption to}`.";
      apply = value: value;
    });
  };

  collect =
    arguments: outerFile: module:
    let
      isFile = lib.isPath module || lib.isString module;
      file = if isFile then toString module else outerFile;
      written = if isFile then import module else module;
      lacking = name: _: builtins.addErrorContext "while evaluating the module argument `${name}' in \"${file}\":" arguments.${name};
      set = if lib.isFunction written then written (mapAttrs lacking (lib.functionArgs written) // arguments) else written;
    in
    [ { file = set._file or file; options = set.options or { }; } ] ++ concatMap (collect arguments (set._file or file)) (set.imports or [ ]);

  merge =
    loc: parts:
    mapAttrs (
      name: _:
      let
        holders = lib.filter (part: part.options ? ${name}) parts;
        option = lib.foldl' (fields: part: part.options.${name} // fields) { } holders;
        type = option.type or lib.types.unspecified;
      in
      if isOption (head holders).options.${name} then
        lib.seq type.getSubModules option // {
          inherit type;
          definitionsWithLocations = [ ];
          loc = loc ++ [ name ];
          declarations = map (part: part.file) holders;
          declarationPositions = map (
            part:
            let
              position = lib.unsafeGetAttrPos name part.options;
            in
            if position == null then { inherit (part) file; line = null; column = null; } else position
          ) holders;
        }
      else
        merge (loc ++ [ name ]) (map (part: part // { options = part.options.${name}; }) holders)
    ) (lib.foldl' (all: part: all // part.options) { } parts);
in
{
  evalModules =
    { modules, specialArgs ? { }, prefix ? [ ] }:
    let
      own = { options._module.args = lib.mkOption { }; };
      options = merge prefix (concatMap (collect ({ inherit lib config options; } // specialArgs) "<unknown-file>") (modules ++ [ own ]));
      defaults = mapAttrs (_: value: if isOption value then value.default else defaults value);
      config = defaults options;
    in
    {
      inherit config options;
      extendModules = more: lib.evalModules {
        inherit prefix;
        modules = modules ++ more.modules;
        specialArgs = specialArgs // more.specialArgs or { };
      };
    };

  setAttrByPath = path: value: if path == [ ] then value else { ${head path} = lib.setAttrByPath (lib.tail path) value; };
  mkDefault = value: value;
  mkForce = value: value;
  mkRenamedOptionModule = alias false;
  mkAliasOptionModule = alias true;
  mkRemovedOptionModule = path: advice: hidden path { apply = _: throw advice; };
  mkChangedOptionModule = from: _: _: hidden from { default = "_mkMergedOptionModule"; };
  mkMergedOptionModule = paths: to: merge: { imports = map (from: lib.mkChangedOptionModule from to merge) paths; };
}
