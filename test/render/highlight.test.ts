import fc from "fast-check";
import { expect, test } from "vitest";
import { highlight } from "../../src/render/highlight/index.js";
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

test("a grammar does not depend on which others were loaded", () => {
  const code = "<script>let a</script>";
  const before = coloured(code, "xml");
  expect(coloured("let a", "js")).toEqual(["keyword:let"]);
  expect(coloured(code, "xml")).toEqual(before);
});
