// Whole processes: the build, the check of redirects, the diff, the other formats, the EPUB, and ten times the manual.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Bench, docbuild, ourBuild, theirBuild } from "./corpus.js";
import { compare, print, printComparison, showCost } from "./measure.js";
import { multiply } from "./multiply.js";

export function measureBuild(bench: Bench): void {
  const { corpus, scratch, runs } = bench;
  printComparison(
    "build",
    compare(ourBuild(corpus, join(scratch, "site")), theirBuild(bench, join(scratch, "nrd")), runs),
  );
}

export function measureRedirects(bench: Bench): void {
  const { corpus, scratch, runs } = bench;
  if (!existsSync(join(corpus.folder, "redirects.json"))) return;
  const ours = docbuild(["redirects", "check", corpus.folder, "--index", corpus.index]);
  printComparison("redirects check", compare(ours, theirBuild(bench, join(scratch, "nrd")), runs), "nrd's build");
}

export function measureDiff({ corpus, scratch, runs }: Bench): void {
  const older = process.env.OLD_OPTIONS;
  if (!older) return;
  const ours = docbuild(["diff", older, join(corpus.folder, "options.json")]);
  printComparison("diff", compare(ours, ourBuild(corpus, join(scratch, "site")), runs), "a build");
}

export function measureFormats({ corpus, scratch, runs, nrd }: Bench): void {
  for (const format of ["manpage", "commonmark", "asciidoc"]) {
    const urls = format === "manpage" ? [] : ["--manpage-urls", join(corpus.folder, "manpage-urls.json")];
    const args = [
      "-j",
      "2",
      "options",
      format,
      ...urls,
      "--revision",
      corpus.revision,
      join(corpus.folder, "options.json"),
      join(scratch, format),
    ];
    printComparison(
      `options ${format}`,
      compare(docbuild(args, "docbuild-nrd"), nrd ? { program: nrd, args } : undefined, runs),
    );
  }
}

export function measureExport({ corpus, scratch, runs }: Bench): void {
  const { folder, revision, index } = corpus;
  const output = join(scratch, "book.epub");
  const ours = { ...docbuild(["export", folder, "-o", output, "--revision", revision, "--index", index]), output };
  printComparison("export as EPUB", compare(ours, ourBuild(corpus, join(scratch, "site")), runs), "a build");
}

const TIMES = 10;

export function measureScale({ corpus, scratch, runs }: Bench): void {
  const folder = join(scratch, "multiplied");
  const { files, options } = multiply(corpus, folder, TIMES);
  const site = join(scratch, "site");
  const { ours, theirs, ratio } = compare(
    ourBuild({ ...corpus, folder }, site),
    ourBuild(corpus, site),
    Math.min(runs, 2),
  );
  const memory = ours.mebibytes / (theirs?.mebibytes ?? Number.NaN);
  print(
    `${TIMES} times as large`,
    `${options} options, ${files} files: ${showCost(ours)}; time × ${ratio.toFixed(1)}, memory × ${memory.toFixed(1)}`,
  );
}
