import fc from "fast-check";
import { expect, test } from "vitest";
import { markLines, parseLineList } from "../../../src/core/markdown/line-list.js";
import { parseListingInfo } from "../../../src/core/markdown/listing-info.js";
import { SEEDED } from "../../support/workspace.js";

test.each([
  ["nix,ignore", { lang: "nix", meta: "ignore", isIgnored: true }],
  ["rust,no_run", { lang: "rust", meta: "no_run" }],
  ['nix title="a ignore {1}"', { lang: "nix", meta: 'title="a ignore {1}"', title: "a ignore {1}" }],
  ["nix{2}", { lang: "nix", meta: "{2}", marks: "2" }],
  ["title=a.nix {1, 3}", { title: "a.nix", marks: "1, 3" }],
  ["{.nix}", { lang: "nix" }],
  ['nix subtitle="a ignore"', { lang: "nix", meta: 'subtitle="a ignore"' }],
])("after a fence: %s", (written, info) => expect(parseListingInfo(written)).toEqual(info));

test("the words after a language mean the same in any order, with any separator", () => {
  const title = fc.stringMatching(/^[a-z ,{}1]{1,12}$/);
  const order = fc.shuffledSubarray([0, 1, 2, 3], { minLength: 4 });
  const [quote, gap] = [fc.constantFrom('"', "'"), fc.constantFrom(" ", ",", ", ")];
  const property = fc.property(title, order, quote, gap, (title, order, quote, gap) => {
    const words = [`title=${quote}${title}${quote}`, "{2,4-5}", "ignore", "other=1"];
    const info = parseListingInfo(["nix", ...order.map((index) => words[index])].join(gap));
    expect(info).toMatchObject({ lang: "nix", title, marks: "2,4-5", isIgnored: true });
  });
  fc.assert(property, SEEDED);
});

test.each(["", "-", "0", "3-2", "1,,2", "a", "1 2"])("no list of lines: %j", (list) =>
  expect(parseLineList(list)).toBeUndefined(),
);

test("a list marks the lines that it names, and is a fault if it names others", () => {
  const spans = fc.array(fc.tuple(fc.integer({ min: 1, max: 12 }), fc.nat(4)), { minLength: 1 });
  const property = fc.property(spans, (spans) => {
    const list = spans.map(([first, more]) => (more ? `${first}-${first + more}` : first)).join(",");
    const { marked = [], fault } = markLines(list, "\n".repeat(9));
    const isNamed = (line) => spans.some(([first, more]) => line >= first && line <= first + more);
    expect(marked).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10].filter(isNamed));
    expect(fault !== undefined).toBe(spans.some(([first, more]) => first + more > 10));
  });
  fc.assert(property, SEEDED);
});
