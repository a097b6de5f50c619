# Builds a site. Options are read while Nix evaluates and handed over as JSON, so no Nix runs in the sandbox.
{
  pkgs,
  src ? null,
  modules ? null,
  self ? null,
  flags ? [ ],
}@arguments:
let
  inherit (pkgs) lib;
  inherit (builtins) pathExists;

  refuse = message: throw "mkManual: ${message}";
  asPath = value: /. + builtins.unsafeDiscardStringContext (toString value);
  holds = folder: path: lib.hasPrefix "${lib.removeSuffix "/" (toString folder)}/" "${toString path}/";
  # Nix 2.8 has no builtins.readFileType.
  isFolder = path: isStoreEntry path || pathExists path && (builtins.readDir (dirOf path)).${baseNameOf path} != "regular";

  folder =
    if lib.isDerivation src then
      refuse "src is a derivation, which would have to be built to be read; give a path or a flake's input"
    else if !isFolder (asPath src) then
      refuse "src must be the folder of a manual, and ${toString src} is no folder"
    else
      asPath src;
  includes = if src == null then [ ] else import ./includes.nix folder;

  # The project

  # Where modules are no paths, the file that called us is the best witness of where they lie.
  caller = builtins.unsafeGetAttrPos "modules" arguments;
  modulePaths = builtins.filter builtins.isPath (lib.toList modules);
  start =
    if src != null then
      folder
    else if self != null then
      asPath self
    else if modulePaths != [ ] then
      dirOf (builtins.head modulePaths)
    else if caller != null && lib.hasPrefix "/" caller.file then
      dirOf (asPath caller.file)
    else
      null;

  above = isWanted: path: if isWanted path then path else if path == /. then null else above isWanted (dirOf path);
  isStoreEntry = path: dirOf (toString path) == builtins.storeDir;
  isProject = path: pathExists (path + "/.git") || pathExists (path + "/flake.nix");
  named = builtins.filter (path: !holds builtins.storeDir path) (modulePaths ++ map (line: line.path) includes);
  common = above (path: lib.all (holds path) named) start;
  root = lib.findFirst (path: path != null) null [
    (above isStoreEntry start)
    (above isProject common)
    common
  ];

  # A working copy has files that do not belong in the store.
  ignored = lib.optional (pathExists (root + "/.gitignore")) (root + "/.gitignore");
  tree =
    if root == /. then
      refuse "the manual and its modules have no folder in common; put them into one"
    else
      builtins.path {
        name = "source";
        path = root;
        filter =
          if isStoreEntry root then
            _: _: true
          else
            pkgs.nix-gitignore.gitignoreFilterPure lib.cleanSourceFilter ignored root;
      };

  # The options

  read =
    source:
    import ./reader/entries.nix {
      inherit pkgs source;
      flake = self;
    };

  valueOf =
    { file, text, path, attribute, ... }:
    let
      refuseLine = message: refuse "\"${text}\" in ${toString file} ${message}";
      names = map (parts: lib.findFirst (part: part != null) "" parts) (
        builtins.filter builtins.isList (builtins.split "\"([^\"]*)\"|([^.\"]+)" attribute)
      );
      select = lib.attrByPath names (refuseLine "names an attribute that does not exist");
    in
    if attribute == null then
      path
    else if lib.hasSuffix ".nix" (toString path) then
      select (import path)
    else if self == null then
      refuseLine "names a flake's output; add \"inherit self;\" to the arguments"
    else if path != asPath self then
      refuseLine "names another flake than self; make what it names an output of this one"
    else
      select self;

  # Anything else is JSON, or a mistake that docbuild reports with its line.
  isNix =
    { kind, path, attribute, ... }:
    kind == "options"
    && pathExists path
    && (attribute != null || lib.hasSuffix ".nix" (toString path) || pathExists (path + "/default.nix"));

  # The build has a copy of the project, at a place that is not known yet.
  copy = "@docbuild-project@";
  modulesName = "docbuild-modules.nix";
  manual = if src == null then "." else ".${lib.removePrefix (toString root) (toString folder)}";

  sources =
    lib.listToAttrs (
      map (line: {
        name = toString line.path + lib.optionalString (line.attribute != null) "#${line.attribute}";
        value = read (valueOf line);
      }) (builtins.filter isNix includes)
    )
    // lib.optionalAttrs (modules != null) {
      "${if src == null then copy else toString folder}/${modulesName}" = read modules;
    };

  # Only a string that starts with the root is a file's name. An escaped quote starts no string.
  moved =
    if start == null then
      lib.id
    else
      builtins.replaceStrings
        [ "\\\"" "\"${toString root}/" "\"${toString root}#" "\"${toString root}\"" ]
        [ "\\\"" "\"${copy}/" "\"${copy}#" "\"${copy}\"" ];

  # Without its context, no package that an option mentions is built.
  evaluated = moved (
    builtins.unsafeDiscardStringContext (
      builtins.toJSON {
        version = 1;
        nixpkgs = toString pkgs.path;
        inherit sources;
      }
    )
  );

  # The page of `modules` in a manual

  has = name: pathExists (folder + "/${name}");
  listsFiles = name: lib.any (line: line.kind == "files" && line.file == folder + "/${name}") includes;
  bookRoot =
    if has "manual.md" then
      "manual.md"
    else if has "index.md" && (listsFiles "index.md" || has "nav.json") then
      "index.md"
    else if has "nav.json" then
      refuse "nav.json does not say where the options go; list an options.md in it"
    else
      null;

  append = name: text: ''
    printf %s ${lib.escapeShellArg text} >>${lib.escapeShellArg "${manual}/${name}"}
  '';
  include = kind: line: "\n\n```{=include=} ${kind}\n${line}\n```\n";
  newPage =
    if bookRoot == null then
      append "options.md" "# Options"
    else
      append "options.md" "# Options {#auto-generated-options}"
      + append bookRoot (include "appendix html:into-file=//options.html" "options.md");
  placeModules =
    append modulesName ""
    + lib.optionalString (src != null) (
      lib.optionalString (!has "options.md") newPage + append "options.md" (include "options" "source: ${modulesName}")
    );

  words = [ (if src == null then modulesName else manual) ] ++ map (flag: "${flag}") flags;
in
if src == null && modules == null then
  refuse "give src, the folder of a manual, or modules, or both"
else
  pkgs.runCommand "manual"
    {
      nativeBuildInputs = [ (pkgs.callPackage ./package.nix { }) ];
      inherit evaluated;
      passAsFile = [ "evaluated" ];
    }
    ''
      ${lib.optionalString (start != null) "cp -r --no-preserve=mode ${tree} project"}
      # Links to files start from the folder that has .git, as they do in a checkout.
      mkdir -p project/.git
      cd project
      ${lib.optionalString (modules != null) placeModules}
      export DOCBUILD_EVALUATED=$NIX_BUILD_TOP/evaluated.json
      sed "s|${copy}|$(pwd -P)|g" "$evaluatedPath" >"$DOCBUILD_EVALUATED"
      docbuild build ${lib.escapeShellArgs words} --output $out
    ''
