# An evaluation as a lazy tree, in which each field of each option is a node that can fail by itself.
# A node has a `value` that fits in JSON, `children` by name, or both. A field also has the `position` of its source.
{
  lib,
  nixpkgs,
  options,
  marked,
}:
let
  inherit (builtins) all any attrNames concatStringsSep elemAt filter genList head isAttrs isList isString length mapAttrs unsafeGetAttrPos;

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
      shown = piece: if isList piece then nameOf (head piece) (elemAt piece 1) else piece;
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

  aliasIn = builtins.match "Alias of [{]option[}]`(.*)`[.]";

  # An alias whose target is not at hand gets an empty submodule for a type.
  hasMadeUpType =
    option:
    option ? apply
    && option.type.name == "submodule"
    && (option ? docbuildAliasInside || isString (option.description or null) && aliasIn option.description != null)
    && attrNames (option.type.getSubOptions option.loc) == [ "_module" ];

  fieldsOf =
    option: listed:
    let
      field = name: source: more: {
        # The source first, so that its failure has no steps in `lib`, whose files Nix 2.8 is slow to quote.
        value = builtins.seq (option.${source} or null) ({ content = cleaned listed.${name}; } // more);
        position = unsafeGetAttrPos source option;
      };
      typeNotes = { brokenAt = option.docbuildBrokenType or null; } // when (hasMadeUpType option) { content = null; };
      valueField = name: source: when (listed ? ${name}) {
        ${name} = field name source { isComputed = !(option ? ${source}._type); };
      };
      defaultNode =
        let
          source = if option ? defaultText then "defaultText" else "default";
          node = (valueField "default" source).default;
          # Newer Nixpkgs show the empty value of a type as the default.
          data = import ./default-value.nix withoutStorePaths (option.default or option.type.emptyValue.value or (throw "no default"));
          # The text of mkPackageOption names its value, which would cost a good part of Nixpkgs to evaluate.
          isPackageOption = node.position != null && lib.hasSuffix "/lib/options.nix" node.position.file && builtins.match "pkgs[.].*" (option.defaultText.text or "") != null;
          notes =
            if !option ? defaultText then
              { inherit data; }
            else if isPackageOption then
              { data = [ { package = option.defaultText.text; } ]; }
            else
              { isHidden = option ? default; };
        in
        # `hiddenValue` is not sent with the tree, and a builder leaves it alone, since it may fail beyond `tryEval`.
        node // { value = node.value // notes; hiddenValue = data; };
    in
    {
      description = field "description" "description" { };
      type = field "type" "type" typeNotes // {
        position = option.docbuildTypePosition or null;
      };
    }
    // when (listed ? default) { default = defaultNode; }
    // valueField "example" "example"
    // when (listed ? relatedPackages) { relatedPackages = field "relatedPackages" "relatedPackages" { }; };

  # `root` is the path of the submodule that declares it, from which a rename counts.
  fateOf =
    option: twin: root:
    let
      description = option.description or null;
      alias = aliasIn description;
      successor = path: {
        successor = concatStringsSep "." ((if root == [ ] then [ ] else [ (lib.showOption root) ]) ++ [ path ]);
      };
    in
    if isString description then
      when (alias != null) (successor (head alias))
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
    if set ? _module.args.loc then genList (elemAt loc) (length loc - 2) else outer;

  subOptionsOf = import ./sub-options.nix;

  showsSubOptions = option: option.visible or true == true || option.visible == "transparent";

  # The free-form part of a submodule has options as if it were an option itself.
  freeformOf = set: { type = set._module.freeformType.value; loc = rootOf set [ ]; };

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

  # Whether two sets have the same options, from the same places.
  isAlike =
    let
      places = set: mapAttrs (_: placeOf) (removeAttrs set [ "_module" "_freeformOptions" ]);
      placeOf = member: if isOption member then member.declarationPositions or null else when (isAttrs member) (places member);
    in
    inner: outer: attrNames inner == attrNames outer && places inner == places outer;

  # The submodule that a step leads to from a set, or null. A step is the `path` of an option, and an `index` in its type.
  follow =
    set:
    { path, index, ... }:
    let
      option = if path == [ "_freeformOptions" ] then freeformOf set else lib.attrByPath path null set;
      found = subOptionsOf option;
    in
    if set != null && option ? type && showsSubOptions option && index < length found then (elemAt found index).options or null else null;

  # One function can make submodules that are alike and still end, so only going on tells whether they do.
  goesOn =
    steps: depth: set:
    let
      next = builtins.foldl' follow set steps;
    in
    depth >= deepestSubmodule || next != null && isAlike next set && goesOn steps (depth + length steps) next;

  # `above` has the steps that led to a submodule, and `step` is the last.
  submoduleNode =
    step: twin: above:
    let
      steps = above ++ [ step ];
      stepsAfter = at: genList (index: elemAt steps (at + 1 + index)) (length above - at);
      holdsItself = at: isAlike step.options (elemAt above at).options && goesOn (stepsAfter at) 0 step.options;
      starts = filter holdsItself (genList (at: at) (length above));
    in
    if step ? hiddenBy then
      { value = { inherit (step) hiddenBy; }; }
    else if length above >= deepestSubmodule then
      { value.isEndless = true; }
    else if step ? condition || starts == [ ] then
      setNode step.options (when (twin ? type) (markedSubOptionsOf twin)) step.loc [ ] steps
      // when (step ? condition) { value = { inherit (step) condition; }; }
    else if all (step: step.isDirect or false) (stepsAfter (head starts)) then
      { value.isEndless = true; }
    # Behind an `either`, a submodule that holds itself stops no other tool, and so is no fault.
    else
      { value.sameAs = (elemAt above (head starts)).parentName; };

  subOptionsNode =
    option: twin: path: above:
    let
      found = subOptionsOf option;
      twins = if twin ? type then subOptionsOf twin else [ ];
      nodeAt =
        index:
        submoduleNode (elemAt found index // { inherit path index found; parentName = lib.showOption option.loc; }) (
          when (index < length twins) (elemAt twins index)
        ) above;
      # Variants that hold each other would be listed in every order, so those that a step above has are not listed again.
      isAmong = others: one: any (other: other.condition or null == one.condition && isAlike one.options other.options) others;
      earlier = filter (step: all (one: one ? condition && isAmong step.found one) found) above;
    in
    # An inner type that throws must not stop a builder. The fault of a submodule of the option's own does.
    if !(builtins.tryEval found).success then
      builtins.seq (option.type.getSubOptions option.loc) { value.hiddenBy = option.type.name; }
    else if found == [ ] then
      { }
    else if earlier != [ ] then
      { value.sameAs = (head earlier).parentName; }
    else if length found == 1 && !(head found) ? condition then
      nodeAt 0
    else
      {
        value.hasVariants = true;
        # The names sort as the numbers do.
        children = builtins.listToAttrs (genList (index: { name = toString (1000 + index); value = nodeAt index; }) (length found));
      };

  # A merge or a function of `lib` loses the position of an option's name, but not those of its fields.
  fieldPositionsOf =
    option:
    let
      isLost = { file, line, ... }: line == null || baseNameOf (dirOf file) == "lib";
      positions = map (name: unsafeGetAttrPos name option) [ "description" "default" "example" ];
    in
    when (any isLost (option.declarationPositions or [ ])) {
      fieldPositions = filter (position: position != null) (positions ++ [ option.docbuildTypePosition or null ]);
    };

  optionNode =
    option: twin: root: path: above:
    let
      # Without its sub-options, which this tree walks by itself.
      listed = head (lib.optionAttrSetToDocList (option // { visible = false; }));
      visible = option.visible or true;
      isListed = (visible == true || visible == "shallow") && !listed.internal;
      mayBeRetired = visible == false && !listed.internal;
      # Most types hold nothing, and each node that is sent costs time.
      inherit (option) type;
      mayHoldOptions = type.getSubModules or null != null || attrNames type.nestedTypes or { } != [ ] || attrNames (type.getSubOptions option.loc) != [ ];
    in
    {
      # For an option whose module gives it a value with `mkDefault`, in place of a default.
      hiddenValue = if option.highestPrio >= 1000 then import ./default-value.nix withoutStorePaths option.value else null;
      value.option = {
        inherit (listed) name loc readOnly;
        inherit isListed;
        declarations = map (file: if isAttrs file then file else toString file) (option.declarations or [ ]);
        declarationPositions = option.declarationPositions or [ ];
      }
      // fieldPositionsOf option
      // when (option ? docbuildAliasInside) { aliasInside = lib.showOption (root ++ option.docbuildAliasInside); };
      children =
        when isListed (fieldsOf option listed)
        // when mayBeRetired { fate = { value.content = fateOf option twin root; position = null; }; }
        // when (showsSubOptions option && option ? type && mayHoldOptions) { subOptions = subOptionsNode option twin path above; };
    };

  # `path` leads to the set from the top of its module or submodule.
  setNode =
    set: twin: outer: path: above:
    let
      root = rootOf set outer;
    in
    {
      children = mapAttrs (
        name: member:
        if name == "_freeformOptions" && set ? _module.freeformType then
          subOptionsNode (freeformOf set) (when (twin ? _freeformOptions) (freeformOf twin)) [ name ] above
        else if isOption member then
          optionNode member (twin.${name} or { }) root (path ++ [ name ]) above
        else
          when (isAttrs member) (setNode member (twin.${name} or { }) root (path ++ [ name ]) above)
      ) (removeAttrs set [ "_module" ]);
    };
in
setNode options marked [ ] [ ] [ ] // { value.nixpkgs = toString nixpkgs; }
