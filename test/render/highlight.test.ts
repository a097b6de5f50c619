import fc from "fast-check";
import { expect, test } from "vitest";
import { highlighted } from "../../src/core/html/code.js";
import { highlight } from "../../src/core/html/highlight/index.js";
import { NIX_PIECES, textOfPieces } from "../support/arbitraries.js";
import { SEEDED } from "../support/workspace.js";

const coloured = (code, lang) => highlight(code, lang).flatMap(({ text, kind }) => (kind ? `${kind}:${text}` : []));

test("a listing's text never changes", () => {
  const languages = fc.constantFrom(
    "nix",
    "nix-repl",
    "console",
    "bash",
    "PY",
    "markdown",
    "php",
    "html",
    "diff",
    "../x",
    "constructor",
    "",
  );
  const property = fc.property(
    textOfPieces([...NIX_PIECES, "$ ", "nix-repl> ", "<?php ", "&amp;"]),
    languages,
    (code, lang) => {
      expect(
        highlight(code, lang)
          .map(({ text }) => text)
          .join(""),
      ).toBe(code);
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 2000 });
});

test("Nix, also as a fragment", () => {
  expect(coloured("a.b = ''x${./p}''; # c\nif null", "nix")).toEqual([
    "attribute:a.b",
    "string:''x",
    "special:${",
    "string:./p",
    "special:}",
    "string:''",
    "comment:# c",
    "keyword:if",
    "constant:null",
  ]);
});

test("sessions tell prompts, input and output apart", () => {
  expect(coloured("[me@host:~]$ a \\\n  b\nout\n# c", "ShellSession")).toEqual([
    "prompt:[me@host:~]$ ",
    "input:a \\\n  b\n",
    "output:out\n",
    "prompt:# ",
    "input:c",
  ]);
  expect(coloured("nix-repl> 1\n1", "nix-repl")).toEqual(["prompt:nix-repl> ", "constant:1", "input:\n", "output:1"]);
});

/** What the theme's button copies. */
const typed = (code, lang) =>
  highlight(code, lang)
    .flatMap(({ text, kind }) => (kind === "prompt" || kind === "output" ? [] : text))
    .join("")
    .trimEnd();

test.each([
  ["an open quote", "# box make --config '\n  a = 1;\n'\ndone", "box make --config '\n  a = 1;\n'"],
  ["a here-document", "$ cat > f <<'END'\n# it's\n$ x\nEND\nout", "cat > f <<'END'\n# it's\n$ x\nEND"],
  ["a here-string", "$ cat <<<word\nword", "cat <<<word"],
  ["a loop", "$ for a in b; do\n  echo done\ndone\nb", "for a in b; do\n  echo done\ndone"],
  ["brackets", "$ a $(\n  b\n) ${c} |\nd\nout", "a $(\n  b\n) ${c} |\nd"],
  ["a quote in a comment", "$ a # it's\nout\n$ b .#c", "a # it's\nb .#c"],
  ["a comment among prompts", "# first\n$ a\nout\n# then\n$ b", "# first\na\n# then\nb"],
  ["a quoted prompt", "$ a\nTry:\n  $ b", "a"],
  ["indented prompts", "  $ a\n  out\n  $ b", "a\nb"],
  ["an inner shell", "$ enter\nsh-5.2# help\nout", "enter\nhelp"],
  ["an expression", "nix-repl> let a = {\n# one\nb = 1;\n};\nin a\n{ b = 1; }", "let a = {\n# one\nb = 1;\n};\nin a"],
  ["root among users", "# mount -t a b\n# re-run\n$ a\n# ./b\n# reboot", "mount -t a b\nre-run\na\n./b\nreboot"],
  [
    "root and a comment",
    "# Then switch\n# nixos-rebuild switch\n# ip a show dev",
    "# Then switch\nnixos-rebuild switch\nip a show dev",
  ],
  [
    "comments that name commands",
    "# or nix-env -i\n$ a\n# cd to the top\n$ b",
    "# or nix-env -i\na\n# cd to the top\nb",
  ],
  ["output like comments", "$ getfacl a\n# file: a\nuser::rw-", "getfacl a"],
  [
    "other shells",
    "me@box ~ % a\nme@box ~/x (main)> b\nbox:~ me$ c\n~/x $ d\n% e\n(venv) $ f\nout",
    "a\nb\nc\nd\ne\nf",
  ],
  ["Windows", "PS> cd C:\\\nout\nPS C:\\a b> b `\n  -c\nC:\\> d", "cd C:\\\nb `\n  -c\nd"],
  ["a shell that asks for more", "$ echo 'a\n> b'\n> out\n$ cat <<E\n> x\n>\n> E\nx", "echo 'a\nb'\ncat <<E\nx\n\nE"],
  ["a redirection", "$ a \\\n  b \\\n> c\nout", "a \\\n  b \\\n> c"],
  ["Python", "$ python\n>>> if a:\n...   b\n2", "python\nif a:\n  b"],
  ["SQL", "db=# select\ndb-# 1;\n1\nmysql> select\n    -> 2;\n2", "select\n1;\nselect\n2;"],
  ["a bare prompt", "# wpa_cli\nReady\n> scan\nOK", "wpa_cli\nscan"],
  [
    "output like prompts",
    "$ nix build -L\nhello> ok\n$ npm run a\n> tsc\n$ git branch\n* (no branch)",
    "nix build -L\nnpm run a\ngit branch",
  ],
])("a session with %s gives all that is typed", (_, code, wanted) => {
  expect(typed(code, "console")).toBe(wanted);
});

test.each([
  ["console", "{\n  # a note\n  a = 1;\n}"],
  ["console", "  # a note\n  a = 1;"],
  ["console", "# Make a copy\ncp a b"],
  ["console", "# copy\ncp -r a b"],
  ["console", "setup\n$ a"],
  ["console", "$ echo 'never closed\nout"],
  ["console", "$ cat <<END\nnever ended"],
  ["console", "$ ls \\\n> a"],
  ["console", "$ nix repl\n:l <nixpkgs>"],
  ["", "% a comment\n\\relax"],
  ["", "> quoted words\nmore"],
  ["nix-repl", "# note\na = 1"],
])("a %s listing that is in doubt is taken whole: %j", (lang, code) => {
  expect(typed(code, lang)).toBe(code);
});

test.each([
  ["console", "$ a\nb\n", "hl-prompt"],
  ["nix", "a=1;", "hl-attribute"],
])("a long and dense %s listing keeps all its colours", (lang, line, name) => {
  const spans = highlighted(line.repeat(10_000), lang).filter(({ properties }) => properties?.className[0] === name);
  expect(spans).toHaveLength(10_000);
});

test("a grammar does not depend on which others were loaded", () => {
  const code = "<script>let a</script>";
  const before = coloured(code, "xml");
  expect(coloured("let a", "js")).toEqual(["keyword:let"]);
  expect(coloured(code, "xml")).toEqual(before);
});

test.each([
  ["sh", "nix run nixpkgs#hello -- $(nix eval .#name);# one\n# two"],
  ["yaml", "run: nix build .#site # one\n# two"],
])("in %s, a # inside a word starts no comment", (lang, code) => {
  expect(coloured(code, lang).filter((part) => part.startsWith("comment"))).toEqual(["comment:# one", "comment:# two"]);
});
