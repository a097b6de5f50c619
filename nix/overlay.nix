final: _prev: { docbuild = final.callPackage ./package.nix { }; }
