# The names that an example can use.
request:
let
  inherit (builtins)
    attrNames elem filter foldl' functionArgs head intersectAttrs isAttrs isFunction listToAttrs
    mapAttrs tail;

  # An example that promises an error would catch a `throw`.
  lacking = what: abort "docbuild has no ${what}";

  hasNixpkgs = request ? nixpkgs;
  nixpkgs = if hasNixpkgs then /. + request.nixpkgs else lacking "Nixpkgs";
  nixpkgsLib = import (nixpkgs + "/lib");
  pkgs = import nixpkgs { config = { }; overlays = [ ]; };

  # `set`, with `own` merged into it at `path`.
  mount =
    path: own: set:
    let
      base = if isAttrs set then set else { };
    in
    if path == [ ] then base // own else base // { ${head path} = mount (tail path) own (base.${head path} or { }); };

  # The files may use each other by the names that the manual gives them.
  siblings = foldl' (
    set: file:
    let
      path = tail request.libraries.${file}.prefix;
    in
    if path == [ ] then set else mount path exports.${file} set
  ) { } (attrNames request.libraries);
  lib = siblings // nixpkgsLib;

  call =
    file: library:
    let
      self = siblings // exports.${file};
      known = { inherit lib pkgs self; final = self; prev = lib; super = lib; };
      byName = name: known.${name} or pkgs.${name} or (lacking "argument ${name}");
      argumentFor =
        function: name:
        let
          fields = functionArgs function;
          given = filter (field: known ? ${field} || !fields.${field}) (attrNames fields);
        in
        if fields != { } || name == "" then
          listToAttrs (map (name: { inherit name; value = byName name; }) given)
        else if elem name [ "args" "attrs" "inputs" ] then
          known
        else
          known.${name} or (lacking "argument ${name}");
      apply =
        value: names:
        if isFunction value && names != [ ] then
          apply (value (argumentFor value (head names))) (tail names)
        else if library ? name then
          { ${library.name} = value; }
        else if isAttrs value then
          value
        else
          throw "it gives a ${builtins.typeOf value}, and no set";
    in
    if library ? flake then outputOf library else apply (import (/. + file)) library.parameters;

  outputOf =
    { flake, attribute, ... }:
    foldl' (set: name: set.${name})
      (import ./flake.nix { folder = /. + flake; nixpkgs = if hasNixpkgs then nixpkgs else null; }).self
      attribute;

  exports = mapAttrs call request.libraries;

  # A set's names, and those of each set on the way to the function.
  along =
    path: set:
    if !set ? ${head path} then
      throw "it gives a set without ${head path}"
    else if tail path == [ ] then
      set
    else
      set // along (tail path) set.${head path};
in
example:
let
  inherit (request.libraries.${example.file}) prefix;
  own = exports.${example.file};
  used = intersectAttrs (listToAttrs (map (name: { inherit name; value = null; }) example.names));
  base = if hasNixpkgs then lib else siblings;
  roots = { ${head prefix} = siblings; } // { inherit pkgs; lib = base; };
in
# Lix refuses a scope that has these names, though `builtins` does.
removeAttrs (used builtins // used base // used (mount prefix own roots) // used (along example.path own)) [
  "true"
  "false"
  "null"
]
