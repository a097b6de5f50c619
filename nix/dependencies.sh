#!/bin/sh
# Installs the locked npm packages of the project in $1 as the folder $2, with the same bytes on every platform.
# package.nix runs this as a fixed-output derivation, and scripts/check-nix-package.sh runs it to learn the hash.
set -eu
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cp "$1/package.json" "$1/package-lock.json" "$scratch"

# Programs for one platform are optional dependencies.
(
  cd "$scratch"
  npm ci --include=dev --omit=optional --ignore-scripts --no-bin-links \
    --no-audit --no-fund --no-progress --no-update-notifier --loglevel=error
)

# What is left to differ with the version of npm.
rm "$scratch/node_modules/.package-lock.json"
find "$scratch/node_modules" -type d -empty -delete
find "$scratch/node_modules" -type f -exec chmod 644 {} +

mv "$scratch/node_modules" "$2"
