// What examples cost: their links in a build, `docbuild test`, and the results in Nixpkgs' `lib`.
import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Plugin } from "esbuild";
import { bundleProgram } from "../scripts/bundle.js";
import { packageFile } from "../src/core/host/package-files.js";
import { programOnPath } from "../src/core/host/programs.js";
import { locateNixpkgs } from "../src/nix/eval/nixpkgs.js";
import { type Bench, docbuild, ourBuild } from "./corpus.js";
import { compare, print, printComparison } from "./measure.js";

/** With no links found, none are rendered either. */
const withoutListingLinks: Plugin = {
  name: "without-listing-links",
  setup({ onLoad }) {
    onLoad({ filter: /listings\/resolver\.ts$/ }, () => ({
      contents: "export const LONGEST_READ = 0, resolveListings = () => ({ notes: {}, usages: [] });",
    }));
  },
};

export async function measureExamples(bench: Bench): Promise<void> {
  const { corpus, scratch, runs } = bench;
  const build = ourBuild(corpus, join(scratch, "site"));
  const stubbed = join(scratch, "dist");
  cpSync(dirname(packageFile("docbuild.cjs")), stubbed, { recursive: true });
  // The program finds its files through its package.
  cpSync("package.json", join(scratch, "package.json"));
  await bundleProgram(stubbed, [withoutListingLinks]);
  const plainBuild = { ...build, args: build.args.with(0, join(stubbed, "docbuild.cjs")) };
  printComparison("build with links", compare(build, plainBuild, runs), "without");
  printComparison("test", compare({ ...docbuild(["test", corpus.folder]), mayRefuse: true }, build, runs), "build");
  await measureResults(bench);
}

async function measureResults({ scratch, runs }: Bench): Promise<void> {
  const nixpkgs = programOnPath("nix-instantiate") && (await locateNixpkgs())?.path;
  if (!nixpkgs) return print("results", "skipped: it needs nix-instantiate on PATH, and <nixpkgs> in NIX_PATH");
  const folder = join(scratch, "lib");
  mkdirSync(folder);
  const block = ["```{=include=} functions", `source: ${join(nixpkgs, "lib")}`, "prefix: lib", "```"];
  writeFileSync(join(folder, "manual.md"), `# Functions {#functions}\n\n${block.join("\n")}\n`);
  const bare = { program: "nix-instantiate", args: ["--eval", "--expr", "(import <nixpkgs/lib>).version"] };
  printComparison(
    "test of lib",
    compare({ ...docbuild(["test", folder]), mayRefuse: true }, bare, runs),
    "lib.version",
  );
}
