# Finds the hosts: the projects that give the modules of a class their `lib` and arguments. None is fetched until it is used.
{
  flake,
  # The hosts that the user names: each is a `folder`, with the `url` that it is fetched from, if any. The first of a class wins.
  within,
  # The classes whose hosts are known not to be fetchable.
  unfetched ? [ ],
}:
let
  inherit (builtins) all attrNames concatMap filter head listToAttrs match pathExists;

  known = {
    homeManager = { names = "home-manager"; files = [ "modules/lib/stdlib-extended.nix" ]; };
    flake = { names = "flake-parts"; files = [ "lib.nix" "modules/perSystem.nix" ]; };
    darwin = { names = "nix-darwin|darwin"; files = [ "eval-config.nix" "modules/module-list.nix" ]; };
  };
  classesWhere = test: filter (class: test known.${class}) (attrNames known);
  classesOfFolder = folder: classesWhere ({ files, ... }: all (file: pathExists (folder + "/${file}")) files);
  classesOfName = name: classesWhere ({ names, ... }: match names name != null);
  classesOfUrl =
    url: classesWhere ({ names, ... }: match "(flake:|[a-z+]+:(//[^?#]*|[^/]*)/)?(${names})([.]git)?([/?#].*)?" url != null);

  asPath = value: /. + builtins.unsafeDiscardStringContext (toString value);
  fetched = class: folder: builtins.addErrorContext "docbuild:${builtins.toJSON { fetchedHost = class; }}" (asPath folder);
  entries = classes: folder: map (class: { name = class; value = fetched class folder; }) classes;

  ofWithin =
    { folder, url ? "" }:
    let
      classes = if classesOfUrl url != [ ] then classesOfUrl url else classesOfFolder (asPath folder);
      fault = {
        message = "there is no Home Manager, flake-parts or nix-darwin in ${if url == "" then toString folder else url}";
        hint = "name the top folder of one of them, or its flake; for any other system, give its arguments with --args";
      };
    in
    if classes == [ ] then throw "docbuild:${builtins.toJSON fault}" else entries classes folder;
  named = removeAttrs (listToAttrs (concatMap ofWithin within)) unfetched;

  # The flake's inputs are told by how flake.nix declares them, since a look at one would fetch it.
  home = asPath (flake.folder or flake.self.outPath);
  written = if flake != null && pathExists (home + "/flake.nix") then import (home + "/flake.nix") else { outputs = _: { }; };
  inputNames = attrNames (builtins.functionArgs written.outputs // written.inputs or { });
  classesOfInput =
    name:
    let
      declared = written.inputs.${name} or { };
      url = toString (declared.url or declared.repo or "");
      local = head (builtins.tail (match "(path:)?([^?]*).*" url));
      byAddress =
        if match "(path:|[./]).*" url == null then
          classesOfUrl url ++ classesOfName (baseNameOf (declared.follows or ""))
        else
          classesOfFolder (if match "/.*" local == null then home + "/${local}" else /. + local);
    in
    if byAddress != [ ] then byAddress else classesOfName name;
  # An input with the host's own name goes before a second one, such as `home-manager-stable`.
  byName = builtins.partition (name: classesOfName name != [ ]) inputNames;
  ofInputs = concatMap (name: entries (classesOfInput name) flake.inputs.${name}.outPath) (byName.right ++ byName.wrong);
  ofSelf = if flake == null then [ ] else entries (classesOfFolder home) home;
in
{
  # By class.
  folders = removeAttrs (listToAttrs (ofSelf ++ ofInputs)) unfetched // named;

  # The class of a module whose place does not tell it.
  namedClass = if builtins.length (attrNames named) == 1 then head (attrNames named) else null;

  # The folders that take the places of the flake's inputs, by the inputs' names.
  overrides = listToAttrs (
    concatMap (
      name: map (class: { inherit name; value = named.${class}; }) (filter (class: named ? ${class}) (classesOfInput name))
    ) (if within == [ ] then [ ] else inputNames)
  );
}
