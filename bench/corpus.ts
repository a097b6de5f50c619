import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { packageFile } from "../src/core/host/package-files.js";
import type { Invocation } from "./measure.js";

export interface Corpus {
  name: string;
  folder: string;
  revision: string;
  index: string;
  /** What its own build passes to `nixos-render-docs manual html`. */
  upstreamArgs: string[];
  optionNames: string[];
}

export interface Bench {
  corpus: Corpus;
  scratch: string;
  runs: number;
  /** The program of nixos-render-docs. */
  nrd?: string;
}

/** A manual's folder, with what its corpus.json says, if it has one. */
export function readCorpus(path: string): Corpus {
  const folder = resolve(path);
  const jsonIn = (name: string): object =>
    existsSync(join(folder, name)) ? JSON.parse(readFileSync(join(folder, name), "utf8")) : {};
  return {
    revision: "master",
    index: "index.html",
    upstreamArgs: ["--manpage-urls", "manpage-urls.json", "--revision", "master"],
    ...jsonIn("corpus.json"),
    name: basename(folder),
    folder,
    optionNames: Object.keys(jsonIn("options.json")),
  };
}

export const docbuild = (args: string[], name = "docbuild"): Invocation => ({
  program: process.execPath,
  args: [packageFile(`${name}.cjs`), ...args],
});

export const ourBuild = ({ folder, revision, index }: Corpus, output: string): Invocation => ({
  ...docbuild([folder, "-o", output, "--revision", revision, "--index", index]),
  output,
});

export function theirBuild({ corpus, nrd }: Bench, output: string): Invocation | undefined {
  if (!nrd) return undefined;
  const args = ["-j", "2", "manual", "html", ...corpus.upstreamArgs, "manual.md", join(output, corpus.index)];
  return {
    program: nrd,
    args,
    cwd: corpus.folder,
    output,
    prepare: () => mkdirSync(join(output, "media"), { recursive: true }),
  };
}
