# A lazy tree as plain data, for a builder, which cannot start again after a failure.
# A field that throws costs only itself. With `isTolerant`, so does any other node.
isTolerant:
let
  hint = name: "while docbuild reads \"${name}\"; a default that needs the rest of a system wants a defaultText";

  # The same nodes as the command receives one by one.
  settled =
    name: node:
    let
      forced = builtins.deepSeq [ (node.value or null) (builtins.attrNames (node.children or { })) ] true;
      attempt = builtins.tryEval (builtins.addErrorContext (hint name) forced);
      isField = (builtins.tryEval (node ? position)).value;
    in
    if (isTolerant || isField) && !attempt.success then
      {
        failure = "it throws an error";
        position = if isField then node.position else null;
      }
    else
      {
        value = node.value or null;
        children = builtins.mapAttrs settled (node.children or { });
      };
in
settled ""
