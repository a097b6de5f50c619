# Shell code that makes the folder `project`, with the needed files of `root` and no others. The store is readable by all.
{
  pkgs,
  root,
  needs,
}:
let
  inherit (builtins) any concatMap filter hashFile;
  inherit (pkgs) lib;
  inherit (import ./files.nix pkgs) foundIn holds isFile isFolder isHidden isStoreEntry typeOf wayDown;

  present = filter ({ path, ... }: holds root path && typeOf path != null) needs;
  stepsTo = path: builtins.tail (wayDown root path);

  # A link never publishes a hidden file, so docbuild only has to see that it is there.
  isOnlySeen = { kind, path, ... }: kind == "link" && any isHidden (stepsTo path);
  wanted = map (one: one.path) (filter (one: !isOnlySeen one) present);
  seen = map (one: one.path) (filter isOnlySeen present);

  # Nix cannot read a symbolic link, so the file that it leads to is found by its content.
  isLinked = path: any (step: typeOf step == "symlink") (stepsTo path);
  linked = filter (path: isLinked path && isFile path && builtins.match ".*[.].*" (baseNameOf path) != null) wanted;
  hashes = map (hashFile "sha256") linked;
  extensionOf = path: lib.last (builtins.split "[.]" (baseNameOf path));
  extensions = map extensionOf linked;
  isTarget =
    path: builtins.elem (extensionOf path) extensions && typeOf path == "regular" && builtins.elem (hashFile "sha256" path) hashes;
  targets = lib.optionals (linked != [ ]) (filter isTarget (foundIn root));

  kept = lib.genAttrs (map toString (concatMap stepsTo (wanted ++ targets))) (_: null);
  tree = builtins.path {
    name = "source";
    path = root;
    filter = path: _: isStoreEntry root || kept ? ${builtins.unsafeDiscardStringContext path};
  };

  inCopy = path: lib.escapeShellArg "project${lib.removePrefix (toString root) (toString path)}";
  standIn = path: if isFolder path then "mkdir -p ${inCopy path}" else "mkdir -p ${inCopy (dirOf path)} && touch ${inCopy path}";
in
lib.concatLines ([ "cp -r --no-preserve=mode ${tree} project" ] ++ map standIn seen)
