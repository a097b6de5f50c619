# The programs docbuild and docbuild-nrd.
{
  lib,
  stdenvNoCC,
  nodejs,
  cacert,
}:
let
  manifest = lib.importJSON ../package.json;

  # These files and folders of the project, so that an edit of another builds nothing again.
  only =
    names:
    builtins.path {
      name = "source";
      path = ../.;
      filter =
        path: _:
        let
          here = "${lib.removePrefix "${toString ../.}/" path}/";
        in
        lib.any (name: lib.hasPrefix "${name}/" here || lib.hasPrefix here name) names;
    };

  lockFiles = only [
    "package.json"
    "package-lock.json"
  ];

  # The lock file has no download addresses, which fetchNpmDeps and importNpmLock need.
  dependencies = stdenvNoCC.mkDerivation {
    # With one name for all lock files, Nix would take earlier dependencies from the store while the hash is stale.
    name = "docbuild-dependencies-${lib.substring 0 12 (builtins.hashFile "sha256" ../package-lock.json)}";
    nativeBuildInputs = [ nodejs ];
    impureEnvVars = lib.fetchers.proxyImpureEnvVars ++ [ "npm_config_registry" ];
    buildCommand = ''
      export HOME=$TMPDIR
      export NODE_EXTRA_CA_CERTS=${cacert}/etc/ssl/certs/ca-bundle.crt
      if [ -r "''${NIX_SSL_CERT_FILE-}" ]; then NODE_EXTRA_CA_CERTS=$NIX_SSL_CERT_FILE; fi
      sh ${./dependencies.sh} ${lockFiles} $out
    '';
    outputHashMode = "recursive";
    outputHash = lib.fileContents ./dependencies.hash;
  };
in
stdenvNoCC.mkDerivation {
  pname = "docbuild";
  inherit (manifest) version;

  src = only [
    "package.json"
    "tsconfig.json"
    "locales"
    "scripts"
    "src"
    "theme"
    "nix/reader"
  ];

  strictDeps = true;
  nativeBuildInputs = [ nodejs ];
  # For the programs' first lines.
  buildInputs = [ nodejs ];

  # esbuild's library only talks to a program of its own version, which Nixpkgs rarely has. Its
  # WebAssembly runs anywhere.
  buildPhase = ''
    runHook preBuild
    cp -r --no-preserve=mode ${dependencies} node_modules
    rm -r node_modules/esbuild
    mv node_modules/esbuild-wasm node_modules/esbuild
    node --import tsx scripts/build.ts --programs-only
    runHook postBuild
  '';

  installPhase = ''
    runHook preInstall
    mkdir -p $out/bin $out/lib/docbuild
    cp -r package.json dist $out/lib/docbuild
    ${lib.concatLines (
      lib.mapAttrsToList (name: file: "ln -s $out/lib/docbuild/${file} $out/bin/${name}") manifest.bin
    )}
    runHook postInstall
  '';

  passthru = { inherit dependencies; };

  meta = {
    inherit (manifest) description;
    license = lib.licenses.mit;
    mainProgram = "docbuild";
    inherit (nodejs.meta) platforms;
  };
}
