# Calls the flake in a folder where it lies. Nix would copy it to the store, where no edit shows and
# no path is the author's.
# Inputs are chosen as Nix's `computeLocks` chooses them, but lazily: Nix gives up when one input cannot be had, and
# here an input is fetched only when it is used. No lock file is written.
{
  folder,
  # A folder that takes the place of each input `nixpkgs` or `nixpkgs-lib`, also in other flakes.
  nixpkgs ? null,
  # The folders of flakes that take the places of inputs, by the inputs' names.
  overrides ? { },
}:
let
  inherit (builtins) attrNames concatMap concatStringsSep filter foldl' head isPath isString mapAttrs match pathExists;

  folderAt = base: path: if isPath path then path else if match "/.*" path == null then base + "/${path}" else /. + path;
  isNixpkgs = name: name == "nixpkgs" || name == "nixpkgs-lib";

  # The date, the hash and the revision are constant, so that a site does not depend on when or where it is built.
  inPlace =
    folder:
    let
      topOf = start: if pathExists (start + "/.git") then start else if dirOf start == start then folder else topOf (dirOf start);
    in
    {
      inherit folder;
      sourceInfo = {
        outPath = toString (topOf folder);
        lastModified = 0;
        lastModifiedDate = "19700101000000";
        narHash = "sha256-AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=";
        dirtyRev = "dirty";
        dirtyShortRev = "dirty";
      };
    };

  fetched = path: tree: dir: rec {
    sourceInfo = import ./fetch.nix {
      input = if isNixpkgs (baseNameOf path) then "nixpkgs" else path;
      address = { inherit tree; };
    };
    folder = /. + "${sourceInfo.outPath}/${dir}";
  };

  declaredIn =
    folder:
    let
      written = import (folder + "/flake.nix");
    in
    removeAttrs (mapAttrs (_: _: { }) (builtins.functionArgs written.outputs) // written.inputs or { }) [ "self" ];

  follow =
    start: way:
    foldl' (
      node: name: node.inputs.${name} or (throw "an input follows \"${concatStringsSep "/" way}\", and there is no such input")
    ) start way;

  # A node of the graph of inputs. It has its `folder`, its `sourceInfo`, the nodes of its `inputs`, and its `result`.
  nodeOf =
    {
      # Its `folder` and `sourceInfo`.
      source,
      # The names that lead to it from the top flake, as in "home-manager/nixpkgs".
      path ? "",
      isFlake ? true,
      # What the flakes above say of its inputs, outermost first: each has the `inputs`, and the node that is their `owner`.
      outer ? [ ],
      # Its `entry` in a lock file above, with that file's `nodes` and `owner`. Without one, its own lock file counts.
      lock ? null,
      # Whether its files are as they were locked, so that the lock knows its inputs.
      isPinned ? false,
      # Whether the same holds for its parent, so that no `follows` in the lock can have been taken back.
      isTrusted ? false,
    }:
    let
      inherit (source) folder sourceInfo;

      lockFile = folder + "/flake.lock";
      lockFault = what: lockWord: "docbuild:" + builtins.toJSON {
        inherit lockWord;
        lockFile = toString lockFile;
        message = "the flake.lock of ${if path == "" then "this flake" else "the input \"${path}\""} ${what}";
        hint = "resolve any merge conflict in it, or delete it and run \"nix flake lock\"";
      };
      ownLock =
        if pathExists lockFile then
          builtins.addErrorContext (lockFault "is not valid JSON" "<<<<<<<") (builtins.fromJSON (builtins.readFile lockFile))
        else
          { };
      locks =
        if lock != null then
          lock
        else
          { inherit (ownLock) nodes; entry = ownLock.nodes.${ownLock.root or ""} or { }; owner = node; };
      links = locks.entry.inputs or { };
      written = declaredIn folder;

      inputOf =
        name: _:
        let
          inputPath = if path == "" then name else "${path}/${name}";
          link = links.${name} or null;
          entry = if isString link then builtins.addErrorContext (lockFault "lacks the node \"${link}\"" "\"${link}\"") locks.nodes.${link} else null;
          own =
            if isPinned && entry != null then
              { owner = node; declared = entry.original // { flake = entry.flake or true; }; }
            else if isTrusted then
              { inherit (locks) owner; declared.follows = concatStringsSep "/" link; }
            else
              { owner = node; declared = written.${name}; };
          fromAbove = concatMap (
            { inputs, owner }: if inputs ? ${name} then [ { inherit owner; declared = inputs.${name}; } ] else [ ]
          ) outer;
          overriding = filter ({ declared, ... }: declared ? url || declared ? type || declared ? follows) fromAbove;
          inherit (head (overriding ++ [ own ])) declared owner;

          isFlake = own.declared.flake or true;
          reference = import ./flake-reference.nix name declared isFlake;
          inherit (reference) attributes;
          isLocal = attributes.type == "path";
          isRelative = isLocal && (isPath attributes.path || match "/.*" attributes.path == null);
          # A pinned flake's relative input may have been declared by a flake above it, which the lock then names.
          parent = if isPinned && overriding == [ ] && entry ? parent then follow locks.owner entry.parent else owner;
          home = folderAt parent.folder attributes.path + "/${attributes.dir or ""}";
          isKept =
            entry != null
            && (
              if isRelative then
                entry.original.type == "path" && folderAt parent.folder entry.original.path == folderAt parent.folder attributes.path
              else
                reference.isSameAs entry.original
            );

          child =
            more:
            nodeOf (
              {
                inherit isFlake;
                path = inputPath;
                outer = map ({ declared, owner }: { inherit owner; inputs = declared.inputs or { }; }) (fromAbove ++ [ own ]);
              }
              // more
            );
          kept = if isKept then locks // { inherit entry; } else null;
        in
        if overridden ? ${inputPath} then
          child { source = inPlace overridden.${inputPath}; }
        else if nixpkgs != null && isNixpkgs name then
          givenNixpkgs
        else if declared ? follows then
          follow owner (filter (part: isString part && part != "") (builtins.split "/" declared.follows))
        else if isRelative then
          child rec {
            source = { folder = home; inherit (parent) sourceInfo; };
            lock = kept;
            isPinned = isKept && parent.isPinned;
            isTrusted = isPinned;
          }
        else if isKept then
          child {
            source = fetched inputPath (entry.info or { } // removeAttrs entry.locked [ "dir" ]) (entry.locked.dir or "");
            lock = kept;
            isPinned = true;
            isTrusted = isPinned;
          }
        else
          child { source = if isLocal then inPlace home else fetched inputPath reference.tree (attributes.dir or ""); };

      inputs = mapAttrs (_: input: input.result) node.inputs;
      outputs = (import (folder + "/flake.nix")).outputs (inputs // { self = node.result; });
      about = sourceInfo // { inherit sourceInfo; outPath = toString folder; };
      node = source // {
        inherit isPinned;
        inputs = if isFlake then mapAttrs inputOf (if isPinned then links else written) else { };
        result = if isFlake then outputs // about // { inherit inputs outputs; _type = "flake"; } else about;
      };
    in
    node;

  # An override of an input that follows another replaces that one too.
  overridden = builtins.listToAttrs (
    concatMap (
      name: map (path: { name = path; value = overrides.${name}; }) [ name ((declaredIn folder).${name}.follows or name) ]
    ) (attrNames overrides)
  );

  givenNixpkgs =
    let
      isFlake = pathExists (nixpkgs + "/flake.nix");
      node = nodeOf { source = inPlace nixpkgs; path = "nixpkgs"; inherit isFlake; };
    in
    if isFlake then node else node // { result = node.result // { lib = import (nixpkgs + "/lib"); }; };

  top = nodeOf { source = inPlace folder; };

  # With `?dir=lib`, the input is only a part of Nixpkgs.
  nixpkgsFolders = filter (folder: pathExists (folder + "/lib/options.nix")) (
    if top.inputs ? nixpkgs then [ top.inputs.nixpkgs.folder (/. + top.inputs.nixpkgs.sourceInfo.outPath) ] else [ ]
  );
in
{
  # Any look at `self` calls the outputs, and so may fetch every input.
  self = top.result;
  inputs = mapAttrs (_: input: input.result) top.inputs;
  # The folder of the flake's own Nixpkgs, or null.
  nixpkgs = if nixpkgsFolders == [ ] then null else head nixpkgsFolders;
}
