# Calls the flake in a folder where it lies. Nix would copy it to the store, where no edit shows and
# no path is the author's.
# An input is fetched only when it is used, and no lock file is written.
{
  folder,
  # A folder that takes the place of each input `nixpkgs` or `nixpkgs-lib`, also in other flakes.
  nixpkgs ? null,
  # The folders of flakes that take the places of inputs, by the inputs' names.
  overrides ? { },
}:
let
  inherit (builtins) foldl' head isList mapAttrs match pathExists tail;

  fetch =
    name: address:
    import ./fetch.nix {
      inherit address;
      input = if match "nixpkgs(-lib)?(_[0-9]+)?" name == null then name else "nixpkgs";
    };
  inPlace = folder: { outPath = toString folder; };
  folderAt = base: path: if match "/.*" path == null then /. + "${base}/${path}" else /. + path;

  call =
    tree: folder: inputs:
    let
      outputs = (import (folder + "/flake.nix")).outputs (inputs // { inherit self; });
      self = outputs // tree // inPlace folder // { inherit inputs outputs; sourceInfo = tree; _type = "flake"; };
    in
    self;

  nixpkgsFlake =
    if pathExists (nixpkgs + "/flake.nix") then
      (callFolder { } (inPlace nixpkgs)).self
    else
      inPlace nixpkgs // { lib = import (nixpkgs + "/lib"); };

  isReplaced = name: nixpkgs != null && (name == "nixpkgs" || name == "nixpkgs-lib");

  callFolder =
    replacements: rootTree:
    let
      folder = /. + rootTree.outPath;
      lockFile = folder + "/flake.lock";
      lock = if pathExists lockFile then builtins.fromJSON (builtins.readFile lockFile) else { };
      rootInputs = lock.nodes.${lock.root or ""}.inputs or { };
      keyOf =
        link: if isList link then foldl' (key: name: keyOf lock.nodes.${key}.inputs.${name}) lock.root link else link;

      callNode =
        key: node:
        let
          parent = nodes.${keyOf (node.parent or [ ])};
          tree =
            if node.locked.type == "path" && match "/.*" node.locked.path == null then
              inPlace (folderAt parent.outPath node.locked.path)
            else
              fetch key { tree = removeAttrs node.locked [ "dir" ]; };
          home = /. + "${tree.outPath}/${node.locked.dir or ""}";
        in
        if key == lock.root then
          root
        else if replacedNodes ? ${key} then
          replacedNodes.${key}
        else if node.flake or true then
          call tree home (mapAttrs (name: link: if isReplaced name then nixpkgsFlake else nodes.${keyOf link}) (node.inputs or { }))
        else
          tree;
      nodes = mapAttrs callNode lock.nodes;
      replacedNodes = builtins.listToAttrs (
        map (name: { name = keyOf rootInputs.${name}; value = inputs.${name}; }) (
          builtins.filter (name: replacements ? ${name} || isReplaced name) (builtins.attrNames rootInputs)
        )
      );

      unlocked =
        name: declared:
        let
          url = declared.url or name;
          local = match "(path:)?([./][^?]*).*" url;
          home = folderAt (toString folder) (head (tail local));
          parts = builtins.filter (part: !isList part && part != "") (builtins.split "/" declared.follows);
        in
        if declared ? follows then
          foldl' (flake: part: flake.inputs.${part}) root parts
        else if local != null then
          (if declared.flake or true then (callFolder { } (inPlace home)).self else inPlace home)
        else if declared.flake or true then
          (callFolder { } (fetch name { flake = url; })).self
        else
          fetch name { tree = url; };

      inputOf =
        name: declared:
        if replacements ? ${name} then
          (callFolder { } (inPlace replacements.${name})).self
        else if isReplaced name then
          nixpkgsFlake
        else if rootInputs ? ${name} then
          nodes.${keyOf rootInputs.${name}}
        else
          unlocked name declared;

      written = import (folder + "/flake.nix");
      inputs = mapAttrs inputOf (
        removeAttrs (builtins.functionArgs written.outputs // written.inputs or { }) [ "self" ]
      );
      root = call rootTree folder inputs;
    in
    # Any look at `self` calls the outputs, and so may fetch every input.
    {
      inherit inputs;
      self = root;
    };
in
callFolder overrides (inPlace folder)
