# Builds a site. Options are read while Nix evaluates and handed over as JSON, so no Nix runs in the sandbox.
{
  pkgs,
  src ? null,
  modules ? null,
  self ? null,
  flags ? [ ],
  name ? "manual",
}@arguments:
let
  inherit (pkgs) lib;
  inherit (builtins) pathExists;

  refuse = message: throw "mkManual: ${message}";
  inherit (import ./files.nix pkgs) above asPath holds isFolder isProject isStoreEntry;

  folder =
    if lib.isDerivation src then
      refuse "src is a derivation, which would have to be built to be read; give a path or a flake's input"
    else if !isFolder (asPath src) then
      refuse "src must be the folder of a manual, and ${toString src} is no folder"
    else
      asPath src;
  isWholeFlake = src == null && modules == null;
  neededIn = folder: import ./needed.nix { inherit pkgs flags folder; };
  needed = neededIn (if src == null then null else folder);
  ofManual = if isWholeFlake then needed.ofFlake neededIn start else needed.ofManual;
  includes = builtins.filter (one: one ? file) ofManual;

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

  named = builtins.filter (path: !holds builtins.storeDir path) (modulePaths ++ map (line: line.path) includes);
  common = above (path: lib.all (holds path) named) start;
  # An include cannot reach out of the repository.
  isRepository = path: pathExists (path + "/.git") && lib.all (holds path) modulePaths;
  root = lib.findFirst (path: path != null) null [
    (above isStoreEntry start)
    (above isRepository start)
    (above isProject common)
    common
  ];

  # docbuild reads an option's module for the lines of faults, and for what does not evaluate.
  declaringFiles =
    node:
    map (position: position.file) (node.value.option.declarationPositions or [ ])
    ++ builtins.filter builtins.isString (node.value.option.declarations or [ ])
    ++ lib.optional (node.position or null != null) node.position.file
    ++ lib.optional (node.value.position or null != null) node.value.position.file
    ++ builtins.concatMap declaringFiles (builtins.attrValues (node.children or { }));
  moduleFiles = map asPath (
    builtins.filter (holds root) (builtins.concatMap declaringFiles (builtins.attrValues trees))
  );

  copyProject =
    if root == /. then
      refuse "the manual and its modules have no folder in common; put them into one"
    else
      import ./copy.nix {
        inherit pkgs root;
        needs =
          lib.optional (src != null) (needed.need "folder" folder)
          ++ ofManual
          ++ needed.closure (needed.namedByFlags root ++ map (needed.need "nix") moduleFiles);
      };

  # The evaluations

  # The build has a copy of the project, at a place that is not known yet.
  copy = "@docbuild-project@";
  inCopy =
    value:
    builtins.fromJSON (
      builtins.replaceStrings
        (map (next: "\"${toString root}${next}") [ "/" "#" "\"" ])
        (map (next: "\"${copy}${next}") [ "/" "#" "\"" ])
        (plainJSON value)
    );

  # Without its context, no package that an option mentions is built.
  plainJSON = value: builtins.unsafeDiscardStringContext (builtins.toJSON value);

  # Only the places of declarations move. docbuild knows from `origin` which paths in a field's text are the machine's.
  moved = lib.mapAttrs (
    name: part:
    if name == "children" then
      lib.mapAttrs (_: moved) part
    else if start == null || part ? content then
      part
    else
      inCopy part
  );

  evaluations = import ./evaluations.nix {
    inherit pkgs self refuse inCopy;
    inherit (needed) blockKeysOf;
    hostsAndArgs = needed.hostsAndArgs (if start == null then /. else root) ofManual;
  };

  modulesName = "docbuild-modules.nix";
  inner = lib.optionalString (src != null || isWholeFlake) (lib.removePrefix (toString root) (toString start));
  manual = ".${inner}";

  hasInputs =
    builtins.elem "--inputs" flags
    || pathExists (start + "/docbuild.json") && (lib.importJSON (start + "/docbuild.json")).inputs or false;

  trees =
    lib.listToAttrs (evaluations.ofIncludes includes ++ lib.optionals isWholeFlake (evaluations.ofFlake hasInputs))
    // lib.optionalAttrs (modules != null) { "${copy}${inner}/${modulesName}" = evaluations.ofModules modules; };

  # The page of `modules` in a manual

  has = name: pathExists (folder + "/${name}");
  bookRoot =
    if has "manual.md" then
      "manual.md"
    else if has "index.md" && (needed.listsPages "index.md" || has "nav.json") then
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

  source =
    if isWholeFlake then
      [ "${manual}/flake.nix" "--man-page=${name}" ] ++ lib.optional (self ? rev) "--revision=${self.rev}"
    else
      [ (if src == null then modulesName else manual) ];
  words = lib.escapeShellArgs (source ++ map (flag: "${flag}") flags);

  # A file, since structured attributes have no passAsFile.
  evaluated = builtins.toFile "evaluated.json" (plainJSON {
    version = 1;
    sources = lib.mapAttrs (_: moved) trees;
    origin = if start == null then null else { inherit copy; root = toString root; home = builtins.getEnv "HOME"; };
  });
in
if isWholeFlake && self == null then
  refuse "give self, a whole flake, or src, the folder of a manual, or modules"
else
  pkgs.runCommand name { nativeBuildInputs = [ (pkgs.callPackage ./package.nix { }) ]; } ''
    ${lib.optionalString (start != null) copyProject}
    # Links to files start from the folder that has .git, as they do in a checkout.
    mkdir -p project/.git
    cd project
    ${lib.optionalString (modules != null) placeModules}
    export DOCBUILD_EVALUATED=$NIX_BUILD_TOP/evaluated.json
    sed "s|${copy}|$(pwd -P)|g" ${evaluated} >"$DOCBUILD_EVALUATED"
    docbuild build ${words} --output $out
    
  ''
