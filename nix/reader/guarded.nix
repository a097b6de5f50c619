# For a builder, which can catch a `throw` but no missing attribute: makes a field throw if it reads the host's `config`.
# The field is tried in a second evaluation, whose `config` throws for what the modules' text names and does not declare.
# Every value still comes from the first, so a wrong guess cannot change one.
{
  tree,
  # The same tree, for a list of paths in `config` that are to throw if they are not declared.
  treeWith,
}:
let
  inherit (builtins) attrNames attrValues concatMap elemAt filter head isList isString mapAttrs split tryEval;

  orElse = fallback: value: if (tryEval value).success then value else fallback;

  filesOf =
    node:
    orElse [ ] (
      if node ? position then
        (if node.position == null then [ ] else [ { name = node.position.file; value = null; } ])
      else
        concatMap filesOf (attrValues (node.children or { }))
    );
  files = filter (file: builtins.substring 0 1 file == "/") (attrNames (builtins.listToAttrs (filesOf tree)));

  name = "[A-Za-z_][A-Za-z0-9_'-]*";
  usesIn =
    file:
    let
      found = filter isList (split "config(([.]${name})*)( [?] ([A-Za-z0-9_.-]+)| or )?" (builtins.readFile file));
      # What a module asks for first, with `?` or `or`, it does well without.
      plain = map (use: "${head use}.") (filter (use: elemAt use 2 == null) found);
      asked = map (use: "${head use}.${elemAt use 3}.") (filter (use: elemAt use 3 != null) found);
      isAsked = path: builtins.any (start: builtins.substring 0 (builtins.stringLength start) path == start) asked;
    in
    map (path: filter (part: isString part && part != "") (split "[.]" path)) (filter (path: !isAsked path) plain);
  probe = treeWith (concatMap usesIn files);

  guarded =
    node: twin:
    if node ? position then
      node // { value = builtins.deepSeq (orElse { } twin).value or null node.value; }
    else
      node // { children = mapAttrs (name: child: guarded child (twin.children.${name} or { })) (node.children or { }); };
in
guarded tree probe
