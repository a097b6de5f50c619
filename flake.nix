{
  description = "Turns Nixpkgs-flavoured Markdown and Nix modules into a static manual";

  inputs.nixpkgs.url = "github:NixOS/nixpkgs/nixos-unstable";

  outputs =
    { nixpkgs, ... }:
    {
      packages = nixpkgs.lib.genAttrs nixpkgs.lib.systems.flakeExposed (system: rec {
        docbuild = nixpkgs.legacyPackages.${system}.callPackage ./nix/package.nix { };
        default = docbuild;
      });

      overlays.default = import ./nix/overlay.nix;

      lib.mkManual = import ./nix/manual.nix;

      templates.default = {
        path = ./templates/default;
        description = "A NixOS module with a manual, published on GitHub Pages";
        welcomeText = ''
          Put docbuild's address in `flake.nix`, and your repository's in `manual/docbuild.json`. Then:

          - `nix build .#manual` builds the site.
          - `nix develop -c docbuild serve manual` previews it.
        '';
      };
    };
}
