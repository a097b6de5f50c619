# A source's tree as plain data, for a builder, which cannot start again after a failure.
arguments:
let
  hint = name: "while docbuild reads \"${name}\"; a default that needs the rest of a system wants a defaultText";

  # The same nodes as the command receives one by one.
  settled =
    name: node:
    let
      attempt = builtins.tryEval (builtins.addErrorContext (hint name) (builtins.deepSeq (node.value or null) true));
    in
    if node ? position && !attempt.success then
      {
        failure = "it throws an error";
        inherit (node) position;
      }
    else
      {
        value = node.value or null;
        children = builtins.mapAttrs settled (node.children or { });
      };
in
settled "" (import ./source.nix arguments)
