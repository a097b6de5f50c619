#!/bin/sh
# Installs the package outside the checkout, from its tarball and from a git URL, and runs its main jobs there.
set -eu
project=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
node=$(node -p process.execPath)

try() {
  mkdir "$scratch/$1"
  cd "$scratch/$1"
  echo '{ "private": true, "type": "module" }' >package.json
  npm install --silent --no-audit --no-fund "$2"
  # As in a build sandbox: no home folder, and no other program.
  bare() { env -i HOME=/nonexistent PATH=/nonexistent "$node" "$@"; }
  bare node_modules/.bin/docbuild init manual >/dev/null
  printf '\n```python\nimport this\n```\n' >>manual/configuration.md
  node_modules/.bin/docbuild manual -o site --strict
  grep -q 'hl-keyword">import' site/ch-configuration.html
  bare node_modules/.bin/docbuild redirects check manual
  bare node_modules/.bin/docbuild search site hello port | grep -q services.hello.port
  bare node_modules/.bin/docbuild-nrd manual html --revision main manual/manual.md classic/index.html
  grep -q opt-services.hello.port classic/options.html
  bare node_modules/.bin/docbuild-nrd options manpage --revision main manual/options.json options.5
  grep -q hello options.5
  echo 'export default () => (tree) => void tree.children.push({ type: "text", value: "Shouted" });' >shout.mjs
  cat >use.ts <<'SOURCE'
import { build, check, load, type Result } from "docbuild";
const results: Result[] = [await check("manual"), await build("manual", { output: "again", layout: "single" })];
if (!results.every(({ ok, options }) => ok && options === 2)) throw new Error(JSON.stringify(results));
if ((await load("manual")).manual?.options[1]?.name !== "services.hello.port") throw new Error("load lacks an option");
const remarkPlugin = "./shout.mjs";
if (!(await build("manual", { output: "loud", remarkPlugin, rehypePlugin: remarkPlugin })).ok) throw new Error("no plugin");
SOURCE
  "$project/node_modules/.bin/tsc" --strict --module nodenext --target es2022 use.ts
  bare use.js
  grep -q Shouted loud/index.html
  echo '{ lib, ... }: { options.pond.depth = lib.mkOption { description = "In metres."; }; }' >module.nix
  node_modules/.bin/docbuild module.nix -o reference --strict --nixpkgs "$project/test/nix/nixpkgs"
  grep -q opt-pond.depth reference/index.html
  mkdir flake
  cp module.nix flake/
  echo '# Pond' >flake/README.md
  echo '{ outputs = _: { nixosModules.default = ./module.nix; lib = { /** Doubles. */ twice = n: 2 * n; }; }; }' >flake/flake.nix
  node_modules/.bin/docbuild flake/flake.nix -o whole --strict --nixpkgs "$project/test/nix/nixpkgs"
  grep -q opt-pond.depth whole/options-nixos.html
  grep -q function-library-lib.twice whole/functions.html
  test -s node_modules/docbuild/dist/schema.json
  echo "installed and ran: $1"
}

# Both start from the last commit, so that they leave this checkout's dist/ alone.
git clone --quiet "$project" "$scratch/clone"
(cd "$scratch/clone" && npm ci --silent --ignore-scripts && npm pack --silent --pack-destination "$scratch" >/dev/null)
try tarball "$scratch"/docbuild-*.tgz
try git "git+file://$scratch/clone"
