#!/bin/sh
# The tests evaluate modules with a real Nix.
set -eu
if command -v nix-instantiate >/dev/null; then exit 0; fi
if ! command -v apt-get >/dev/null; then
  echo "The tests need Nix on PATH: see https://nixos.org/download/" >&2
  exit 1
fi
if [ "$(id -u)" = 0 ]; then sudo=; else sudo=sudo; fi
$sudo apt-get update -qq
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends nix-bin
