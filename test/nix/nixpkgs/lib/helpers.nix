# What the package, the builder and the reader use, beyond the module system.
lib:
let
  inherit (lib) length stringLength substring;
  letters = text: lib.genList (index: substring index 1 text) 26;
in
{
  hasPrefix = prefix: text: substring 0 (stringLength prefix) text == prefix;
  hasSuffix =
    suffix: text:
    stringLength text >= stringLength suffix && substring (stringLength text - stringLength suffix) (-1) text == suffix;
  removePrefix = prefix: text: if lib.hasPrefix prefix text then substring (stringLength prefix) (-1) text else text;
  removeSuffix =
    suffix: text: if lib.hasSuffix suffix text then substring 0 (stringLength text - stringLength suffix) text else text;
  toLower = lib.replaceStrings (letters "ABCDEFGHIJKLMNOPQRSTUVWXYZ") (letters "abcdefghijklmnopqrstuvwxyz");
  concatLines = lines: lib.concatStringsSep "" (map (line: "${line}\n") lines);
  escapeShellArg = text: "'${lib.replaceStrings [ "'" ] [ "'\\''" ] (toString text)}'";
  escapeShellArgs = words: lib.concatStringsSep " " (map lib.escapeShellArg words);
  fileContents = file: lib.removeSuffix "\n" (lib.readFile file);

  optional = condition: value: if condition then [ value ] else [ ];
  optionals = condition: list: if condition then list else [ ];
  optionalString = condition: text: if condition then text else "";
  optionalAttrs = condition: set: if condition then set else { };
  toList = value: if lib.isList value then value else [ value ];
  last = list: lib.elemAt list (length list - 1);
  findFirst =
    test: default: list:
    if list == [ ] then default else if test (lib.head list) then lib.head list else lib.findFirst test default (lib.tail list);

  genAttrs = names: valueOf: lib.listToAttrs (map (name: { inherit name; value = valueOf name; }) names);
  mapAttrsToList = function: set: lib.attrValues (lib.mapAttrs function set);
  attrByPath =
    path: default: set:
    if path == [ ] then set else if set ? ${lib.head path} then lib.attrByPath (lib.tail path) default set.${lib.head path} else default;
  # The module system here gives a function all that it has.
  setFunctionArgs = function: _: function;
  isDerivation = value: value.type or null == "derivation";

  fetchers.proxyImpureEnvVars = [ ];
  licenses.mit = "MIT";
  systems.flakeExposed = [ "x86_64-linux" "aarch64-darwin" ];
}
