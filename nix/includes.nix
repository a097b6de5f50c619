# What the include blocks of the manual in a folder name. A builder must know its modules before docbuild runs.
let
  inherit (builtins) concatMap elemAt filter head match pathExists split;

  # Line by line, since a block inside a longer fence is only an example, unless that fence is a
  # directive with Markdown in it.
  step =
    state: line:
    let
      text = head (match "[ \t>]*(.*[^ \t>])?[ \t>]*" line);
      opener = match "([-*+:][ \t]+|[0-9]+[.)][ \t]+)*(`{3,}|~{3,}|:{3,})[ \t]*([{]([=a-z-]+)[}])?[ \t]*([^`]*)" text;
      fence = elemAt opener 1;
      name = toString (elemAt opener 3);
      argument = elemAt opener 4;
      closes = fence: match "${fence}+" text != null;
      add = kind: text: state.found ++ [ { inherit kind text; } ];
      older = match ":diff:[ \t]*(.+)" text;
    in
    if text == null then
      state
    else if state.fence != null then
      if closes state.fence then
        state // { fence = null; }
      else if state.kind == "literalinclude" && older != null then
        state // { found = add state.kind (head older); }
      else if state.kind != null && state.kind != "include" && state.kind != "literalinclude" then
        state // { found = add state.kind text; }
      else
        state
    else if state.around != [ ] && closes (head state.around) then
      state // { around = builtins.tail state.around; }
    else if opener == null then
      state
    else if name == "=include=" then
      state // { inherit fence; kind = head (match "([a-z]+)?.*" argument); }
    else if name == "include" || name == "literalinclude" then
      state // { inherit fence; kind = name; found = add name argument; }
    else if match ":+" fence != null then
      state
    else if match "|=.*|code.*|sourcecode|eval-rst|raw" name != null then
      state // { inherit fence; kind = null; }
    else
      state // { around = [ fence ] ++ state.around; };

  linesIn =
    text:
    if split "[{](=include=|include|literalinclude)[}]" text == [ text ] then
      [ ]
    else
      (builtins.foldl' step { fence = null; around = [ ]; found = [ ]; } (
        filter builtins.isString (split "\r?\n" text)
      )).found;

  # Each has the `path` that a line names, and after a `#` the `attribute`.
  includesOf =
    file:
    concatMap (
      { kind, text }:
      let
        source = match "source[ \t]*:[ \t]*([^#]*)(#(.+))?" text;
        named = kind: written: attribute: {
          inherit file text kind attribute;
          path = if match "/.*" written != null then /. + written else dirOf file + "/${written}";
        };
      in
      if match "(part|chapter|section|preface|appendix)s?" kind != null then
        [ (named "files" text null) ]
      # In MyST, a path that starts with a slash lies in the manual's folder.
      else if kind == "include" || kind == "literalinclude" then
        if match "[^/].*" text != null then [ (named kind text null) ] else [ ]
      else if source != null then
        [ (named kind (head source) (elemAt source 2)) ]
      else
        [ ]
    ) (linesIn (builtins.readFile file));

  markdownIn =
    folder:
    let
      types = builtins.readDir folder;
    in
    concatMap (
      name:
      if match "[.].*|node_modules" name != null then
        [ ]
      else if types.${name} == "directory" then
        markdownIn (folder + "/${name}")
      else if match ".*[.](md|markdown)" name != null then
        [ (folder + "/${name}") ]
      else
        [ ]
    ) (builtins.attrNames types);

  # A file that is missing is left for docbuild to report.
  visits = files: map (file: { key = toString file; includes = includesOf file; }) (filter pathExists files);
in
folder:
concatMap (visit: visit.includes) (
  builtins.genericClosure {
    startSet = visits (markdownIn folder);
    operator =
      visit:
      visits (map (line: line.path) (filter (line: line.kind == "files" || line.kind == "include") visit.includes));
  }
)
