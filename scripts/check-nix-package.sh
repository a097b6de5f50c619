#!/bin/sh
# Fails if nix/dependencies.hash is not the hash of what package-lock.json installs. With --update, it writes the hash.
set -eu
cd "$(dirname "$0")/.."
case "$*" in
  "" | --update) ;;
  *) echo "usage: sh scripts/check-nix-package.sh [--update]" >&2 && exit 2 ;;
esac
command -v nix >/dev/null || { echo "This needs Nix: run sh scripts/install-nix.sh" >&2 && exit 1; }

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
npm_config_prefer_offline=true sh nix/dependencies.sh . "$scratch/dependencies"

# On macOS, two such names would be one file, and the hash another.
twins=$(cd "$scratch/dependencies" && find . | tr '[:upper:]' '[:lower:]' | sort | uniq -d)
[ -z "$twins" ] || { echo "Names in node_modules differ only in case: $twins" >&2 && exit 1; }

hash=$(nix --extra-experimental-features nix-command hash path "$scratch/dependencies")
if [ "$*" = --update ]; then
  echo "$hash" >nix/dependencies.hash
elif [ "$hash" != "$(cat nix/dependencies.hash)" ]; then
  echo "nix/dependencies.hash is stale, so the Nix package does not build. Run this, and commit the file:" >&2
  echo "  sh scripts/check-nix-package.sh --update" >&2
  exit 1
fi
echo "nix/dependencies.hash is $hash"
