# Stands in for Nixpkgs where there is none.
_:
let
  package = name: derivation { inherit name; system = "none"; builder = "none"; };
in
{
  lib = import ./lib;
  path = ./.;
  hello = package "hello-1.0";
  writeText = name: _: package name;
}
