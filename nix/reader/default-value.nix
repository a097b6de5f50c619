# The value of a default as data, from which docbuild makes a hash. Null if it throws, or if data cannot stand for it.
# A package is its attribute in Nixpkgs, so that it stays the same when Nixpkgs moves, and is not instantiated.
withoutStorePaths: default:
let
  inherit (builtins) all attrValues isAttrs isFunction isList isPath isString mapAttrs;

  # Less than `lib` prints, so that a shown default is evaluated no further than it is anyway.
  deepest = 8;
  unknown = throw "no data stands for this value";

  dataOf =
    depth: value:
    if depth > deepest || isFunction value then
      unknown
    else if isString value then
      if all (use: use.path or false) (attrValues (builtins.getContext value)) then
        withoutStorePaths value
      else
        unknown
    else if isPath value then
      toString value
    else if isList value then
      map (dataOf (depth + 1)) value
    else if !isAttrs value then
      value
    else if value ? docbuildName then
      { package = value.docbuildName; }
    else if value ? outPath || value ? drvPath || value ? __pretty || value ? _type && value ? text then
      unknown
    else
      { set = mapAttrs (_: dataOf (depth + 1)) value; };

  data = dataOf 0 default;
in
if (builtins.tryEval (builtins.deepSeq data null)).success then [ data ] else null
