# An evaluation as a lazy tree, in which each field of each option is a node that can fail by itself.
# A node has a `value` that fits in JSON, `children` by name, or both. A field also has the `position` of its source.
{
  lib,
  nixpkgs,
  options,
  marked,
}:
let
  inherit (builtins) any attrNames concatStringsSep isAttrs isList isString length mapAttrs unsafeGetAttrPos;

  deepestSubmodule = 20;

  isOption = value: value._type or null == "option";
  when = condition: set: if condition then set else { };

  # What the stand-ins for packages did not catch, such as a script that a default writes.
  withoutStorePaths =
    text:
    let
      context = builtins.getContext text;
      plain = builtins.unsafeDiscardStringContext text;
      nameOf =
        path: name:
        if context ? ${path}.path then "\${./${name}}" else "\${pkgs.${(builtins.parseDrvName name).name}}";
      pieces = builtins.split "(${builtins.storeDir}/[0-9a-z]{32}-([A-Za-z0-9+._?=-]*[A-Za-z0-9]))" plain;
      shown = piece: if isList piece then nameOf (builtins.head piece) (builtins.elemAt piece 1) else piece;
    in
    if builtins.hasContext text then concatStringsSep "" (map shown pieces) else text;

  cleaned =
    field:
    if isString field then
      withoutStorePaths field
    else if field ? text && isString field.text then
      field // { text = withoutStorePaths field.text; }
    else
      field;

  fieldsOf =
    option: listed:
    let
      field = name: source: more: {
        # The source first, so that its failure has no steps in `lib`, whose files Nix 2.8 is slow to quote.
        value = builtins.seq (option.${source} or null) ({ content = cleaned listed.${name}; } // more);
        position = unsafeGetAttrPos source option;
      };
      valueField = name: source: when (listed ? ${name}) {
        ${name} = field name source { isComputed = !(option ? ${source}._type); };
      };
    in
    {
      description = field "description" "description" { };
      type = field "type" "type" { brokenAt = option.docbuildBrokenType or null; } // {
        position = option.docbuildTypePosition or null;
      };
    }
    // valueField "default" (if option ? defaultText then "defaultText" else "default")
    // valueField "example" "example"
    // when (listed ? relatedPackages) { relatedPackages = field "relatedPackages" "relatedPackages" { }; };

  # `root` is the path of the submodule that declares it, from which a rename counts.
  fateOf =
    option: twin: root:
    let
      description = option.description or null;
      alias = builtins.match "Alias of [{]option[}]`(.*)`[.]" description;
      successor = path: {
        successor = concatStringsSep "." ((if root == [ ] then [ ] else [ (lib.showOption root) ]) ++ [ path ]);
      };
    in
    if isString description then
      when (alias != null) (successor (builtins.head alias))
    else if option ? apply && twin ? docbuildAdvice then
      { advice = withoutStorePaths twin.docbuildAdvice; }
    else if option.default or null == "_mkMergedOptionModule" && twin ? docbuildSuccessor then
      successor (lib.showOption twin.docbuildSuccessor)
    else
      { };

  # Only a submodule's own options know its path, which may have a `<name>` or a `*` after that of the option.
  rootOf =
    set: outer:
    let
      inherit (set._module.args) loc;
    in
    if set ? _module.args.loc then builtins.genList (builtins.elemAt loc) (length loc - 2) else outer;

  subOptionsOf = option: option.type.getSubOptions option.loc;

  # A submodule's functions get their `lib` from the module system, and so not the marking one.
  withMarkingLib =
    module:
    if builtins.isPath module then
      { key = toString module; _file = toString module; imports = [ (withMarkingLib (import module)) ]; }
    else if lib.isFunction module then
      lib.setFunctionArgs (
        given: withMarkingLib (module (given // { lib = import ./marking-lib.nix { inherit (given) lib; brokenTypes = [ ]; }; }))
      ) (lib.functionArgs module)
    else if module ? imports then
      module // { imports = map withMarkingLib module.imports; }
    else
      module;

  markedSubOptionsOf =
    { type, loc, ... }:
    (if type.getSubModules or null == null then type else type.substSubModules (map withMarkingLib type.getSubModules)).getSubOptions loc;

  # A submodule that holds itself has the same options, from the same places, as one above it.
  isSame =
    inner: outer:
    let
      places = mapAttrs (_: option: option.declarationPositions or null);
    in
    attrNames inner == attrNames outer && places inner == places outer;

  submoduleNode =
    option: twin: above:
    let
      inner = subOptionsOf option;
    in
    if length above >= deepestSubmodule || any (isSame inner) above then
      { value.isEndless = true; }
    else
      setNode inner (if isOption twin then markedSubOptionsOf twin else { }) option.loc (above ++ [ inner ]);

  optionNode =
    option: twin: root: above:
    let
      # Without its sub-options, which this tree walks by itself.
      listed = builtins.head (lib.optionAttrSetToDocList (option // { visible = false; }));
      visible = option.visible or true;
      isListed = (visible == true || visible == "shallow") && !listed.internal;
      mayBeRetired = visible == false && !listed.internal;
    in
    {
      value.option = {
        inherit (listed) name loc readOnly;
        inherit isListed;
        declarations = map (file: if isAttrs file then file else toString file) (option.declarations or [ ]);
        declarationPositions = option.declarationPositions or [ ];
      };
      children =
        when isListed (fieldsOf option listed)
        // when mayBeRetired { fate.value.content = fateOf option twin root; }
        // when (visible == true || visible == "transparent") { subOptions = submoduleNode option twin above; };
    };

  setNode = set: twin: outer: above: {
    children = mapAttrs (
      name: member:
      let
        root = rootOf set outer;
      in
      if isOption member then
        optionNode member (twin.${name} or { }) root above
      else
        when (isAttrs member) (setNode member (twin.${name} or { }) root above)
    ) (removeAttrs set [ "_module" ]);
  };
in
setNode options marked [ ] [ ] // { value.nixpkgs = toString nixpkgs; }
