let
  options = import ./options.nix lib;
  modules = import ./modules.nix lib;
  lib = builtins // options // modules // { inherit options modules; };
in
lib
