// The two programs, each as one file with its libraries, since Node takes long to load hundreds of modules.
import { chmodSync, readdirSync } from "node:fs";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";

const PROGRAMS = ["docbuild", "docbuild-nrd"];

const FOR_NODE = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  format: "cjs",
  outdir: "dist",
  outExtension: { ".js": ".cjs" },
  minify: !process.env.PLAIN,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

/** Libraries that most runs never need. Each is a file of its own, since V8 reads all of a file before it runs any. */
const RARE = [
  "chokidar",
  "diff",
  "fflate",
  "hast-util-raw",
  "hast-util-sanitize",
  "import-meta-resolve",
  "mdast-util-gfm-strikethrough",
  "mdast-util-gfm-table",
  "mdast-util-to-markdown",
  "mrmime",
  "parse5-sax-parser",
  "property-information",
  "rehype-stringify",
  "signal-exit",
  "smol-toml",
  "unified",
  "vfile",
  "xast-util-to-xml",
  "yaml",
];

/** A rare library goes through a stub, or esbuild, like Node, would take all of its exports for the default one. */
const rareAsFiles: Plugin = {
  name: "rare-as-files",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^(${RARE.join("|")})$`) }, ({ path }) => ({ path, namespace: "rare" }));
    onResolve({ filter: /./, namespace: "rare" }, ({ path }) => ({ path, external: true }));
    onLoad({ filter: /./, namespace: "rare" }, ({ path }) => ({
      contents: `export * from "./rare/${path}.cjs"; export { default } from "./rare/${path}.cjs";`,
    }));
  },
};

/** The highlighter's core and each of its grammars, which are loaded on first use. */
function highlighter(): Record<string, string> {
  const names = readdirSync("node_modules/refractor/lang").flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? []);
  return {
    refractor: "refractor/core",
    ...Object.fromEntries(names.map((name) => [`grammars/${name}`, `refractor/${name}`])),
  };
}

export function bundlePrograms(outdir: string, plugins: Plugin[] = []): Promise<{ metafile: Metafile }> {
  return build({
    ...FOR_NODE,
    outdir,
    entryPoints: PROGRAMS.map((name) => `src/cli/${name}.ts`),
    banner: {
      js: '#!/usr/bin/env node\n"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    define: { "import.meta.url": "moduleUrl" },
    plugins: [rareAsFiles, ...plugins],
  });
}

/** Returns the files that went in. */
export async function bundle(): Promise<Metafile["inputs"]> {
  const programs = await bundlePrograms(FOR_NODE.outdir);
  for (const name of PROGRAMS) chmodSync(`dist/${name}.cjs`, 0o755);
  const rare = Object.fromEntries(RARE.map((name) => [`rare/${name}`, name]));
  const libraries = await build({ ...FOR_NODE, entryPoints: { ...rare, ...highlighter(), temml: "temml" } });
  return { ...programs.metafile.inputs, ...libraries.metafile.inputs };
}
