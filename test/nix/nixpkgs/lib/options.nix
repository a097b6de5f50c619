# As much of options and types as the tests need.
lib:
let
  inherit (lib) attrNames concatStringsSep isAttrs isList isPath toJSON;

  type = description: {
    inherit description;
    name = description;
    merge = _: description;
    getSubOptions = _: { };
    getSubModules = null;
  };
  around = name: words: step: inner: type name // {
    inherit (inner) getSubModules;
    nestedTypes.elemType = inner;
    description = "${words} (${inner.description})";
    getSubOptions = loc: inner.getSubOptions (loc ++ [ step ]);
    substSubModules = modules: around name words step (inner.substSubModules modules);
  };

  print =
    value:
    if value.type or null == "derivation" then
      "<derivation ${value.name}>"
    else if isAttrs value then
      "{ ${concatStringsSep "" (map (name: "${name} = ${print value.${name}}; ") (attrNames value))}}"
    else if isList value then
      "[ ${concatStringsSep "" (map (item: "${print item} ") value)}]"
    else if isPath value then
      toString value
    else
      lib.replaceStrings [ "\${" ] [ "\\\${" ] (toJSON value);
  shown = value: if value ? _type then value else lib.literalExpression (print value);
in
{
  mkOption = fields: fields // { _type = "option"; };
  mkEnableOption = what: lib.mkOption { type = lib.types.bool; default = false; example = true; description = "Whether to enable ${what}."; };
  mkPackageOption = pkgs: name: _: lib.mkOption {
    default = pkgs.${name};
    defaultText = lib.literalExpression "pkgs.${name}";
    description = "The ${name} package to use.";
  };
  literalExpression = text: { _type = "literalExpression"; inherit text; };
  showOption = concatStringsSep ".";

  types = {
    unspecified = type "unspecified value";
    bool = type "boolean";
    int = type "signed integer";
    str = type "string";
    attrs = type "attribute set";
    listOf = around "listOf" "list of" "*";
    attrsOf = around "attrsOf" "attribute set of" "<name>";
    either = left: right: type "either" // {
      description = "${left.description} or ${right.description}";
      nestedTypes = { inherit left right; };
    };
    submoduleWith = { modules, specialArgs ? { }, ... }@given: type "submodule" // {
      getSubModules = modules;
      substSubModules = modules: lib.types.submoduleWith (given // { inherit modules; });
      getSubOptions = prefix: (lib.evalModules { inherit prefix modules specialArgs; }).options;
    };
    submodule = module: type "submodule" // {
      getSubModules = [ module ];
      substSubModules = modules: lib.types.submodule { imports = modules; };
      getSubOptions = prefix: (lib.evalModules { inherit prefix; modules = [ module ]; }).options;
    };
  };

  # Only ever of one option.
  optionAttrSetToDocList = option: [
    (
      {
        inherit (option) loc;
        name = lib.showOption option.loc;
        description = option.description or null;
        internal = option.internal or false;
        readOnly = option.readOnly or false;
        type = option.type.description;
      }
      // (if option ? default || option ? defaultText then { default = shown (option.defaultText or option.default); } else { })
      // (if option ? example then { example = shown option.example; } else { })
    )
  ];
}
