// From saving a description in a small project until the preview serves it: at most twice a bare evaluation.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bareEvaluation } from "./bare-nix.js";
import type { Bench } from "./corpus.js";
import { block, book, each } from "./inputs.js";
import { printTurns, run, type Turn } from "./measure.js";
import { startPreview } from "./serving.js";

const OPTIONS = 20;

/** A default that is a package makes both sides load all of Nixpkgs, where otherwise `lib` is enough. */
const PROJECTS: [name: string, more: string][] = [
  ["an edit, lib only", ""],
  ["an edit, with pkgs", "package = lib.mkOption { type = lib.types.package; default = pkgs.hello; };"],
];

const moduleWith = (description: string, more: string): string => `{ lib, pkgs, ... }: {
  options.services.demo = {
    edited = lib.mkOption { type = lib.types.bool; default = false; description = "${description}"; };
${each(OPTIONS - 1, (index) => `    o${index} = lib.mkOption { type = lib.types.port; default = ${index}; description = "A *port*."; };\n`)}
    ${more}
  };
}`;

export async function measureModuleEdits({ scratch, runs }: Bench): Promise<void> {
  const folder = join(scratch, "project");
  mkdirSync(folder, { recursive: true });
  for (const [name, more] of PROJECTS) {
    const files = {
      ...book(block("{=include=} options", "source: modules.nix")),
      "modules.nix": "[ ./demo.nix ]",
      "demo.nix": moduleWith("Not edited.", more),
    };
    for (const [file, content] of Object.entries(files)) writeFileSync(join(folder, file), content);
    const { url, stop } = await startPreview(folder);
    try {
      const turns: Turn[] = [];
      for (let edit = 0; edit < runs; edit++) {
        const theirs = run(bareEvaluation(join(folder, "modules.nix"))).seconds;
        const sentence = `This is edit number ${edit}.`;
        const start = performance.now();
        writeFileSync(join(folder, "demo.nix"), moduleWith(sentence, more));
        if (!(await (await fetch(url)).text()).includes(sentence)) throw new Error(`edit ${edit} was not served`);
        turns.push({ ours: (performance.now() - start) / 1000, theirs });
      }
      printTurns(name, turns, "bare");
    } finally {
      await stop();
    }
  }
}
