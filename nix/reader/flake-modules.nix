# Sends the paths of a flake's modules, and of the sets that hold them. No module is evaluated.
request:
let
  inherit (builtins) attrNames concatMap filter isAttrs tryEval;

  nixpkgs =
    if !request ? nixpkgs then
      null
    else if request.nixpkgs ? path then
      /. + request.nixpkgs.path
    else
      /. + (import ./fetch.nix { input = "nixpkgs"; address = request.nixpkgs; }).outPath;

  inherit (import ./flake.nix { folder = /. + request.flake; inherit nixpkgs; }) self;
  inherit (self) outputs;

  present = filter (name: outputs ? ${name});
  # A set that has been retired throws.
  namesIn = set: if (tryEval (isAttrs set)).value then attrNames set else [ ];
  withMembers = set: [ [ set ] ] ++ map (name: [ set name ]) (namesIn outputs.${set});
  paths = concatMap withMembers (present request.sets) ++ map (name: [ name ]) (present request.singles);
in
builtins.trace "docbuild:${builtins.toJSON paths}" null
