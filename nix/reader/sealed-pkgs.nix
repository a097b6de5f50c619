# Nixpkgs for the defaults that a `defaultText` hides. What would instantiate a derivation throws instead, and the
# system is fixed, so that a value is the same on every machine.
nixpkgs:
let
  refused = throw "this would instantiate a derivation";

  sealed =
    value:
    if builtins.isFunction value then
      argument: sealed (value argument)
    else if builtins.isAttrs value then
      builtins.mapAttrs (
        name: member:
        if name == "outPath" || name == "drvPath" then refused else if name == "lib" && !value ? drvPath then member else sealed member
      ) value
    else
      value;
in
sealed (import nixpkgs { system = "x86_64-linux"; config = { }; overlays = [ ]; })
