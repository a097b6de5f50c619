# The files of a flake's input, as plain data: `outPath`, `rev` and the like. `address` has a `flake` or a `tree`.
# A Nix with a private store asks docbuild for them, which has another Nix fetch them into the machine's store.
{ input, address }@reference:
let
  tree =
    if address ? flake then
      let
        flake = builtins.getFlake address.flake;
      in
      flake.sourceInfo // { inherit (flake) outPath; }
    else
      builtins.fetchTree address.tree;

  key = builtins.toJSON address;
  isPrivate = builtins.any (entry: entry.prefix == "docbuild-inputs") builtins.nixPath;
  fetched = builtins.fromJSON (builtins.readFile <docbuild-inputs>);
  ask = builtins.trace "docbuild needs:${builtins.toJSON { inherit key reference; }}" (abort "an input is not fetched yet");
in
builtins.addErrorContext "docbuild:${builtins.toJSON { inherit input; }}" (
  if isPrivate then
    fetched.${key} or ask
  else
    builtins.seq tree.outPath tree // { outPath = builtins.unsafeDiscardStringContext tree.outPath; }
)
