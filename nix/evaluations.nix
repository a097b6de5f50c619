# Evaluates for the builder all that the command would ask of Nix. Each result has the `name` that docbuild looks for.
{
  pkgs,
  self,
  refuse,
  # Gives the hosts and the arguments for a line of an include.
  hostsAndArgs,
  blockKeysOf,
  # Moves a path to the build's copy of the project.
  inCopy,
}:
let
  inherit (pkgs) lib;
  inherit (builtins) attrNames concatMap elemAt filter head length match pathExists tail;
  inherit (import ./files.nix pkgs) asPath isFolder;

  flakeOf = self: if self == null then null else { inherit self; inputs = self.inputs or { }; };
  settled = import ./reader/entries.nix;

  # A request has the `source`, and the `reader` for one that is no module.
  treeOf =
    line:
    { reader ? null, flake ? flakeOf self, source, attribute ? [ ] }:
    if reader == null then
      import ./reader/source.nix (hostsAndArgs line // { inherit pkgs flake source attribute; isGuarded = true; })
    else
      import (./reader + "/${reader}.nix") { inherit flake source; };

  # Under `inputs.NAME`, that input takes the place of the flake.
  outputAt =
    absent: names:
    let
      isInInput = length names > 1 && head names == "inputs";
      owner = if isInInput then self.inputs.${elemAt names 1} or absent else self;
      attribute = if isInInput then tail (tail names) else names;
    in
    {
      inherit attribute;
      flake = flakeOf owner;
      source = lib.attrByPath attribute absent (owner.outputs or owner);
    };

  # As the command's `outputReference`.
  nameOf =
    names: reader:
    let
      quoted = name: if match "[A-Za-z_][A-Za-z0-9_'-]*" name == null then builtins.toJSON name else name;
    in
    inCopy "${toString (asPath self)}#${builtins.concatStringsSep "." (map quoted names)}"
    + lib.optionalString (reader != null) " ${reader}";

  # As the command reads a `source:`.
  ofLine =
    { kind, file, text, path, attribute, ... }@line:
    let
      refuseLine = message: refuse "\"${text}\" in ${toString file} ${message}";
      absent = refuseLine "names an attribute that does not exist";
      names = map (lib.findFirst (part: part != null) "") (
        filter builtins.isList (builtins.split "\"([^\"]*)\"|([^.\"]+)" attribute)
      );
      flakeFolder = if baseNameOf path == "flake.nix" then dirOf path else path;
      request =
        if attribute == null then
          { source = path; }
        else if !isFolder flakeFolder || !pathExists (flakeFolder + "/flake.nix") then
          { source = lib.attrByPath names absent (import path); attribute = names; }
        else if self == null then
          refuseLine "names a flake's output; add \"inherit self;\" to the arguments"
        else if flakeFolder != asPath self then
          refuseLine "names another flake than self; make what it names an output of this one"
        else
          outputAt absent names;
    in
    if kind == "options" then
      {
        name =
          inCopy (toString path + lib.optionalString (attribute != null) "#${attribute}")
          + blockKeysOf (value: inCopy (toString value)) line;
        value = settled false (treeOf line request);
      }
    else
      builtins.seq request {
        name = nameOf names kind;
        value = settled true (treeOf line (request // { reader = kind; }));
      };

  # Anything else needs no Nix, or is a mistake that docbuild reports with its line.
  needsNix =
    { kind, path, attribute, ... }:
    let
      isOutput = attribute != null && (baseNameOf path == "flake.nix" || isFolder path && pathExists (path + "/flake.nix"));
      isModule = lib.hasSuffix ".nix" (toString path) || isFolder path && pathExists (path + "/default.nix");
    in
    pathExists path && (kind == "options" && isModule || builtins.elem kind [ "options" "functions" "packages" ] && isOutput);

  ofOutput = names: reader: {
    name = nameOf names reader;
    value = settled true (treeOf { } (outputAt null names // { inherit reader; }));
  };

  # The outputs of the flake, or of the input at `start`.
  outputsUnder =
    start:
    let
      outputs = ofOutput start "outputs";
      found = outputs.value.children or { };
      ofName =
        name:
        if name == "lib" then
          [ (ofOutput (start ++ [ name ]) "functions") ]
        else if name == "packages" then
          lib.optional (start == [ ]) (ofOutput [ name ] name)
        else if name == "modules" then
          map (class: ofOutput (start ++ [ name class ]) null) (attrNames found.modules.children or { })
        else
          [ (ofOutput (start ++ [ name ]) null) ];
    in
    [ outputs ] ++ lib.optionals (start == [ ] || !outputs.value.value.isNixpkgs or true) (concatMap ofName (attrNames found));
in
{
  ofIncludes = lines: map ofLine (filter needsNix lines);
  ofModules = source: settled false (treeOf { } { inherit source; });
  ofFlake =
    hasInputs:
    let
      own = outputsUnder [ ];
      inputs = filter (name: hasInputs && name != "nixpkgs") (head own).value.value.inputs or [ ];
    in
    own ++ concatMap (name: outputsUnder [ "inputs" name ]) inputs;
}
