// node --import tsx bench/misspellings.ts PROJECT SOURCE LIST.json [FLAG…]
// Misspells the listed option names in a copy of a project, and counts how many `docbuild test` finds.
import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";
import * as v from "valibot";

const DOCBUILD = fileURLToPath(new URL("../dist/docbuild.cjs", import.meta.url));

const Place = v.object({
  file: v.pipe(
    v.string(),
    v.transform(normalize),
    v.check((file) => !/^(\.\.)?\//.test(file), "a file must be named from the project's folder, and lie in it"),
  ),
  line: v.pipe(v.number(), v.integer(), v.minValue(1)),
  word: v.pipe(v.string(), v.regex(/^[\w'-]+$/, "a word must be one part of an option's name")),
});
type Place = v.InferOutput<typeof Place>;

const List = v.object({ version: v.literal(1), places: v.pipe(v.array(Place), v.nonEmpty()) });

interface Misspelling extends Place {
  wrongWord: string;
  wrongLine: string;
  /** The file and the opening fence, which all names of one listing share. */
  listing: string;
}

interface Report {
  code: string;
  file?: string;
  line?: number;
}

/** Swaps two different neighbouring letters: inner ones, or the last two of a short word. */
function misspell(word: string): string | undefined {
  for (const at of [...Array.from(word.slice(2), (_, index) => index + 1), 0]) {
    const pair = word.slice(at, at + 2);
    if (/^([a-z])(?!\1)[a-z]$/i.test(pair)) return `${word.slice(0, at)}${pair[1]}${pair[0]}${word.slice(at + 2)}`;
  }
  return undefined;
}

function prepare(project: string, place: Place): Misspelling {
  const { file, line, word } = place;
  const lines = readFileSync(join(project, file), "utf8").split("\n");
  const text = lines[line - 1] ?? "";
  const whole = `(?<![\\w'-])${word}(?![\\w'-])`;
  // In `a.b.a = pkgs.a`, the last part of the name is meant.
  const pattern = new RegExp(`${whole}(?![^=;]*${whole})`);
  if (!pattern.test(text)) throw new Error(`${file}:${line}: "${word}" is not on this line; correct the list`);
  const wrongWord = misspell(word);
  if (!wrongWord) throw new Error(`${file}:${line}: "${word}" has no two letters to swap; take it off the list`);
  const fence = lines.slice(0, line).findLastIndex((above) => /^[\s>]*(```|~~~)/.test(above));
  return { ...place, wrongWord, wrongLine: text.replace(pattern, wrongWord), listing: `${file}:${fence}` };
}

function readList(project: string, file: string): Misspelling[] {
  const list = v.safeParse(List, JSON.parse(readFileSync(file, "utf8")));
  if (!list.success) throw new Error(`${file} is no list of places:\n${v.summarize(list.issues)}`);
  return list.output.places.map((place) => prepare(project, place));
}

/** A run has at most one name of each listing, since docbuild judges a listing by all of its names. */
function intoRuns(misspellings: Misspelling[]): Misspelling[][] {
  const runs: Misspelling[][] = [];
  for (const misspelling of misspellings) {
    const free = runs.find((run) => run.every(({ listing }) => listing !== misspelling.listing));
    if (free) free.push(misspelling);
    else runs.push([misspelling]);
  }
  return runs;
}

function unknownOptions(copy: string, args: string[]): Report[] {
  const { stdout, stderr } = spawnSync(process.execPath, [DOCBUILD, "test", "--format", "json", ...args], {
    cwd: copy,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  // Without its summary, the test did not get to the examples, and a miss would mean nothing.
  if (!/^Checked /m.test(stderr)) throw new Error(`docbuild test did not finish:\n${stderr}${stdout}`);
  const { diagnostics }: { diagnostics: Report[] } = JSON.parse(stdout);
  return diagnostics.filter(({ code }) => code === "unknown-option");
}

/** Writes the misspelt lines, and returns what restores the files. */
function apply(copy: string, run: Misspelling[]): () => void {
  const originals = new Map(run.map(({ file }) => [file, readFileSync(join(copy, file), "utf8")]));
  for (const [file, text] of originals) {
    const lines = text.split("\n");
    for (const { line, wrongLine } of run.filter((misspelling) => misspelling.file === file))
      lines[line - 1] = wrongLine;
    writeFileSync(join(copy, file), lines.join("\n"));
  }
  return () => {
    for (const [file, text] of originals) writeFileSync(join(copy, file), text);
  };
}

function findMisses(copy: string, args: string[], misspellings: Misspelling[]): Misspelling[] {
  const before = unknownOptions(copy, args);
  const found = intoRuns(misspellings).flatMap((run) => {
    const restore = apply(copy, run);
    const after = unknownOptions(copy, args);
    restore();
    return run.filter(({ file, line }) => {
      const count = (reports: Report[]): number =>
        reports.filter((report) => report.file === file && report.line === line).length;
      return count(after) > count(before);
    });
  });
  return misspellings.filter((misspelling) => !found.includes(misspelling));
}

const [project, source, list, ...flags] = process.argv.slice(2);
if (!project || !source || !list) {
  console.error("usage: node --import tsx bench/misspellings.ts PROJECT SOURCE LIST.json [FLAG...]");
  console.error("SOURCE, the list's files and paths in the flags of docbuild test start from the folder PROJECT.");
  process.exit(2);
}

const scratch = mkdtempSync(join(tmpdir(), "docbuild-misspellings-"));
try {
  const misspellings = readList(project, list);
  const original = realpathSync(project);
  const copy = join(scratch, basename(original));
  cpSync(original, copy, { recursive: true, verbatimSymlinks: true });
  const outside = misspellings.find(({ file }) => !realpathSync(join(copy, file)).startsWith(realpathSync(copy)));
  if (outside) throw new Error(`${outside.file} is a link that leaves the project; take it off the list`);
  const misses = findMisses(copy, [source, ...flags], misspellings);
  for (const { file, line, word, wrongWord } of misses) console.log(`${file}:${line}: missed ${wrongWord} for ${word}`);
  console.log(`found ${misspellings.length - misses.length} of ${misspellings.length}`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
