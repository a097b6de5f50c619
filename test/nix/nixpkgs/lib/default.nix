let
  importJSON = file: builtins.fromJSON (builtins.readFile file);
  make =
    overlay:
    let
      options = import ./options.nix lib;
      modules = import ./modules.nix lib;
      extend = next: make (final: previous: let own = overlay final previous; in own // next final (previous // own));
      plain = builtins // import ./helpers.nix lib // options // modules // { inherit extend importJSON options modules; };
      lib = plain // overlay lib plain;
    in
    lib;
in
make (_: _: { })
