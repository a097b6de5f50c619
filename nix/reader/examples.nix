# Evaluates examples one after the other, and tells through `trace` how far it is, since `tryEval` catches few failures.
# Whoever listens knows which example failed, and asks for those after it.
folder:
let
  inherit (builtins) deepSeq elemAt foldl' genList length seq tryEval;
  inherit (import ./example-values.nix) isComparable isEqual show;

  request = builtins.fromJSON (builtins.readFile (folder + "/request.json"));
  scopeOf = import ./example-scope.nix request;

  run =
    index:
    let
      example = elemAt request.examples index;
      tell = news: builtins.trace "docbuild:${builtins.toJSON (news // { example = index; })}";
      scope = scopeOf example;
      # Unlike `with`, this also hides what Nix itself defines, such as `map`.
      program = builtins.scopedImport scope (folder + "/${toString index}.nix");
      inherit (program) actual expected;
      isTrue = if example.mustFail then !(tryEval (deepSeq actual null)).success else isEqual expected actual;
      outcome = { inherit isTrue; } // (if isTrue == false then { shown = show actual; } else { });
    in
    seq scope (
      tell { stage = "expected"; } (
        if isComparable expected then
          tell { stage = "actual"; } (tell { inherit outcome; } null)
        else
          tell { outcome.isTrue = null; } null
      )
    );
in
first: foldl' (_: run) null (genList (index: first + index) (length request.examples - first))
