// Reading the list of modules that $MODULES names, beside a bare evaluation of the same options.
// It is to take at most 1.5 times as long, and with fifty failing defaults at most ten times.

import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, resolve } from "node:path";
import { programOnPath } from "../src/core/host/programs.js";
import { settingsFromFlags } from "../src/core/settings/settings.js";
import { catalogueOf } from "../src/feature.js";
import { evaluate, type TreeNode } from "../src/features/modules/evaluation.js";
import { FEATURES } from "../src/features.js";
import { locateNixpkgs } from "../src/nix/eval/nixpkgs.js";
import { withSettings } from "../src/pipeline.js";
import { bareEvaluation, nixPath } from "./bare-nix.js";
import { type Bench, docbuild } from "./corpus.js";
import { each } from "./inputs.js";
import { type Cost, print, printTurns, run, type Turn } from "./measure.js";
import { measureModuleEdits } from "./module-edits.js";

const FAILURES = 50;

/** `tryEval` cannot catch a missing attribute. */
const FAILING_MODULE = `{ config, lib, ... }: {
${each(FAILURES, (index) => `  options.failing.o${index} = lib.mkOption { default = config.failing.absent${index}; };\n`)}}`;

async function treeOf(file: string, nixpkgs: string): Promise<TreeNode> {
  const folder = dirname(file);
  const { value } = await withSettings(
    FEATURES,
    settingsFromFlags(folder, { nixpkgs }, catalogueOf(FEATURES)),
    (project) => evaluate({ name: file, file, folder, attribute: [] }, project),
  );
  if (!value) throw new Error(`${file} was not evaluated`);
  return value.tree;
}

/** For each failure, the files that declare its option. */
function failuresIn({ value, children = {}, failure }: TreeNode, outer: string[] = []): string[][] {
  const own = (value?.option as { declarations: string[] } | undefined)?.declarations ?? [];
  // A submodule behind an `either` knows no file.
  const files = own.some(isAbsolute) ? own : outer;
  return failure ? [files] : Object.values(children).flatMap((child) => failuresIn(child, files));
}

export async function measureModules(bench: Bench): Promise<void> {
  const nixpkgs = programOnPath("nix-instantiate") && (await locateNixpkgs())?.path;
  if (!nixpkgs) return print("modules", "skipped: it needs nix-instantiate on PATH, and <nixpkgs> in NIX_PATH");
  print("modules", execFileSync("nix-instantiate", ["--version"], { encoding: "utf8" }).trim());
  if (process.env.MODULES) await measureReading(resolve(process.env.MODULES), nixpkgs, bench);
  else print("reading modules", "skipped: set MODULES to a file that holds a list of modules");
  measureNixos(nixpkgs, bench);
  await measureModuleEdits(bench);
}

/** The whole site of the NixOS in `<nixpkgs>`, which is to take at most twice as long as a bare evaluation. */
function measureNixos(nixpkgs: string, { scratch, runs }: Bench): void {
  const [list, output] = [join(nixpkgs, "nixos/modules/module-list.nix"), join(scratch, "nixos")];
  // In a reduced Nixpkgs some related packages are missing, which would end a bare evaluation.
  const bare = bareEvaluation(list, ["relatedPackages"]);
  const listed: { name: string }[] = JSON.parse(
    execFileSync(bare.program, bare.args, { encoding: "utf8", maxBuffer: 2 ** 28, stdio: "pipe" }),
  );
  const json = join(scratch, "nixos.json");
  run(docbuild(["options", list, "--nixpkgs", nixpkgs, "--format", "json", "-o", json]));
  const written = JSON.parse(readFileSync(json, "utf8"));
  const lost = listed.find(({ name }) => !(name in written));
  if (lost) throw new Error(`docbuild does not list ${lost.name}, so the two sides differ`);
  print("", `NixOS has ${listed.length} options, and docbuild finds ${Object.keys(written).length}`);
  // The second tells how much of the first is no evaluation at all.
  for (const [label, source] of Object.entries({ "NixOS, modules": list, "NixOS, JSON": json })) {
    const command = { ...docbuild([source, "--nixpkgs", nixpkgs, "-o", output]), output };
    const turns = Array.from({ length: runs }, () => ({ ours: run(command), theirs: run(bare) }));
    const taking = (kind: keyof Cost): Turn[] =>
      turns.map(({ ours, theirs }) => ({ ours: ours[kind], theirs: theirs[kind] }));
    printTurns(label, taking("seconds"), "bare");
    printTurns(`${label}, CPU`, taking("cpuSeconds"), "bare");
  }
}

async function measureReading(given: string, nixpkgs: string, { scratch, runs }: Bench): Promise<void> {
  const [sound, failing, output] = [join(scratch, "sound.nix"), join(scratch, "failing.nix"), join(scratch, "o.json")];
  // A bare evaluation ends at the first failure, so both sides do without the modules that have one.
  const disabled = [...new Set(failuresIn(await treeOf(given, nixpkgs)).flat())];
  writeFileSync(sound, `import ${nixPath(given)} ++ [ { disabledModules = [ ${disabled.map(nixPath).join(" ")} ]; } ]`);
  writeFileSync(failing, `import ./sound.nix ++ [ (${FAILING_MODULE}) ]`);
  const bare = bareEvaluation(sound);
  const listed: { name: string }[] = JSON.parse(
    execFileSync(bare.program, bare.args, { encoding: "utf8", maxBuffer: 2 ** 28 }),
  );
  print("", `${listed.length} options, without the ${disabled.length} modules in which something fails`);

  for (const [file, failures] of [
    [sound, 0],
    [failing, FAILURES],
  ] as const) {
    const command = docbuild(["options", file, "--nixpkgs", nixpkgs, "--format", "json", "-o", output]);
    const [evaluations, processes]: [Turn[], Turn[]] = [[], []];
    for (let turn = 0; turn < runs; turn++) {
      const start = performance.now();
      const tree = await treeOf(file, nixpkgs);
      const seconds = (performance.now() - start) / 1000;
      const theirs = run(bare).seconds;
      evaluations.push({ ours: seconds, theirs });
      processes.push({ ours: run(command).seconds, theirs });
      // docbuild also lists the options behind an `either`.
      const written = JSON.parse(readFileSync(output, "utf8"));
      const missing = listed.filter(({ name }) => !(name in written)).length;
      const failed = failuresIn(tree).length;
      if (missing > 0 || failed !== failures)
        throw new Error(`${file} lacks ${missing} options and gave ${failed} failures, so the two sides differ`);
    }
    printTurns(`${failures} failing, evaluation`, evaluations, "bare");
    printTurns(`${failures} failing, process`, processes, "bare");
  }
}
