# The real Nixpkgs with the programs of this machine in place of its own, so that a build needs no binary cache.
{
  nixpkgs,
  system,
  node,
  certificates,
}:
let
  # Only the first of these stages downloads no tools.
  nativeStages = arguments: import (nixpkgs + "/pkgs/stdenv/native") (removeAttrs arguments [ "crossOverlays" ]);
  stdenvStages = arguments: [
    (builtins.head (nativeStages arguments))
    (previous: {
      inherit (arguments) config overlays;
      inherit (previous) stdenv;
    })
  ];
in
import nixpkgs {
  inherit stdenvStages system;
  config = { };
  overlays = [
    (final: _: {
      nodejs = final.runCommand "host-node" { meta.platforms = final.lib.platforms.all; } ''
        mkdir -p $out/bin
        ln -s ${node} ${dirOf node}/npm $out/bin
      '';
      cacert = final.runCommand "host-certificates" { } ''
        install -D ${certificates} $out/etc/ssl/certs/ca-bundle.crt
      '';
    })
  ];
}
