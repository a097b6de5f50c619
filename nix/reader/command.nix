# Sends a tree out through `trace`, depth first, since `tryEval` catches neither a missing attribute nor `abort`.
# Whoever listens knows which node comes next, and so which one failed, and asks for all that follows it.
request:
let
  inherit (builtins) attrNames filter foldl' head seq tail;

  load = if request.isWatched then import ./watching.nix else import;
  tree = load ./request.nix request;

  tell = news: builtins.trace "docbuild:${builtins.toJSON news}";

  sendEach = children: foldl' (_: name: send children.${name}) null;
  send =
    node:
    let
      children = node.children or { };
      names = attrNames children;
    in
    tell { node = [ (node.value or null) names ]; } (sendEach children names);

  sendAfter =
    node: way:
    if way == [ ] then
      null
    else
      seq (sendAfter node.children.${head way} (tail way)) (
        sendEach node.children (filter (name: name > head way) (attrNames node.children))
      );

  nodeIn = foldl' (node: name: node.children.${name});
  nodeAt = nodeIn tree;
  sealedTree = load ./request.nix (request // { isSealed = true; });
in
# `from` is the way to the first node to send, and `failed` the way to one that failed. `hidden` has the ways to
# defaults whose values are wanted.
question:
if question ? hidden then
  foldl' (_: way: tell { hidden = (nodeIn sealedTree way).hiddenValue; } null) null question.hidden
else if question ? from then
  seq (send (nodeAt question.from)) (sendAfter tree question.from)
else if question.isField then
  tell { position = (nodeAt question.failed).position or null; } (sendAfter tree question.failed)
else
  sendAfter tree question.failed
