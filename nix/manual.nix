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
  isFolder =
    path: isStoreEntry path || pathExists path && (builtins.readDir (dirOf path)).${baseNameOf path} == "directory";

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
  modulePaths = builtins.filter (module: builtins.isPath module && !holds pkgs.path module) (lib.toList modules);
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

  # The build has a copy of the project, at a place that is not known yet.
  copy = "@docbuild-project@";
  inCopy =
    value:
    builtins.fromJSON (
      builtins.replaceStrings
        (map (next: toString root + next) [ "/" "#" "\"" ])
        (map (next: copy + next) [ "/" "#" "\"" ])
        (plainJSON value)
    );

  # Without its context, no package that an option mentions is built.
  plainJSON = value: builtins.unsafeDiscardStringContext (builtins.toJSON value);

  # What the author wrote stays, since the root may be a folder that descriptions speak of, such as /etc/nixos.
  moved = lib.mapAttrs (
    name: part:
    if name == "children" then
      lib.mapAttrs (_: moved) part
    else if start == null || part ? content && !(part.isComputed or false) then
      part
    else
      inCopy part
  );

  flake = if self == null then null else { inherit self; inputs = self.inputs or { }; };
  read = request: moved (import ./reader/entries.nix (request // { inherit pkgs flake; }));

  # As the command reads a `source:`.
  requestOf =
    { file, text, path, attribute, ... }:
    let
      refuseLine = message: refuse "\"${text}\" in ${toString file} ${message}";
      names = map (lib.findFirst (part: part != null) "") (
        builtins.filter builtins.isList (builtins.split "\"([^\"]*)\"|([^.\"]+)" attribute)
      );
      flakeFolder = if baseNameOf path == "flake.nix" then dirOf path else path;
      whole =
        if !isFolder flakeFolder || !pathExists (flakeFolder + "/flake.nix") then
          import path
        else if self == null then
          refuseLine "names a flake's output; add \"inherit self;\" to the arguments"
        else if flakeFolder != asPath self then
          refuseLine "names another flake than self; make what it names an output of this one"
        else
          self;
    in
    if attribute == null then
      { source = path; }
    else
      {
        source = lib.attrByPath names (refuseLine "names an attribute that does not exist") whole;
        isSetOfModules = builtins.match ".*Modules|modules" (lib.last names) != null;
      };

  # Anything else is JSON, or a mistake that docbuild reports with its line.
  isNix =
    { kind, path, attribute, ... }:
    kind == "options"
    && pathExists path
    && (
      lib.hasSuffix ".nix" (toString path)
      || isFolder path && (pathExists (path + "/default.nix") || attribute != null && pathExists (path + "/flake.nix"))
    );

  modulesName = "docbuild-modules.nix";
  inner = lib.optionalString (src != null) (lib.removePrefix (toString root) (toString folder));
  manual = ".${inner}";

  sources =
    lib.listToAttrs (
      map (line: {
        name = inCopy (toString line.path + lib.optionalString (line.attribute != null) "#${line.attribute}");
        value = read (requestOf line);
      }) (builtins.filter isNix includes)
    )
    // lib.optionalAttrs (modules != null) {
      "${copy}${inner}/${modulesName}" = read { source = modules; };
    };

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
      evaluated = plainJSON {
        version = 1;
        inherit sources;
      };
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
