let
  options = import ./options.nix lib;
  modules = import ./modules.nix lib;
  importJSON = file: builtins.fromJSON (builtins.readFile file);
  lib = builtins // import ./helpers.nix lib // options // modules // { inherit importJSON options modules; };
in
lib
