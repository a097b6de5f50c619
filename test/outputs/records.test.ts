import fc from "fast-check";
import { expect, test } from "vitest";
import { book, fence, include, manyOptions, optionsJson, SEEDED, Workspace } from "../support/workspace.js";

const PARTS = [
  "Plain words.",
  "[{option}`s.on`](#b) [](#a)",
  "[`s.on` and {option}`m.o1`](#a) [](#opt-m.o2) `m.o3`",
  "x[^n] [](#b)\n\n[^n]: [](#opt-s.on)",
  "> ## Inner\n> [](#inner)",
  "- <https://example.org/?a&b>\n- 漢 < \\0",
  "::: {.example}\n# [](#b)\n:::",
  fence("nix", "{ s.on = true; m.o1 = 1; }"),
  fence("sh", "echo 'a'"),
];
const text = fc.shuffledSubarray(PARTS, { minLength: 1 }).map((parts) => parts.join("\n\n"));

test("a link that holds an option's name does not shift the links after it", async () => {
  const workspace = new Workspace({
    ...book(
      { "a.md": `# A {#a}\n\n[{option}\`s.on\`](#b) [then](#c)`, "b.md": "# B {#b}", "c.md": "# C {#c}" },
      include("options", "source: o.json"),
    ),
    "o.json": optionsJson({ "s.on": {} }),
  });
  await workspace.build();
  expect(workspace.pages()["a.html"]).toContain('<a href="c.html#c">then</a>');
});

test("pages from records equal those from trees", async () => {
  const unescaped = (html) => html.replace(/&(#x27|#x22|quot|#x26|amp|#x3C|lt|gt|#x60);|=""|['"&<>`]/g, "");
  for (const [chapter, description, value] of fc.sample(fc.tuple(text, text, text), { ...SEEDED, numRuns: 12 })) {
    const option = {
      type: "a < b",
      readOnly: true,
      description,
      default: { _type: "literalMD", text: value },
      example: 1,
      declarations: ["a.nix"],
    };
    const workspace = new Workspace({
      ...book({ "a.md": `# A {#a}\n\n${chapter}`, "b.md": "# B {#b}" }, include("options", "source: o.json")),
      "o.json": optionsJson({ "s.on": option, 's."<a>"': { example: 1 }, ...manyOptions("m.o", 160) }),
      "idle.mjs": "export default () => () => {};",
    });
    await workspace.build({ lenient: true, layout: "both" });
    const fromRecords = workspace.html();
    await workspace.build({ lenient: true, layout: "both", rehypePlugin: [workspace.path("idle.mjs")] });
    expect(fromRecords).toContain('id="opt-m.o159"');
    expect(unescaped(workspace.html()) === unescaped(fromRecords)).toBe(true);
  }
});
