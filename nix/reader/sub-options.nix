# Finds the options inside a type. `getSubOptions` alone stops at an `either`, and at any type that lacks it.
let
  inherit (builtins) all any attrNames attrValues concatMap filter head length;

  # A type that is made anew on each level ends only here.
  deepestType = 12;

  # What each of the known wrappers adds to an option's path.
  steps =
    let
      named = type: [ "<${type.functor.payload.placeholder or "name"}>" ];
    in
    {
      attrListOf = _: [ "*" ];
      attrsOf = named;
      attrsWith = named;
      coercedTo = _: [ ];
      dagOf = named;
      functionTo = _: [ "<function body>" ];
      lazyAttrsOf = named;
      listOf = _: [ "*" ];
      nullOr = _: [ ];
      unique = _: [ ];
    };

  # A type that was given another name still has its functor.
  kindOf = type: if steps ? ${type.name} then type.name else type.functor.name or type.name;
  isEither = type: type ? nestedTypes.left && type ? nestedTypes.right && kindOf type == "either";
  choicesOf = type: if isEither type then choicesOf type.nestedTypes.left ++ choicesOf type.nestedTypes.right else [ type ];

  # Nix finds a function in a set equal only to its very self. Descriptions would not do: a recursive type's may have no end.
  identityOf = builtins.intersectAttrs { check = null; merge = null; name = null; };
  isSame = inner: outer: identityOf inner == identityOf outer;

  # A custom type, such as disko's, may choose a submodule by a tag. Then each has an option that takes only its own tag.
  variantsOf =
    loc: types:
    let
      tags = attrNames types;
      options = builtins.mapAttrs (_: type: type.getSubOptions loc) types;
      takesOnly = tag: type: type.name or null == "enum" && filter type.check tags == [ tag ];
      isTag = name: all (tag: options.${tag} ? ${name}) tags && all (tag: takesOnly tag (options.${tag}.${name}.type or { })) tags;
      names = filter isTag (attrNames options.${head tags});
      variant = tag: {
        inherit loc;
        type = types.${tag};
        options = options.${tag};
        condition = { option = head names; value = tag; };
      };
    in
    if tags != [ ] && all (type: type.name or null == "submodule") (attrValues types) && names != [ ] then map variant tags else [ ];

  search =
    above: loc: type:
    let
      options = type.getSubOptions loc;
      nested = type.nestedTypes or { };
      deeper = search (above ++ [ type ]);
      variants = variantsOf loc nested;
      isWorthListing = found: found ? hiddenBy || attrNames (removeAttrs found.options [ "_module" ]) != [ ];
      inner = concatMap (deeper loc) (filter (inner: inner ? getSubOptions) (attrValues nested));
    in
    if attrNames options != [ ] then
      [ { inherit type loc options; isDirect = above == [ ]; } ]
    else if nested == { } && type.getSubModules or null == null || length above >= deepestType || any (isSame type) above then
      [ ]
    else if isEither type then
      concatMap (deeper loc) (choicesOf type)
    else if steps ? ${kindOf type} && (nested ? elemType || nested ? finalType) then
      deeper (loc ++ steps.${kindOf type} type) (nested.elemType or nested.finalType)
    else if variants != [ ] then
      variants
    else if any isWorthListing inner || nested == { } && type.getSubModules != [ ] then
      [ { hiddenBy = type.name; } ]
    else
      [ ];
in
# A list of the sets of `options` in an option's type. Each has the `type` that gives it at `loc`, and `isDirect` if that is the
# option's own. A type whose options have no known path is in the list as `hiddenBy`.
{ type, loc, ... }:
search [ ] loc type
