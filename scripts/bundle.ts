// The program as one file with its libraries, since Node takes long to load hundreds of modules.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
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
  minify: true,
  lineLimit: 200,
  legalComments: "none",
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

/** Libraries that most runs never need. Each is a file of its own, since V8 reads all of a file before it runs any. */
const RARE = [
  "@rgrove/parse-xml",
  "chokidar",
  "diff",
  "fflate",
  "hast-util-raw",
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

const LOAD_BUNDLE = 'require("./src/core/host/bundles.ts").loadBundle';

/** A rare library goes through a stub, or esbuild, like Node, would take all of its exports for the default one. */
const forLoadBundle: Plugin = {
  name: "for-load-bundle",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: new RegExp(`^(${RARE.join("|")})$`) }, ({ path }) => ({ path, namespace: "rare" }));
    onResolve({ filter: /./, namespace: "rare" }, ({ path }) => ({ path, namespace: "rare-bundle" }));
    onLoad({ filter: /./, namespace: "rare" }, ({ path }) => ({
      contents: `export * from "rare/${path}"; export { default } from "rare/${path}";`,
    }));
    onLoad({ filter: /./, namespace: "rare-bundle" }, ({ path }) => ({
      contents: `module.exports = ${LOAD_BUNDLE}("${path}");`,
      resolveDir: ".",
    }));
    // markdown-it imports the table of entities, which takes long to unpack, and few texts need.
    onResolve({ filter: /^entities$/ }, ({ path }) => ({ path, namespace: "entities" }));
    onLoad({ filter: /./, namespace: "entities" }, () => ({
      contents: `export const decodeHTMLStrict = (text) => ${LOAD_BUNDLE}("rare/entities").decodeHTMLStrict(text);`,
      resolveDir: ".",
    }));
    // commander runs no program for us, and Node takes long to load what it would need for that.
    onResolve({ filter: /^node:child_process$/ }, ({ importer, path }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    onLoad({ filter: /import-url\.ts$/ }, () => ({
      contents: "const given = importUrl; export { given as importUrl };",
    }));
  },
};

/** docbuild only takes tokens from refractor, so what that needs to make HTML would be loaded in vain. */
const withoutRefractorsHtml: Plugin = {
  name: "without-refractors-html",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(hastscript|parse-entities)$/ }, ({ importer, path }) =>
      importer.includes("refractor") ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "export let h, parseEntities;" }));
  },
};

/** Each of the highlighter's grammars is loaded on first use. */
function grammars(): Record<string, string> {
  const names = readdirSync("node_modules/refractor/lang").flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? []);
  return Object.fromEntries(names.map((name) => [`grammars/${name}`, `refractor/${name}`]));
}

/** Makes bundles for `loadBundle`, each with its bytecode. Returns the files that went in. */
async function compiled(options: BuildOptions): Promise<Metafile["inputs"]> {
  const { metafile } = await build({ ...FOR_NODE, ...options, metafile: true });
  for (const file of Object.keys(metafile.outputs)) {
    // esbuild leaves regular expressions and tagged templates as they are.
    const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
    writeFileSync(file, readFileSync(file, "utf8").replace(/[\u0080-\uffff]/g, escaped));
  }
  // V8 accepts only bytecode that was made under the same flags, so a process of its own makes it. With a seed, it is the
  // same every time.
  execFileSync(process.execPath, [
    "--random-seed=1",
    "--import",
    "tsx",
    "scripts/bytecode.ts",
    ...Object.keys(metafile.outputs),
  ]);
  return metafile.inputs;
}

export const bundleProgram = (outdir: string, plugins: Plugin[] = []): Promise<Metafile["inputs"]> =>
  compiled({
    outdir,
    entryPoints: ["src/cli/program.ts"],
    define: { "import.meta.url": "moduleUrl" },
    plugins: [forLoadBundle, ...plugins],
  });

async function bundleLaunchers(): Promise<void> {
  await build({
    ...FOR_NODE,
    entryPoints: PROGRAMS.map((name) => `src/cli/${name}.ts`),
    banner: {
      js: '#!/usr/bin/env node\n"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;',
    },
    define: { "import.meta.url": "moduleUrl" },
  });
  for (const name of PROGRAMS) chmodSync(`dist/${name}.cjs`, 0o755);
}

/** Returns the files that went in. */
export async function bundle(): Promise<Metafile["inputs"]> {
  await bundleLaunchers();
  const rare = Object.fromEntries(RARE.map((name) => [`rare/${name}`, name]));
  return {
    ...(await bundleProgram(FOR_NODE.outdir)),
    ...(await compiled({
      entryPoints: {
        ...rare,
        "rare/refractor": "refractor/core",
        "rare/temml": "temml",
        "rare/gemoji": "gemoji",
        "rare/entities": "entities/decode",
      },
      plugins: [withoutRefractorsHtml],
    })),
    ...(await build({ ...FOR_NODE, entryPoints: grammars() })).metafile.inputs,
  };
}
