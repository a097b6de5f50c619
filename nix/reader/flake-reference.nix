# Reads the address of a flake's input. Nix has `parseFlakeRef` only since 2.18, and it refuses relative paths.
let
  inherit (builtins)
    attrNames concatStringsSep elem elemAt filter head isBool isList isPath isString listToAttrs match split tail;

  partsOf = separator: text: filter (part: isString part && part != "") (split separator text);
  decode =
    text:
    concatStringsSep "" (
      map (part: if isList part then builtins.fromJSON ''"\u00${head part}"'' else part) (split "%([2-7][0-9A-Fa-f])" text)
    );

  withoutQuery = url: head (match "([^?#]*).*" url);
  parametersOf = url: partsOf "&" (head (match "[^?#]*[?]?([^#]*).*" url));
  queryOf =
    url:
    listToAttrs (
      map (parameter: {
        name = head (match "([^=]*).*" parameter);
        value = decode (head (match "[^=]*=?(.*)" parameter));
      }) (parametersOf url)
    );

  # What follows a repository or a registry's name: a branch, a commit, or both.
  versionOf =
    parts:
    let
      isRev = part: match "[0-9a-fA-F]{40}" part != null;
    in
    {
      ref = concatStringsSep "/" (filter (part: !isRev part) parts);
      rev = concatStringsSep "" (filter isRev parts);
    };

  parse =
    url:
    let
      found = match "(([a-z][a-z0-9+]*):)?(.*)" (withoutQuery url);
      rest = elemAt found 2;
      # Padded, so that an address that is too short gets Nix's own error when it is fetched.
      parts = partsOf "/" rest ++ [ "" "" ];
      scheme = if head found != null then elemAt found 1 else if match "[./].*" rest != null then "path" else "flake";
      kind = head (partsOf "[+]" scheme);
    in
    (
      if scheme == "path" then
        { type = "path"; path = decode rest; }
      else if scheme == "flake" then
        { type = "indirect"; id = head parts; } // versionOf (tail parts)
      else if elem scheme [ "github" "gitlab" "sourcehut" ] then
        { type = scheme; owner = head parts; repo = elemAt parts 1; } // versionOf (tail (tail parts))
      else
        { type = if elem kind [ "git" "hg" ] then kind else "tarball"; url = withoutQuery url; }
    )
    // queryOf url;

  # Leaves out what versions of Nix write differently for one address.
  canonical =
    attributes:
    let
      all = attributes // queryOf (attributes.url or "");
      textOf =
        name: value:
        if isBool value then
          (if value then "1" else "0")
        else if name == "type" && value == "file" then
          "tarball"
        else if name == "url" then
          concatStringsSep "/" (partsOf "[/:]" (decode (elemAt (match "([a-z0-9+]+:)?(.*)" (withoutQuery value)) 1)))
        else
          concatStringsSep "/" (partsOf "/" (decode (toString value)));
    in
    filter (entry: entry.text != "") (map (name: { inherit name; text = textOf name all.${name}; }) (attrNames all));

  # The URL as `fetchTree` takes it.
  treeUrl =
    url: isFlake:
    let
      isFile =
        !isFlake
        && match "(https?|file):.*" url != null
        && match ".*[.](zip|tar|tgz|tar[.](gz|xz|bz2|zst))" (withoutQuery url) == null;
      scheme = if isFile then "file+" else if match "[a-z][a-z0-9+]*:.*" url == null then "flake:" else "";
      parameters = filter (parameter: match "dir=.*" parameter == null) (parametersOf url);
    in
    scheme + withoutQuery url + (if parameters == [ ] then "" else "?" + concatStringsSep "&" parameters);
in
# `declared` is the input as flake.nix has it.
name: declared: isFlake:
let
  url = declared.url or name;
  attributes =
    if declared ? type then
      removeAttrs declared [ "flake" "inputs" ]
    else if isPath url then
      { type = "path"; path = url; }
    else
      parse url;
in
{
  inherit attributes;
  tree = if declared ? type then removeAttrs attributes [ "dir" ] else treeUrl url isFlake;
  isSameAs = original: canonical original == canonical attributes;
}
