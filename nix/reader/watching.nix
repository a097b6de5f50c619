# An `import` that tells of each file and folder that its code reads. Nix itself tells only of the
# files that it evaluates.
let
  tell = news: builtins.trace "docbuild reads:${builtins.toJSON news}";
  telling =
    kind: read: path:
    tell { ${kind} = toString path; } (read path);
  copying = source: copy: tell { inherit copy; source = toString source; } copy;

  scope = {
    inherit import;
    # `lib` asks which of them this Nix has.
    builtins = builtins // builtins.intersectAttrs builtins {
      inherit import;
      readFile = telling "file" builtins.readFile;
      readFileType = telling "file" builtins.readFileType;
      pathExists = telling "file" builtins.pathExists;
      hashFile = type: telling "file" (builtins.hashFile type);
      readDir = telling "folder" builtins.readDir;
      path = arguments: copying arguments.path (builtins.path arguments);
      filterSource = filter: path: copying path (builtins.filterSource filter path);
    };
  };

  # A scoped import is never cached, which the bulk of Nixpkgs could not afford. Its `lib` reads files for its callers.
  isBulk =
    path:
    let
      parts =
        builtins.match "(.*)/(pkgs/top-level/(stage|splice)[.]nix|pkgs/stdenv(/.*)?|nixos/modules/.*)"
          (toString path);
    in
    parts != null && builtins.pathExists "${builtins.head parts}/pkgs/top-level/stage.nix";

  import = path: if isBulk path then builtins.import path else telling "code" (builtins.scopedImport scope) path;
in
import
