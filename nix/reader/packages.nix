# A flake's `packages` as a lazy tree, for one system that is the same on every machine. Nothing is instantiated.
{ source, ... }:
let
  inherit (builtins) attrNames filter head isList isString mapAttrs parseDrvName;

  systems = filter (name: source ? ${name}) [ "x86_64-linux" "aarch64-linux" "aarch64-darwin" ] ++ attrNames source;
  system = head systems;

  textOr = fallback: value: if isString value then builtins.unsafeDiscardStringContext value else fallback;
  licenceOf =
    licence: textOr (licence.spdxId or licence.shortName or licence.fullName or null) licence;

  packageNode =
    _: package:
    let
      licences = package.meta.license or [ ];
    in
    {
      value =
        if package.type or null != "derivation" then
          null
        else
          {
            name = textOr "" package.name;
            version = textOr "" (package.version or (parseDrvName package.name).version);
            description = textOr "" (package.meta.description or null);
            licences = filter isString (map licenceOf (if isList licences then licences else [ licences ]));
            isProgram = package ? meta.mainProgram;
          };
    };
in
if systems == [ ] then
  { }
else
  {
    value = { inherit system; };
    children = mapAttrs packageNode source.${system};
  }
