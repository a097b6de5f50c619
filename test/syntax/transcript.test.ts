import fc from "fast-check";
import { expect, test } from "vitest";
import { splitTranscript } from "../../src/features/examples/results/transcript.js";
import { SEEDED } from "../support/workspace.js";

const codes = fc.constantFrom("f 1", 'f "=> #"', "f {\n  a = 1;\n}", "f\n  [ 1 ]", "let\n  a = 1;\nin\na");
const results = fc.constantFrom("1", '"a => b"', "[ 1 2 ]", "{ a = 1; }", "error: it's (bad");
const arrows = fc.constantFrom("\n=> ", "\n# => ", " => ", " # => ", "\n=>\n");
const gaps = fc.constantFrom("\n", "\n\n", "\n# Next.\n");

test("examples come back as they were written, at their offsets", () => {
  const holds = (examples) => {
    const text = examples.map((parts) => parts.join("")).join("");
    const found = splitTranscript(text).map(({ code, result }) =>
      [code, result].map(({ offset, text: { length } }) => text.slice(offset, offset + length)),
    );
    expect(found).toEqual(examples.map(([code, , result]) => [code, result]));
  };
  fc.assert(fc.property(fc.array(fc.tuple(codes, arrows, results, gaps)), holds), SEEDED);
});

test("any text splits into pieces that lie inside it", () => {
  const marks = fc.constantFrom("=>", "#", "\n", " ", '"', "''", "{", "}", "a", "=", "nix-repl> ", "trace: ");
  const holds = (text) =>
    splitTranscript(text).every(({ code, result = code }) => result.offset + result.text.length <= text.length);
  fc.assert(fc.property(fc.string({ unit: marks, maxLength: 40 }), holds), SEEDED);
});
