# The paths that a Markdown text names, each with the `kind` of its include, or "link". A builder must know them before
# docbuild runs. This only tells listings and comments from the rest: docbuild judges what the lines mean.
text:
let
  inherit (builtins) concatMap elemAt filter head isList isString match split stringLength substring;

  groups = pattern: text: concatMap (filter isString) (filter isList (split pattern text));
  named = kind: map (text: { inherit kind text; });
  links =
    line:
    named "link" (
      groups "][(]<([^>]+)>|][(] *([^ ()<]+)|^[[][^]]+]: *<?([^ >]+)|src=[\"']([^\"']+)|href=[\"']([^\"']+)" line
    );

  # `margin` is where the text of the last list item or quotation starts. `kind` is that of the open include, and `block` its number.
  step =
    state: line:
    let
      parts = match "(( *> ?| *([-*+:]|[0-9]+[.)]|[[]\\^[^]]*]:) )*)( *)(.*[^ ])? *" line;
      marks = stringLength (head parts);
      width = marks + stringLength (elemAt parts 3);
      rest = elemAt parts 4;
      margin = if width < state.margin || marks > state.margin then marks else state.margin;
      opener = match "(`{3,}|~{3,}|:{3,}) *([{]([=a-z-]+)[}])? *([^`]*)" rest;
      name = toString (elemAt opener 2);
      argument = elemAt opener 3;
      next = state // { inherit margin; };
      add = found: state: state // { found = state.found ++ found; };
      prose = toString (filter isString (split "`[^`]*`|<!--([^-]|-[^-])*-->" rest));
    in
    if rest == null then
      state
    else if state.end != null then
      if match state.end rest != null then
        state // { end = null; kind = null; }
      else if state.kind == "literalinclude" then
        add (named state.kind (groups "^:diff: *(.+)" rest)) state
      else
        add (if state.kind == null then [ ] else [ { inherit (state) kind block; text = rest; } ]) state
    else if width >= margin + 4 then
      next
    else if match "<!--.*" prose != null then
      next // { end = ".*-->.*"; }
    else if opener == null then
      add (links prose) next
    else if name == "=include=" then
      next // { end = "${head opener}+"; kind = head (groups "^([a-z]+)" argument ++ [ "files" ]); block = state.block + 1; }
    else if name == "include" || name == "literalinclude" then
      add (named name [ argument ]) next // { end = "${head opener}+"; kind = if name == "include" then null else name; }
    else if match ":+" (head opener) != null || match "|=.*|code.*|sourcecode|eval-rst|raw" name == null then
      # A directive with Markdown in it.
      add (if name == "image" || name == "figure" then named "link" [ argument ] else [ ]) next
      // { around = if match ":+" (head opener) == null then [ (head opener) ] ++ state.around else state.around; }
    else if state.around != [ ] && match "${head state.around}+" rest != null then
      next // { around = builtins.tail state.around; }
    else
      next // { end = "${head opener}+"; };

  # A regular expression of Nix 2.8 overflows its stack on a long line, so that is read in pieces that overlap.
  piecesOf = line: builtins.genList (index: substring (index * 3000) 4000 line) (stringLength line / 3000 + 1);
  lines = concatMap piecesOf (filter isString (split "\r?\n" (builtins.replaceStrings [ "\t" ] [ "    " ] text)));
  start = { end = null; kind = null; block = 0; margin = 0; around = [ ]; found = [ ]; };
in
(builtins.foldl' step start lines).found
# mdBook and MkDocs substitute these wherever they stand.
++ named "include" (groups "[{][{] *#[a-z_]+ +([^ :}]+)" text)
++ named "snippet" (groups "-8<-+ +[\"']([^\"':]+)" text)
