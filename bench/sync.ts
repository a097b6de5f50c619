// `redirects sync` on very many ids, each at two sizes. Four times the ids should take at most about four times as long.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, docbuild } from "./corpus.js";
import { type Cost, print, run, showCost } from "./measure.js";

interface Change {
  name: string;
  count: number;
  /** What the redirects file has for a heading before the change. */
  entry?(index: number): [id: string, addresses: string[]];
  /** Ids that vanished are errors, which would end the benchmark. */
  ignore?: string[];
}

const CHANGES: Change[] = [
  { name: "new", count: 40_000 },
  { name: "moved", count: 40_000, entry: (index) => [`sec-${index}`, [`old.html#sec-${index}`]] },
  {
    name: "renamed",
    count: 10_000,
    entry: (index) => [`old-${index}`, [`index.html#old-${index}`]],
    ignore: ["redirect-orphan", "redirect-missing"],
  },
];

export function measureSync({ scratch }: Bench): void {
  const folder = join(scratch, "sync");
  mkdirSync(folder, { recursive: true });
  const costOf = ({ entry, ignore }: Change, count: number): Cost => {
    const indices = Array.from({ length: count }, (_, index) => index);
    const files = {
      "manual.md": `# Book {#book}\n\n${indices.map((index) => `# Heading ${index} {#sec-${index}}\n`).join("")}`,
      "redirects.json": JSON.stringify(Object.fromEntries(entry ? indices.map(entry) : []), null, 2),
      "docbuild.json": JSON.stringify({ ignore }),
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return run(docbuild(["redirects", "sync", folder]));
  };
  for (const change of CHANGES) {
    const [small, large] = [costOf(change, change.count / 4), costOf(change, change.count)];
    const growth = (large.seconds / small.seconds).toFixed(1);
    print(`sync, ${change.count} ${change.name}`, `${showCost(large)}; ${growth} × the time of a quarter`);
  }
}
