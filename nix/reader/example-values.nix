# Compares and prints the results of examples.
let
  inherit (builtins)
    all attrNames attrValues elem elemAt foldl' genList isAttrs isFloat isFunction isInt isList
    isString length match replaceStrings stringLength tryEval;

  isDerivation = value: isAttrs value && value.type or null == "derivation";
  isNumber = value: isInt value || isFloat value;
  abs = number: if number < 0 then -number else number;

  isComparable =
    value:
    if isList value then
      all isComparable value
    else if isAttrs value then
      !isDerivation value && all isComparable (attrValues value)
    else
      !isFunction value;

  allOf = verdicts: if elem false verdicts then false else if elem null verdicts then null else true;

  # Null where it cannot be told. It looks no deeper than `expected` goes.
  isEqual =
    expected: actual:
    if isDerivation actual || (isAttrs actual && !isAttrs expected && (actual ? outPath || actual ? __toString)) then
      null
    else if isList expected && isList actual then
      if length expected != length actual then
        false
      else
        allOf (genList (index: isEqual (elemAt expected index) (elemAt actual index)) (length expected))
    else if isAttrs expected && isAttrs actual then
      if attrNames expected != attrNames actual then
        false
      else
        allOf (map (name: isEqual expected.${name} actual.${name}) (attrNames expected))
    # Nix prints six digits of a float.
    else if isNumber expected && isFloat actual then
      abs (expected - actual) <= abs actual * 5.0e-6
    else
      expected == actual;

  quote =
    text: ''"${replaceStrings [ "\\" "\"" "\n" "\r" "\t" "\${" ] [ "\\\\" "\\\"" "\\n" "\\r" "\\t" "\\\${" ] text}"'';
  showName = name: if match "[A-Za-z_][A-Za-z0-9_'-]*" name == null then quote name else name;

  # Adds to `text` only while that is short, since a value may have no end.
  append =
    text: value:
    if stringLength text > 1200 then
      text
    else if !(tryEval value).success then
      text + "«error»"
    else if isDerivation value then
      text + "«derivation»"
    else if isList value then
      foldl' (text: item: append (text + " ") item) (text + "[") value + " ]"
    else if isAttrs value then
      foldl' (text: name: append "${text} ${showName name} = " value.${name} + ";") (text + "{") (attrNames value)
      + " }"
    else if isFunction value then
      text + "«lambda»"
    else if isString value then
      text + quote value
    else if builtins.isPath value then
      text + toString value
    else
      text + builtins.toJSON value;
in
{
  inherit isComparable isEqual;
  show = append "";
}
