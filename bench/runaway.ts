// Small inputs that ask for a great deal. Each is to be built or refused within two seconds and 500 MiB.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, docbuild } from "./corpus.js";
import { block, book, each, type Files, nix, options } from "./inputs.js";
import { medianCost, print, run, showCost } from "./measure.js";

const filesOf = (count: number, make: (index: number) => [name: string, text: string]): Files =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => make(index)));

const WIDE_TABLE = `${"|a".repeat(250)}|\n${"|-".repeat(250)}|\n${"|b|\n".repeat(250)}\n`;

const INPUTS: [string, () => Files][] = [
  ["tables of short rows", () => book(WIDE_TABLE.repeat(90))],
  ["6.6 MB of dense markup", () => book("*a* `b` **c** [d](#book) e\n\n".repeat(236_000))],
  [
    "a glob on 400 pages",
    () =>
      filesOf(400, (index) => [`${index || "index"}.md`, `# Page ${index}\n\n${block("{toctree}", ":glob:\n\n*")}`]),
  ],
  [
    "Nix sets that double",
    () =>
      nix(
        `rec {\ns0 = { /** A. */ f = 1; };\n${each(30, (index) => `s${index + 1} = { a = s${index}; b = s${index}; };\n`)}}`,
      ),
  ],
  [
    "10,000 parts to a name",
    () =>
      options(
        JSON.stringify(
          Object.fromEntries(
            Array.from({ length: 200 }, (_, index) => {
              const loc = [`o${index}`, ...Array(9_999).fill("a")];
              return [loc.join("."), { loc, description: "A." }];
            }),
          ),
        ),
      ),
  ],
  [
    "includes that double",
    () => ({
      ...book(block("{=include=} chapters", "0.md")),
      ...filesOf(30, (index) => [
        `${index}.md`,
        `# A\n\n${block("{=include=} sections", `${index + 1}.md\n${index + 1}.md`)}`,
      ]),
      "30.md": "# A\n",
    }),
  ],
];

export function measureRunaway({ scratch, runs }: Bench): void {
  const folder = join(scratch, "runaway");
  for (const [name, make] of INPUTS) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    for (const [file, content] of Object.entries(make())) writeFileSync(join(folder, file), content);
    const output = join(folder, "site");
    const costs = Array.from({ length: runs }, () =>
      run({ ...docbuild([folder, "-o", output]), output, mayRefuse: true }),
    );
    const cost = medianCost(costs);
    print(
      name,
      `${costs[0]?.isRefused ? "refused" : "built"}: ${showCost(cost)}; ${cost.cpuSeconds.toFixed(2)} s of CPU`,
    );
  }
}
