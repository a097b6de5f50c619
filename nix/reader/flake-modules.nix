# Sends the paths of a flake's modules, and of the sets that hold them. No module is evaluated.
request:
let
  inherit (builtins) attrNames concatMap filter;

  nixpkgs =
    if !request ? nixpkgs then
      null
    else if request.nixpkgs ? path then
      /. + request.nixpkgs.path
    else
      /. + builtins.unsafeDiscardStringContext (builtins.getFlake request.nixpkgs.flake).outPath;

  inherit (import ./flake.nix { folder = /. + request.flake; inherit nixpkgs; }) outputs;

  present = filter (name: outputs ? ${name});
  withMembers = set: [ [ set ] ] ++ map (name: [ set name ]) (attrNames outputs.${set});
  paths = concatMap withMembers (present request.sets) ++ map (name: [ name ]) (present request.singles);
in
builtins.trace "docbuild:${builtins.toJSON paths}" null
