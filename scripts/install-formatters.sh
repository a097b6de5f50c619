#!/bin/sh
# The tests give man pages to mandoc, AsciiDoc to Asciidoctor, and PDFs to Poppler.
set -eu
missing=
for program in mandoc asciidoctor; do
  command -v "$program" >/dev/null || missing="$missing $program"
done
command -v pdftotext >/dev/null || missing="$missing poppler-utils"
if [ -z "$missing" ]; then exit 0; fi
if ! command -v apt-get >/dev/null; then
  echo "The tests need these on PATH:$missing" >&2
  exit 1
fi
if [ "$(id -u)" = 0 ]; then sudo=; else sudo=sudo; fi
$sudo apt-get update -qq
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
