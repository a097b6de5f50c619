# An `import` that tells of each file and folder that its code reads. Nix itself tells only of the files that it evaluates.
let
  telling =
    kind: read: path:
    builtins.trace "docbuild:${builtins.toJSON { ${kind} = toString path; }}" (read path);

  scope = {
    inherit import;
    builtins = builtins // {
      inherit import;
      readFile = telling "file" builtins.readFile;
      pathExists = telling "file" builtins.pathExists;
      readDir = telling "folder" builtins.readDir;
    };
  };

  # A scoped import is never cached, which the bulk of Nixpkgs could not afford. Its `lib` reads files for its callers.
  isBulk =
    path:
    builtins.match ".*/(pkgs/top-level/(stage|splice)[.]nix|pkgs/stdenv(/.*)?|nixos/modules/.*)" (toString path) != null;

  import = path: if isBulk path then builtins.import path else builtins.scopedImport scope path;
in
import
