#!/bin/sh
# Exports the project's own manual, and gives it to epubcheck.
set -eu
if ! command -v epubcheck >/dev/null; then
  if ! command -v apt-get >/dev/null; then
    echo "This check needs epubcheck on PATH." >&2
    exit 1
  fi
  if [ "$(id -u)" = 0 ]; then sudo=; else sudo=sudo; fi
  $sudo apt-get update -qq
  $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends epubcheck
fi
folder=$(mktemp -d)
trap 'rm -rf "$folder"' EXIT
node dist/docbuild.cjs export manual -o "$folder/manual.epub"
# Debian's is a link to a jar, which only a kernel that is set up for it can start.
program=$(readlink -f "$(command -v epubcheck)")
case $program in
*.jar) java -jar "$program" "$folder/manual.epub" ;;
*) epubcheck "$folder/manual.epub" ;;
esac
