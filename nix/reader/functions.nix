# The names in a flake's `lib`, as a lazy tree in the form that tree.nix describes.
# A member's node has only the place of its binding, which costs no evaluation. Its child `evaluated` may fail.
{ source, flake }:
let
  inherit (builtins)
    all any attrNames elem filter head isAttrs isFunction length listToAttrs match
    stringLength substring unsafeGetAttrPos;

  deepest = 5;
  # A set with more members holds data or packages.
  mostMembers = 1000;

  hasPrefix = prefix: text: substring 0 (stringLength prefix) text == prefix;
  genAttrs = names: f: listToAttrs (map (name: { inherit name; value = f name; }) names);
  pathOf = tree: builtins.unsafeDiscardStringContext (toString tree.outPath);

  # A flake in a subfolder may take its functions from anywhere in its repository.
  root = pathOf (flake.self.sourceInfo or flake.self);
  folder = pathOf flake.self;

  isOwn = position: position != null && hasPrefix "${root}/" position.file;

  # The members of another project are left out, and never evaluated. Those that `genAttrs` or `mapAttrs` made may be
  # the flake's own: they have no position, or all the same one.
  ownNames =
    set:
    let
      positionOf = name: unsafeGetAttrPos name set;
      placed = filter (position: position != null) (map positionOf (attrNames set));
      byFile = builtins.groupBy (position: position.file) placed;
      isGenerated = builtins.mapAttrs (_: positions: all (position: position == head positions) positions) byFile;
      isWanted = position: position == null || isOwn position || isGenerated.${position.file};
    in
    filter (name: isWanted (positionOf name)) (attrNames set);

  isSystem = name: match "[a-z0-9_]+-(linux|darwin|freebsd|netbsd|openbsd|cygwin|windows)" name != null;

  # Sets cannot be compared without evaluating all that they hold.
  isSame =
    one: other:
    attrNames one == attrNames other
    && all (name: unsafeGetAttrPos name one == unsafeGetAttrPos name other) (attrNames one);

  # Option types, modules' options, `pkgs`, derivations and flakes.
  isOpaque = set: set ? _type || set ? outPath || set ? drvPath;

  membersOf =
    set: above:
    let
      names = ownNames set;
      systems = filter isSystem names;
      system = if elem "x86_64-linux" systems then "x86_64-linux" else head systems;
      wanted = filter (name: !isSystem name || name == system) names;
    in
    if above != [ ] && (isOpaque set || length above >= deepest || any (isSame set) above || length names > mostMembers) then
      { }
    else
      genAttrs wanted (name: memberNode set name (above ++ [ set ]));

  memberNode =
    set: name: above:
    let
      position = unsafeGetAttrPos name set;
      member = set.${name};
    in
    {
      value = {
        position = if isOwn position then position else null;
        isSystem = isSystem name;
      };
      children = genAttrs (if hasPrefix "_" name then [ ] else [ "evaluated" ]) (_: {
        inherit position;
        value.isFunction = isFunction member || member ? __functor;
        children = if isAttrs member then membersOf member above else { };
      });
    };
in
{
  value = { inherit root folder; };
  children = if isAttrs source then membersOf source [ ] else { };
}
