# All that `docbuild flake.nix` may ask of a flake, for a builder, which must evaluate it beforehand.
# Each request has the `attribute` of an output, and the `reader` for one that is no module.
{
  hasInputs,
  # Gives the tree of a request.
  read,
}:
let
  inherit (builtins) attrNames concatMap filter;

  requestsUnder =
    start:
    let
      outputs = { attribute = start; reader = "outputs"; };
      tree = read outputs;
      ofOutput =
        name:
        if name == "lib" then
          [ { attribute = start ++ [ name ]; reader = "functions"; } ]
        else if name == "packages" then
          if start == [ ] then [ { attribute = [ name ]; reader = name; } ] else [ ]
        else if name == "modules" then
          map (class: { attribute = start ++ [ name class ]; }) (attrNames tree.children.modules.children or { })
        else
          [ { attribute = start ++ [ name ]; } ];
    in
    [ outputs ] ++ (if tree.value.isNixpkgs or true && start != [ ] then [ ] else concatMap ofOutput (attrNames tree.children or { }));

  inputs = filter (name: name != "nixpkgs") (read { attribute = [ ]; reader = "outputs"; }).value.inputs or [ ];
in
requestsUnder [ ] ++ (if hasInputs then concatMap (name: requestsUnder [ "inputs" name ]) inputs else [ ])
