# Nixpkgs as modules see it here: a package in a string reads `${pkgs.name}`, and so is never instantiated.
let
  inherit (builtins) isAttrs listToAttrs mapAttrs;

  standIn =
    name: package:
    let
      outputs = map (output: {
        name = output;
        value = package.${output} // {
          docbuildName = "${name}.${output}";
          outPath = "\${${name}${if output == package.outputName or "out" then "" else ".${output}"}}";
        };
      }) (package.outputs or [ ]);
    in
    package // listToAttrs outputs // { outPath = "\${${name}}"; docbuildName = name; };

  named =
    name: value:
    if !isAttrs value || name == "pkgs.lib" then
      value
    else if value.type or null == "derivation" then
      standIn name value
    else
      mapAttrs (part: named "${name}.${part}") value;
in
# `lib` prints a set with `__pretty` as that says, and so does not walk all packages.
pkgs: named "pkgs" pkgs // { __pretty = _: "pkgs"; val = null; }
