# The files of a flake's input, as plain data: `outPath`, `rev` and the like. `address` has a `flake` or a `tree`.
# A Nix with a private store asks docbuild for them, which has another Nix fetch them into the machine's store.
{
  input,
  address,
  # Set in that other Nix. Since 2.35, Nix only mounts what it fetches, where no other program can read it.
  isCopied ? false,
}:
let
  inherit (builtins) substring toJSON unsafeDiscardStringContext;

  tree =
    if address ? flake then
      let
        flake = builtins.getFlake address.flake;
      in
      flake.sourceInfo // { inherit (flake) outPath; }
    else
      builtins.fetchTree address.tree;

  # A flake's `outPath` may lie below the top of its files.
  copy =
    let
      parts = builtins.match "(${builtins.storeDir}/[^/]+)(.*)" (unsafeDiscardStringContext tree.outPath);
    in
    builtins.path { path = builtins.head parts; name = "source"; sha256 = tree.narHash; } + builtins.elemAt parts 1;

  # Since 2.26, `fetchTree` does not look in the store. A locked input's place there follows from its hash.
  locked = address.tree;
  storePath = unsafeDiscardStringContext
    (derivation {
      name = "source";
      system = "builtin";
      builder = "none";
      outputHashMode = "recursive";
      outputHashAlgo = "sha256";
      outputHash = locked.narHash;
    }).outPath;
  isStored = address ? tree.narHash && builtins.pathExists storePath;
  fromLock =
    builtins.intersectAttrs { narHash = null; rev = null; revCount = null; lastModified = null; } locked
    // (if locked ? rev then { shortRev = substring 0 7 locked.rev; } else { })
    // (if locked ? lastModified then { lastModifiedDate = dateOf locked.lastModified; } else { })
    // (if locked.type == "git" then { submodules = locked.submodules or false; } else { });

  # Seconds since 1970 as YYYYMMDDhhmmss. Years are counted from March, so that a leap day is their last.
  dateOf =
    seconds:
    let
      rest = number: divisor: number - number / divisor * divisor;
      days = seconds / 86400 + 719468;
      dayOfEra = rest days 146097;
      yearOfEra = (dayOfEra - dayOfEra / 1460 + dayOfEra / 36524 - dayOfEra / 146096) / 365;
      dayOfYear = dayOfEra - (365 * yearOfEra + yearOfEra / 4 - yearOfEra / 100);
      month = (5 * dayOfYear + 2) / 153;
    in
    toString (
      builtins.foldl' (date: part: 100 * date + part) (days / 146097 * 400 + yearOfEra + month / 10) [
        (rest (month + 2) 12 + 1)
        (dayOfYear - (153 * month + 2) / 5 + 1)
        (rest (seconds / 3600) 24)
        (rest (seconds / 60) 60)
        (rest seconds 60)
      ]
    );

  key = toJSON address;
  reference = { inherit input address; };
  hasPrefix = prefix: builtins.any (entry: entry.prefix == prefix) builtins.nixPath;
  refusal = {
    message = "the flake's input \"${input}\" cannot be fetched under --confine";
    hint = "name a file that does without it, or leave out --confine if you trust this flake";
  };
  fetched = builtins.fromJSON (builtins.readFile <docbuild-inputs>);
  ask = builtins.trace "docbuild needs:${toJSON { inherit key reference; }}" (abort "an input is not fetched yet");
  at = path: tree // (if address ? tree.narHash then fromLock else { }) // { outPath = unsafeDiscardStringContext path; };
in
builtins.addErrorContext "docbuild:${toJSON { inherit input; }}" (
  if hasPrefix "docbuild-confined" then
    builtins.addErrorContext "docbuild:${toJSON refusal}" (abort refusal.message)
  else if isCopied then
    builtins.seq copy (at copy)
  else if isStored then
    fromLock // { outPath = storePath; }
  else if hasPrefix "docbuild-inputs" then
    fetched.${key} or ask
  else
    builtins.trace "docbuild fetched:${toJSON { inherit key reference; path = tree.outPath; }}" (at tree.outPath)
)
