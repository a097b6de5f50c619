# What a manual needs of its project. Each need has a `kind` and a `path`; one from a line of an include also has the
# `file` and `text` of that line, and the `attribute` after a `#`.
{
  pkgs,
  # The manual's, or null.
  folder,
  flags,
}:
let
  inherit (builtins)
    any attrNames attrValues concatMap elem elemAt filter foldl' head isAttrs isList isString match
    pathExists readFile split;
  inherit (pkgs.lib) hasPrefix hasSuffix optional optionals removePrefix;
  inherit (import ./files.nix pkgs) filesIn foundIn isBackup isFile isFolder isHidden;

  groups = pattern: text: concatMap (filter isString) (filter isList (split pattern text));
  pathFrom = base: written: if hasPrefix "/" written then /. + written else base + "/${written}";
  need = kind: path: { inherit kind path; };
  isUrl = written: match "[a-z][a-z+]+:.*" written != null;
  mkdocsNames = [ "mkdocs.yml" "mkdocs.yaml" ];
  isMarkdown = path: match ".*[.](md|markdown)" (toString path) != null;
  stringsIn =
    value:
    if isAttrs value then
      attrNames value ++ stringsIn (attrValues value)
    else if isList value then
      concatMap stringsIn value
    else
      optional (isString value) value;

  # Nix cannot make a byte from its number, so an escaped name is looked up in its folder.
  stepsFrom =
    paths: name:
    if match ".*%.*" name == null then
      map (path: path + "/${name}") paths
    else
      let
        pattern = builtins.concatStringsSep "." (filter isString (split "%..|[^A-Za-z0-9]" name));
        namesIn = path: filter (entry: match pattern entry != null) (attrNames (builtins.readDir path));
      in
      concatMap (path: map (entry: path + "/${entry}") (namesIn path)) (filter isFolder paths);

  # A link that starts with a slash starts in the manual's folder.
  linksFrom =
    bases: url:
    let
      names = filter (name: isString name && name != "") (split "/" (head (split "[#?]" url)));
      starts = if hasPrefix "/" url then optional (folder != null) folder else bases;
    in
    optionals (names != [ ] && match "[A-Za-z]+:.*|//.*" url == null) (map (need "link") (foldl' stepsFrom starts names));

  # In ndg, the links of an included text start at the `page` that includes it.
  namedByMarkdown =
    { path, page ? path, ... }:
    let
      lines = import ./includes.nix (readFile path);
    in
    concatMap (
      { kind, text, block ? null }:
      let
        keyOfBlock = key: concatMap (other: groups "^${key} *: *(.+)" other.text) (filter (other: other.block or null == block) lines);
        pathsOf = key: map (written: if isUrl written then written else pathFrom (dirOf path) written) (keyOfBlock key);
        source = match "(source|aliases) *: *([^#]*)(#(.+))?" text;
        line = kind: written: attribute: [
          (need kind (pathFrom (dirOf path) written) // { inherit attribute text; file = path; })
        ];
      in
      if kind == "link" then
        linksFrom [ (dirOf path) (dirOf page) ] text
      else if kind == "snippet" then
        optional (folder != null) (need "text" (pathFrom folder text))
      else if match "(part|chapter|section|preface|appendix)s?" kind != null then
        line "page" text null
      else if elem kind [ "files" "include" "literalinclude" ] then
        # In MyST, too, a slash is the manual's folder.
        map (one: one // { inherit page; isKindless = kind == "files"; }) (
          line (if kind == "literalinclude" then "code" else "text") (
            if hasPrefix "/" text && !pathExists (/. + text) then toString folder + text else text
          ) null
        )
      else if source != null then
        map (one: one // { within = pathsOf "within"; args = pathsOf "args"; }) (line kind (elemAt source 1) (elemAt source 3))
      else
        optionals (kind == "nixdoc") (line "file" text null)
    ) lines;

  # The settings that name files, and what their files are.
  kindsOfSettings = {
    nav = "nav";
    defineFile = "text";
    stylesheet = "program";
    remarkPlugin = "program";
    rehypePlugin = "program";
    static = "static";
    against = "static";
    external = "static";
    sourceRoot = "link";
    within = "within";
    args = "args";
  }
  // pkgs.lib.genAttrs [ "manpageUrls" "redirects" "script" "logo" "favicon" "head" ] (_: "file");

  # A value may be NAME=FILE or FILE=URL.
  namedBySetting =
    base: key: value:
    optionals (kindsOfSettings ? ${key}) (
      map (written: need kindsOfSettings.${key} (pathFrom base written)) (
        filter (part: isString part && part != "") (concatMap (split "=") (filter (text: key != "within" || !isUrl text) (stringsIn value)))
      )
    );

  namedByFlags =
    root:
    let
      words = concatMap (word: if match "--[^=]+=.*" word == null then [ word ] else match "([^=]+)=(.*)" word) (
        map (flag: builtins.unsafeDiscardStringContext "${flag}") flags
      );
      spelled = key: "--" + builtins.concatStringsSep "" (map (part: if isList part then "-${pkgs.lib.toLower (head part)}" else part) (split "([A-Z])" key));
      valuesOf = key: map (index: elemAt words (index + 1)) (
        filter (index: elemAt words index == spelled key) (builtins.genList (index: index) (builtins.length words - 1))
      );
    in
    optionals (words != [ ]) (concatMap (key: namedBySetting root key (valuesOf key)) (attrNames kindsOfSettings));

  # What the file of a need names in turn. A file that is missing is left for docbuild to report.
  namedBy =
    { kind, path, ... }@one:
    let
      here = dirOf path;
      text = removePrefix (builtins.fromJSON ''"\ufeff"'') (readFile path);
      json = builtins.fromJSON text;
      book = builtins.fromTOML text;
      html = book.output.html or { };
    in
    if isFolder path then
      if kind == "functions" then
        map (need kind) (filter (file: hasSuffix ".nix" (toString file)) (foundIn path))
      else if kind == "chapters" then
        concatMap (
          file: [ (need (if isMarkdown file then "page" else "file") file) (need "file" (dirOf file + "/.nav.yml")) (need "file" (dirOf file + "/.pages")) ]
        ) (foundIn path)
      else if kind == "static" then
        map (need "file") (
          filesIn (
            file: !isBackup file && (!isHidden file || elem (baseNameOf file) [ ".well-known" ".nojekyll" ".htaccess" ])
          ) path
        )
      else
        optionals (kind == "options" || kind == "nix") (
          [ (need "nix" (path + "/default.nix")) ] ++ optional (one.attribute or null != null) (need "file" (path + "/flake.nix"))
        )
    else if !isFile path then
      [ ]
    else if kind == "page" || kind == "text" && match ".*[.](md|markdown|txt)" (toString path) != null then
      namedByMarkdown one
    else if kind == "settings" then
      concatMap (key: namedBySetting here key json.${key}) (attrNames json)
    else if kind == "nav" then
      map (written: need (if isMarkdown written then "page" else "file") (pathFrom here written)) (
        filter (written: match ".*[.](md|markdown|json)" written != null) (groups "\"([^\"]*)\"" text)
      )
    else if kind == "book" then
      [ (need "chapters" (pathFrom here (book.book.src or "src"))) ]
      ++ map (name: need "file" (pathFrom here "${html.theme or "theme"}/${name}")) [ "favicon.svg" "favicon.png" ]
      ++ namedBySetting here "stylesheet" (html.additional-css or [ ] ++ html.additional-js or [ ])
    else if kind == "mkdocs" then
      [ (need "chapters" (pathFrom here (head (groups "docs_dir: *[\"']?([^\"' \r\n]+)" text ++ [ "docs" ])))) ]
      ++ map (written: need "file" (pathFrom here written)) (groups "INHERIT: *[\"']?([^!\"' \r\n]+)" text)
    else if kind == "program" then
      map (link: need (if match ".*[.](css|[cm]?js)" (toString link.path) == null then "file" else kind) link.path) (
        concatMap (linksFrom [ here ]) (groups "url[(][\"']?([^\"'):]+)|[\"']([.][.]?/[^\"']+)[\"']" text)
      )
    # Doc comments and descriptions are Markdown.
    else if elem kind [ "nix" "functions" "options" ] && hasSuffix ".nix" (toString path) then
      concatMap (linksFrom ([ here ] ++ optional (folder != null) folder)) (groups "][(]([^ ()]+)|source: *([^ \n]+)" text)
      # A function's comment may stand in a file that this one imports.
      ++ optionals (kind == "functions") (
        map (written: need kind (pathFrom here (if hasSuffix ".nix" written then written else "${written}/default.nix"))) (
          groups "import[ \n]+([.][.]?/[A-Za-z0-9._+/-]*)|call[A-Za-z]*[ \n]+([.][.]?/[A-Za-z0-9._+/-]*)" text
        )
      )
    else
      [ ];

  # What follows a source's name in the name of its evaluation, as in the command's `withBlockKeys`.
  blockKeysOf =
    show: line: builtins.concatStringsSep "" (concatMap (key: map (value: " ${key} ${show value}") (line.${key} or [ ])) [ "within" "args" ]);

  # The hosts and the files of arguments for a line of an include. A builder fetches no flake, so `self` must have that host.
  hostsAndArgs =
    root: needs: line:
    let
      pathsIn = needs: kind: map (one: one.path) (filter (one: one.kind == kind) needs);
      flagged = pathsIn (namedByFlags root);
      setting = kind: if flagged kind != [ ] then flagged kind else pathsIn needs kind;
    in
    {
      within = map (folder: { inherit folder; }) (filter builtins.isPath (line.within or [ ]) ++ setting "within");
      args = setting "args" ++ line.args or [ ];
    };

  closure =
    needs:
    let
      keyed = map (one: one // { key = "${one.kind} ${toString one.path}#${toString (one.attribute or null)}${blockKeysOf toString one}"; });
    in
    builtins.genericClosure {
      startSet = keyed needs;
      operator = one: keyed (namedBy one);
    };

  inFolder = kind: name: need kind (folder + "/${name}");
  conventional = [
    (inFolder "settings" "docbuild.json")
    (inFolder "nav" "nav.json")
    (inFolder "book" "book.toml")
  ]
  ++ map (inFolder "mkdocs") mkdocsNames
  ++ optional (pathExists (folder + "/SUMMARY.md")) (inFolder "book" "../book.toml")
  ++ map (inFolder "file") [ "redirects.json" "manpage-urls.json" "ndg.toml" ];

  # A book names its pages. Any other folder is made of those that are found in it.
  pages = map (need "page") (filter isMarkdown (foundIn folder));
  listsPages = name: any (one: one.kind == "page") (namedBy (inFolder "page" name));
  rootName = if pathExists (folder + "/manual.md") then "manual.md" else "index.md";
  ofBook = closure (conventional ++ map (inFolder "page") [ rootName "options.md" ]);
  isBook =
    (listsPages rootName || pathExists (folder + "/nav.json"))
    && !any (one: one.isKindless or false) (concatMap namedBy pages)
    # What a placeholder stands for is not known here.
    && !any (one: match ".*@.*" (one.text or "") != null || one.kind == "nav" && isFile one.path && groups "\"(@)" (readFile one.path) != [ ]) ofBook;
  isSummaryAlone =
    !pathExists (folder + "/book.toml")
    && any (one: isMarkdown one.path) (namedBy (inFolder "page" "SUMMARY.md"));
in
{
  inherit blockKeysOf closure hostsAndArgs listsPages namedByFlags need;

  # The README and the guides of a whole flake. `neededIn` is this function, for another folder.
  ofFlake =
    neededIn: flake:
    let
      readmesIn = place: map (name: need "page" (place + "/${name}")) (
        filter (name: match "readme[.](md|markdown)" (pkgs.lib.toLower name) != null) (attrNames (builtins.readDir place))
      );
      hasBook = place: any (name: pathExists (place + "/${name}")) ([ "book.toml" ] ++ mkdocsNames);
      # The places that the command's `withFlake` tries.
      guides =
        filter isFolder [ (flake + "/doc") (flake + "/docs") ]
        ++ filter hasBook [ flake (flake + "/manual") (flake + "/doc/manual") (flake + "/docs/manual") ];
    in
    closure (
      concatMap readmesIn (filter isFolder [ flake (flake + "/.github") ])
      ++ [ (need "settings" (flake + "/docbuild.json")) ]
      ++ map (name: need "file" (flake + "/${name}")) [ "flake.nix" "redirects.json" "manpage-urls.json" ]
    )
    ++ concatMap (place: (neededIn place).ofManual) guides;

  ofManual =
    if folder == null then
      [ ]
    else if isBook then
      ofBook
    else
      closure (conventional ++ pages ++ optional isSummaryAlone (need "chapters" folder));
}
