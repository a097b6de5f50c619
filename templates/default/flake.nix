{
  description = "A NixOS module with a manual";

  inputs = {
    nixpkgs.url = "github:NixOS/nixpkgs/nixos-unstable";
    # Replace this by the address that the template came from.
    docbuild.url = "git+https://example.org/docbuild";
    docbuild.inputs.nixpkgs.follows = "nixpkgs";
  };

  outputs =
    {
      self,
      nixpkgs,
      docbuild,
    }:
    let
      forEachSystem = nixpkgs.lib.genAttrs nixpkgs.lib.systems.flakeExposed;
    in
    {
      nixosModules.default = ./module.nix;

      packages = forEachSystem (system: {
        manual = docbuild.lib.mkManual {
          inherit self;
          pkgs = nixpkgs.legacyPackages.${system};
          src = ./manual;
          flags = [ "--revision=${self.rev or "main"}" ];
        };
      });

      devShells = forEachSystem (system: {
        default = nixpkgs.legacyPackages.${system}.mkShellNoCC {
          packages = [ docbuild.packages.${system}.default ];
        };
      });
    };
}
