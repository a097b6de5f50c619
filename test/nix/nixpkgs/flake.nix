{
  outputs = _: rec {
    lib = import ./lib;
    legacyPackages = lib.genAttrs lib.systems.flakeExposed (_: import ./. { });
  };
}
