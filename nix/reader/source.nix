# The tree of a source. A set of modules, such as a flake's `nixosModules`, has a branch for each, since they may clash.
{
  pkgs,
  nixpkgs ? pkgs.path,
  flake ? null,
  source,
  # The path of `source` among a flake's outputs or in a file, and the position of its last name.
  attribute ? [ ],
  position ? null,
  # See hosts.nix.
  within ? [ ],
  unfetched ? [ ],
  # Files that give further arguments.
  args ? [ ],
  brokenTypes ? [ ],
  # See guarded.nix.
  isGuarded ? false,
}:
let
  inherit (builtins) elem head intersectAttrs isAttrs mapAttrs match tail;

  hosts = import ./hosts.nix { inherit flake within unfetched; };

  classOf =
    stem:
    if elem stem [ "home" "hm" "home-manager" ] then
      "homeManager"
    else if stem == "generic" then
      null
    else
      stem;

  # The first name that speaks of modules decides, so `flakeModules.nixosModules` is one module of the class `flake`.
  placeOf =
    names:
    let
      parts = match "(.+)Module(s?)" (head names);
      rest = tail names;
    in
    if names == [ ] then
      { }
    else if parts != null then
      { class = classOf (head parts); isSet = tail parts == [ "s" ] && rest == [ ]; }
    else if head names != "modules" then
      placeOf rest
    else if rest == [ ] then
      { isSet = true; }
    else
      { class = classOf (head rest); mayBeSet = tail rest == [ ]; };

  # `modules.NAME` is a class in some flakes, and a module in others.
  moduleKeys = { options = null; config = null; imports = null; _file = null; _class = null; __functor = null; };

  nodeOf =
    names: position: source:
    let
      place = placeOf names;
      isSet =
        if place.mayBeSet or false then
          isAttrs source && intersectAttrs moduleKeys source == { }
        else
          place.isSet or false && isAttrs source;
      class = if place.mayBeSet or false || !place ? class then hosts.namedClass else place.class;
      treeWith =
        configUses:
        import ./tree.nix (import ./evaluate.nix { inherit pkgs nixpkgs flake source class hosts args brokenTypes configUses; });
      plain = treeWith [ ];
      tree = if isGuarded then import ./guarded.nix { tree = plain; inherit treeWith; } else plain;
      node =
        if isSet then
          { children = mapAttrs (name: nodeOf (names ++ [ name ]) (builtins.unsafeGetAttrPos name source)) source; }
        else
          tree // { value = tree.value // { hasFlakeParts = hosts.folders ? flake; }; };
      noting = note: builtins.addErrorContext "docbuild:${builtins.toJSON note}";
      isFile = builtins.isPath source || builtins.isString source;
    in
    noting { output = names; outputAt = position; } (
      builtins.seq source (noting { outputFile = if isFile then toString source else null; } (builtins.seq node.children node))
    );
in
# The position comes first, since a context that fails would hide the failure that it explains.
builtins.seq hosts.namedClass (builtins.seq position (nodeOf attribute position source))
