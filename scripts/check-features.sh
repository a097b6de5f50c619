#!/bin/sh
# usage: check-features.sh MANUAL...
# Deletes each optional feature in a copy of the source, which must then still compile and build these manuals.
# Three are left out, since others build on them: modules, functions and flake.
set -eu
root=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for feature in mdbook mkdocs ndg docbook export examples releases init search preview plugins redirect-edits; do
  copy=$scratch/$feature
  mkdir "$copy"
  cp -R package.json tsconfig.json src scripts theme nix "$copy"
  [ ! -d locales ] || cp -R locales "$copy"
  ln -s "$root/node_modules" "$copy/node_modules"
  rm -r "$copy/src/features/$feature"
  name=$(sed -n "s#^import { \(.*\) } from \"./features/$feature/index.js\";#\1#p" src/features.ts)
  grep -vw "$name" src/features.ts >"$copy/src/features.ts"
  (cd "$copy" && npx --no -- tsc -p . && npx --no -- tsc -p theme && node --import tsx scripts/build.ts --programs-only)
  for manual in "$@"; do
    node "$copy/dist/docbuild.cjs" "$manual" -o "$copy/site" --quiet 2>"$scratch/log" || { cat "$scratch/log"; exit 1; }
    test -s "$copy/site/index.html"
    rm -r "$copy/site"
  done
  rm -r "$copy"
  echo "Without $feature, it compiles and builds $# manuals."
done
