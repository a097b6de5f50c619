// Draws 50 lines of a comparison that are called breaking and 50 that are not, with what is needed to judge each.
// Usage: node --import tsx bench/breaking-sample.ts OLD.json[.br] NEW.json[.br] SEED
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { brotliDecompressSync } from "node:zlib";
import { textOfField } from "../src/core/model/option.js";
import { compare } from "../src/features/releases/changes/compare.js";
import type { Snapshot } from "../src/features/releases/changes/model.js";
import { topicsOf } from "../src/features/releases/changes/topics.js";

type Options = Record<string, { type?: string; default?: unknown; readOnly?: boolean }>;

const SIZE = 50;
const LONGEST = 130;

function read(file: string): Options {
  const bytes = readFileSync(file);
  return JSON.parse(String(file.endsWith(".br") ? brotliDecompressSync(bytes) : bytes));
}

const snapshotOf = (options: Options): Snapshot => ({
  options: Object.entries(options).map(([name, { type, default: value, readOnly }]) => ({
    name,
    id: name,
    page: "",
    idPrefix: "",
    type,
    default: value === undefined ? undefined : textOfField(value),
    readOnly,
  })),
  functions: [],
  removed: [],
});

/** What a file says of an option, or else of the nearest one above it. */
function factsOf(options: Options, name: string): string {
  const cut = (text = ""): string => text.replace(/\s+/g, " ").slice(0, LONGEST);
  const own = options[name];
  if (own) return `${cut(own.type)} = ${own.default === undefined ? "(no default)" : cut(textOfField(own.default))}`;
  const above = Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index)).findLast((one) => options[one]);
  return above ? `absent, inside ${above}: ${cut(options[above]?.type)}` : "absent";
}

const [older, newer, seed] = process.argv.slice(2);
if (!older || !newer || !seed) throw new Error("name two options files and a seed");
const [old, now] = [read(older), read(newer)];
const topics = topicsOf(compare(snapshotOf(old), snapshotOf(now)));
for (const isBreaking of [true, false]) {
  const lines = topics
    .filter(({ canBreak }) => canBreak === isBreaking)
    .flatMap(({ title, lines }) =>
      lines.map((line) => ({
        title,
        line,
        rank: createHash("sha256").update(`${seed} ${title} ${line.name}`).digest(),
      })),
    );
  console.log(`# ${isBreaking ? "Breaking" : "Not breaking"}: ${SIZE} of ${lines.length} lines`);
  for (const { title, line } of lines.sort((a, b) => a.rank.compare(b.rank)).slice(0, SIZE)) {
    console.log(`${title} ${line.name}${line.count ? ` (${line.count})` : ""}`);
    console.log(`  - ${factsOf(old, line.entry.name)}\n  + ${factsOf(now, line.entry.name)}`);
  }
}
