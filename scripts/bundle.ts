// The two programs, each as one file with its libraries, since Node takes long to load hundreds of modules.
import { chmodSync, readdirSync } from "node:fs";
import { type BuildOptions, build, type Metafile } from "esbuild";

const PROGRAMS = ["docbuild", "docbuild-nrd"];

const FOR_NODE = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  format: "cjs",
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  minify: true,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

/** The highlighter's core and each of its grammars, which are loaded on first use. */
function highlighter(): Record<string, string> {
  const names = readdirSync("node_modules/refractor/lang").flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? []);
  return {
    refractor: "refractor/core",
    ...Object.fromEntries(names.map((name) => [`grammars/${name}`, `refractor/${name}`])),
  };
}

/** Returns the files that went in. */
export async function bundle(): Promise<Metafile["inputs"]> {
  const programs = await build({
    ...FOR_NODE,
    entryPoints: PROGRAMS.map((name) => `src/cli/${name}.ts`),
    banner: {
      js: '#!/usr/bin/env node\n"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    define: { "import.meta.url": "moduleUrl" },
  });
  for (const name of PROGRAMS) chmodSync(`dist/${name}.cjs`, 0o755);
  const libraries = await build({ ...FOR_NODE, entryPoints: highlighter() });
  return { ...programs.metafile.inputs, ...libraries.metafile.inputs };
}
