# For Nix without flakes. `nix-build` builds the program.
{
  pkgs ? import <nixpkgs> { },
}:
{
  docbuild = pkgs.callPackage ./nix/package.nix { };
  overlays.default = import ./nix/overlay.nix;
  lib.mkManual = import ./nix/manual.nix;
}
