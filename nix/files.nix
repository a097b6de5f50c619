# Looks at a working copy, for the builder.
pkgs:
let
  inherit (builtins) attrNames concatMap elem filter foldl' match pathExists readDir;
  inherit (pkgs.lib) hasPrefix optional removeSuffix;
in
rec {
  asPath = value: /. + builtins.unsafeDiscardStringContext (toString value);
  holds = folder: path: hasPrefix "${removeSuffix "/" (toString folder)}/" "${toString path}/";
  above = isWanted: path: if isWanted path then path else if path == /. then null else above isWanted (dirOf path);
  # The path, and the folders around it up to `top`, outermost first.
  wayDown = top: path: if path == top || path == /. then [ path ] else wayDown top (dirOf path) ++ [ path ];

  isStoreEntry = path: dirOf (toString path) == builtins.storeDir;
  isProject = path: pathExists (path + "/.git") || pathExists (path + "/flake.nix");
  # Nix 2.8 has no builtins.readFileType.
  typeOf =
    path:
    if path == /. || isStoreEntry path then
      "directory"
    else if pathExists path then
      (readDir (dirOf path)).${baseNameOf path} or null
    else
      null;
  isFolder = path: typeOf path == "directory";
  isFile = path: elem (typeOf path) [ "regular" "symlink" ];

  isHidden = path: hasPrefix "." (baseNameOf path);
  isBackup = path: match ".*~|#.*#|.*[.](bak|orig|rej|sw[a-p])" (baseNameOf path) != null;

  filesIn =
    isWanted: folder:
    let
      types = readDir folder;
      visit =
        name:
        let
          path = folder + "/${name}";
        in
        if !isWanted path then [ ] else if types.${name} == "directory" then filesIn isWanted path else [ path ];
    in
    concatMap visit (attrNames types);

  # The files in a folder, but for hidden ones, backups, and what git ignores. Rules that ignore the folder do not count.
  foundIn =
    folder:
    let
      repository = above (path: pathExists (path + "/.git")) folder;
      project = above isProject folder;
      top = if repository != null then repository else if project != null then project else folder;
      rulesOf =
        level:
        filter pathExists (optional (isFolder (level + "/.git")) (level + "/.git/info/exclude") ++ [ (level + "/.gitignore") ]);
      # The rules of an inner folder start from the verdict of the outer ones, and may overturn it.
      ignores =
        path: wasIgnored: level:
        if rulesOf level == [ ] then
          wasIgnored
        else
          !pkgs.nix-gitignore.gitignoreFilterPure (_: _: true) (
            optional wasIgnored "*" ++ rulesOf level
          ) level (toString path) (typeOf path);
      isIgnored =
        path:
        foldl' (ignores path) false (
          filter (level: holds folder level || !ignores folder false level) (wayDown top (dirOf path))
        );
    in
    filesIn (path: !isHidden path && !isBackup path && baseNameOf path != "node_modules" && !isIgnored path) folder;
}
