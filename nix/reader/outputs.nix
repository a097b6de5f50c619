# What a flake offers, as a lazy tree: its description, and the names of its modules. No module is evaluated.
{ source, flake }:
let
  inherit (builtins) attrNames filter isAttrs listToAttrs mapAttrs match pathExists;

  written = import (flake.self.outPath + "/flake.nix");
  nodesOf = names: node: listToAttrs (map (name: { inherit name; value = node name; }) names);

  # As source.nix tells a set from a module.
  moduleKeys = { options = null; config = null; imports = null; _file = null; _class = null; __functor = null; };
  setNode = value: { value.members = if isAttrs value then attrNames value else null; };
  classNode = value: if isAttrs value && builtins.intersectAttrs moduleKeys value != { } then { } else setNode value;

  outputNode =
    name:
    if name == "modules" then
      { children = if isAttrs source.modules then mapAttrs (_: classNode) source.modules else { }; }
    else if match ".*Modules" name != null then
      setNode source.${name}
    else
      { };

  # An input that is no flake has no outputs, and so is not fetched.
  inputs = filter (name: written.inputs.${name}.flake or true) (attrNames flake.inputs);
  isNixpkgs = builtins.all (name: pathExists (flake.self.outPath + "/lib/${name}")) [ "trivial.nix" "options.nix" ];
in
{
  value = {
    inherit inputs isNixpkgs;
    description = written.description or null;
  };
  children = nodesOf (filter (name: match ".+Modules?|modules|lib|packages" name != null) (attrNames source)) outputNode;
}
