// Odd inputs below the limits, each at two sizes. Four times the input should take at most about four times as long.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, docbuild } from "./corpus.js";
import { block, book, each, type Files, nix, options, plain } from "./inputs.js";
import { print, run, showCost } from "./measure.js";

const COUNT = 10_000;

const REPEATED = [
  "[",
  "[a](",
  "![",
  "[a]{",
  "{",
  "{#",
  "{a}`",
  "`",
  "``a`",
  "<!-- ",
  "<",
  "[^",
  "*a ",
  '"',
  ":",
  " ",
  "#",
  "@a",
  "|",
  "a.",
  "\\",
];
const REPEATED_LINES = [
  ":::\n",
  "::: {.note}\nx\n\n",
  "::: {.note}\n```\n",
  "<!--\n\n",
  "- <!--\n",
  "## Same\n",
  "a\n: b\n",
  "(a)=\n",
  "> a\n",
  "|a|\n|-|\n\n",
  "x\n",
];

const INPUTS: [string, (count: number) => Files][] = [
  ...[...REPEATED, ...REPEATED_LINES].map((piece): (typeof INPUTS)[number] => [
    JSON.stringify(piece),
    (count) => book(`x ${piece.includes("\n") ? "\n\n" : ""}${piece.repeat(5 * count)}x`),
  ]),
  ["a 10 MB line", (count) => book("word ".repeat(50 * count))],
  [
    "a long heading",
    (count) => book(`## ${"a ".repeat(count)}${" ".repeat(5 * count)}b\n\n${"[](#book) ".repeat(100)}`),
  ],
  [
    "footnotes",
    (count) => book(`${each(count, (index) => `a[^n${index}] `)}\n\n${each(count, (index) => `[^n${index}]: b\n\n`)}`),
  ],
  ["one footnote, often", (count) => book(`${"a[^n] ".repeat(count)}\n\n[^n]: b`)],
  [
    "dead links",
    (count) => book(each(count, (index) => `## H {#section-${index}}\n[](#secton-${index}x) [a](gone${index}.md)\n`)),
  ],
  [
    "one file, included often",
    (count) => ({ ...book(block("{=include=} chapters", "a.md\n".repeat(count / 4))), "a.md": "# A\n\nText." }),
  ],
  [
    "redirects",
    (count) => ({
      ...book(each(count, (index) => `## H {#new-${index}}\n`)),
      "redirects.json": `{${each(count, (index) => `"old-${index}": ["index.html#old-${index}", "index.html#x${index}"],`)}"book": []}`,
    }),
  ],
  ["raw HTML", (count) => plain(`${"<b>a</b> ".repeat(count)}\n\n${"<p>a</p>\n\nb\n\n".repeat(count)}`)],
  ["unclosed HTML", (count) => plain(`${"a <!-- <a ".repeat(count)}\n\n${"<li><td><dd>".repeat(count)}`)],
  ["bare URLs", (count) => plain("www.a a@ http://a ".repeat(count))],
  [
    "listings",
    (count) =>
      book(
        ["nix", "bash", "console"]
          .map((lang) => block(lang, `${"a.".repeat(400)}\n${'"$('.repeat(200)}\n`.repeat(15)).repeat(count / 2000))
          .join(""),
      ),
  ],
  [
    "faulty options",
    (count) =>
      options(
        `{${each(count, (index) => `"a${index}": {"loc": ["a${index}"], "description": "[](#opt-b${index}) :::"},`)}"z": {}}`,
      ),
  ],
  [
    "one faulty description",
    (count) => options(JSON.stringify({ a: { loc: ["a"], description: "[](#gone)\n".repeat(count) } })),
  ],
  ["Nix exports", (count) => nix(`{ ${each(count, (index) => `/** a */ f${index} = ${"a.".repeat(5)}b; `)} }`)],
  [
    "Nix names",
    (count) =>
      nix(`rec { ${each(count, (index) => `/** a */ f${index} = f${index + 1};\n`)} x = ${"a.".repeat(count)}b; }`),
  ],
];

export function measureGrowth({ scratch }: Bench): void {
  const folder = join(scratch, "odd");
  const secondsFor = (files: Files): number => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return run(docbuild([folder, "-o", join(folder, "site"), "--lenient"])).seconds;
  };
  const results = INPUTS.map(([name, make]) => {
    const [small, large] = [secondsFor(make(COUNT)), secondsFor(make(4 * COUNT))];
    return { name, growth: large / small, large };
  });
  const worst = (key: "growth" | "large", unit: string): string =>
    results
      .toSorted((a, b) => b[key] - a[key])
      .slice(0, 3)
      .map((result) => `${result.name} ${result[key].toFixed(1)}${unit}`)
      .join("; ");
  print("odd inputs, 4 × size", `of ${results.length}, most growth: ${worst("growth", " ×")}`);
  print("", `slowest: ${worst("large", " s")}`);
}

const ATTACHMENT_BYTES = 200_000_000;

/** Memory must not grow with the size of the files that are only copied. */
export function measureAttachments({ scratch }: Bench): void {
  const folder = join(scratch, "attachments");
  mkdirSync(join(folder, "src"), { recursive: true });
  const files = { "book.toml": "", "src/SUMMARY.md": "- [A](a.md)", "src/a.md": "# A" };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
  const build = (): string => showCost(run(docbuild([folder, "-o", join(folder, "site")])));
  print("no attachments", build());
  for (const index of [1, 2, 3, 4])
    writeFileSync(join(folder, `src/${index}.bin`), Buffer.alloc(ATTACHMENT_BYTES, index));
  print("four of 200 MB", `${build()}; again ${build()}`);
  rmSync(folder, { recursive: true });
}

const REGION_COUNTS = [300, 1500, 6000];

/** Each way to include a part of a file, many times over. */
export function measureRegions({ scratch }: Bench): void {
  const ways: Record<string, (index: number) => string> = {
    "{{#include}}": (index) => block("nix", `{{#include ../parts.nix:r${index}}}`),
    "region:": (index) => block("{=include=} code", `source: ../parts.nix\nregion: r${index}`),
    ":start-after:": (index) =>
      block("{literalinclude} ../parts.nix", `:start-after: ANCHOR: r${index} \n:end-before: ANCHOR_END`),
  };
  const folder = join(scratch, "regions");
  mkdirSync(join(folder, "src"), { recursive: true });
  for (const [name, include] of Object.entries(ways)) {
    const costs = REGION_COUNTS.map((count) => {
      const files: Files = {
        "book.toml": "",
        "src/SUMMARY.md": "- [A](a.md)",
        "src/a.md": `# A\n\n${each(count, include)}`,
        "parts.nix": each(
          count,
          (index) => `# ANCHOR: r${index} \nservices.pond.depth = ${index};\n# ANCHOR_END: r${index}\n`,
        ),
      };
      for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
      return `${count}: ${showCost(run(docbuild([folder, "-o", join(folder, "site"), "--strict"])))}`;
    });
    print(`regions, ${name}`, costs.join("; "));
  }
}
