# The tree of what the command asks for.
request:
let
  inherit (builtins) attrNames concatStringsSep isAttrs;

  refuse = fault: throw "docbuild:${builtins.toJSON fault}";

  given =
    if request.nixpkgs ? path then
      if builtins.pathExists (/. + request.nixpkgs.path + "/lib/options.nix") then
        /. + request.nixpkgs.path
      else
        refuse {
          message = "there is no Nixpkgs in ${request.nixpkgs.path}";
          hint = "give --nixpkgs the folder that holds Nixpkgs' lib/ and pkgs/, or a flake";
          lacksNixpkgs = true;
        }
    else
      /. + (import ./fetch.nix { input = "nixpkgs"; address = request.nixpkgs; }).outPath;

  within = map (
    host:
    if host ? path then
      { folder = /. + host.path; }
    else
      { url = host.flake; folder = (import ./fetch.nix { input = host.flake; address = host; }).outPath; }
  ) request.within;

  folder = /. + request.flake;
  flake =
    if request ? flake then
      import ./flake.nix {
        inherit folder;
        nixpkgs = if request ? nixpkgs then given else null;
        inherit (import ./hosts.nix { inherit within; flake = { inherit folder; }; }) overrides;
      }
      // { inherit folder; }
    else
      null;

  onSearchPath = builtins.tryEval <nixpkgs>;

  nixpkgs =
    if request ? nixpkgs then
      given
    else if flake.nixpkgs or null != null then
      flake.nixpkgs
    else if onSearchPath.success then
      onSearchPath.value
    else
      refuse {
        message = "there is no Nixpkgs to evaluate this with";
        hint = "give --nixpkgs a folder or a flake, such as github:NixOS/nixpkgs/nixos-unstable, or put nixpkgs in NIX_PATH";
        lacksNixpkgs = true;
      };

  select =
    value: name:
    if value ? ${name} then
      value.${name}
    else
      refuse {
        message = "there is no attribute \"${name}\" on the way to ${concatStringsSep "." request.attribute}";
        wanted = name;
        choices = if isAttrs value then attrNames value else [ ];
      };

  # Under `inputs.NAME`, that input takes the place of the flake.
  isInInput = !request ? file && builtins.length request.attribute > 1 && builtins.head request.attribute == "inputs";
  input = select flake.inputs (builtins.elemAt request.attribute 1);
  owner = if isInInput then { self = input; inputs = input.inputs or { }; } else flake;
  attribute = if isInInput then builtins.tail (builtins.tail request.attribute) else request.attribute;

  whole = if request ? file then import (/. + request.file) else owner.self.outputs or { };
  source = if request ? file && attribute == [ ] then /. + request.file else builtins.foldl' select whole attribute;

  last = builtins.length attribute - 1;
  parent = builtins.foldl' select whole (builtins.genList (builtins.elemAt attribute) last);
  position = if attribute != [ ] && isAttrs parent then builtins.unsafeGetAttrPos (builtins.elemAt attribute last) parent else null;
in
if request ? reader then
  import (./. + "/${request.reader}.nix") { inherit source; flake = owner; }
else
  import ./source.nix {
    inherit nixpkgs source attribute position within;
    inherit (request) brokenTypes unfetched;
    args = map (file: /. + file) request.args;
    flake = owner;
    pkgs = if request ? isSealed then import ./sealed-pkgs.nix nixpkgs else import nixpkgs { config = { }; overlays = [ ]; };
  }
