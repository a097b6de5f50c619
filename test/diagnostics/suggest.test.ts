import fc from "fast-check";
import { expect, test } from "vitest";
import { nearest, Suggester } from "../../src/core/diagnostics/suggest.js";
import { SEEDED } from "../support/workspace.js";

test("a search in a long list suggests what comparing every name does", () => {
  const word = fc.string({ unit: fc.constantFrom(..."abcdA.-"), minLength: 2, maxLength: 6 });
  let found = 0;
  const property = fc.property(word, fc.uniqueArray(word, { maxLength: 30, size: "max" }), (typo, names) => {
    const expected = nearest(
      typo,
      names.toSorted((a, b) => a.length - b.length),
    );
    if (expected) found++;
    expect(new Suggester().nearest(typo, new Set(names))).toBe(expected);
  });
  fc.assert(property, { ...SEEDED, numRuns: 500 });
  expect(found).toBeGreaterThan(100);
});
