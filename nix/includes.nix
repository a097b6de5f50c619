# What the include blocks of the manual in a folder name. A builder must know its modules before docbuild runs.
let
  inherit (builtins) concatMap elemAt filter head match pathExists split;

  # Line by line, since a block inside a longer fence is only an example.
  step =
    state: line:
    let
      fence = match "[ \t]*(`{3,}|~{3,})[ \t]*([{]=include=[}][ \t]*([a-z]+))?[^`]*" line;
      text = match "[ \t]*(.*[^ \t])[ \t]*" line;
    in
    if state.fence == null then
      state // { inherit fence; }
    else if match "[ \t]*${head state.fence}+[ \t]*" line != null then
      state // { fence = null; }
    else if elemAt state.fence 2 != null && text != null then
      state // { found = state.found ++ [ { kind = elemAt state.fence 2; text = head text; } ]; }
    else
      state;

  linesIn =
    text:
    if split "[{]=include=[}]" text == [ text ] then
      [ ]
    else
      (builtins.foldl' step { fence = null; found = [ ]; } (filter builtins.isString (split "\r?\n" text))).found;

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
    operator = visit: visits (map (line: line.path) (filter (line: line.kind == "files") visit.includes));
  }
)
