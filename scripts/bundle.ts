// The programs and the library: one bundle, small files that start it, and V8's bytecode for it.
import { execFileSync } from "node:child_process";
import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { BUNDLE, CODE_CACHE } from "../src/launch.js";
import { ON_DEMAND } from "../src/package-files.js";

const FOR_NODE = {
  bundle: true,
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

/** markdown-it ships its class fields as calls of a generic helper, which takes a sixth of the time of parsing. */
const plainClassFields: Plugin = {
  name: "plain-class-fields",
  setup({ onLoad }) {
    const call = /_defineProperty\(\s*this,\s*(?:\/\*\*[\s\S]*?\*\/\s*)?"(\w+)",/g;
    onLoad({ filter: /markdown-it\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(call, "(this.$1 ="),
    }));
  },
};

function grammars(): Record<string, string> {
  const names = readdirSync("node_modules/refractor/lang").flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? []);
  return Object.fromEntries(names.map((name) => [`grammars/${name}`, `refractor/${name}`]));
}

/** Returns the files that went in. */
export async function bundle(): Promise<Metafile["inputs"]> {
  const { outputFiles, metafile } = await build({
    ...FOR_NODE,
    entryPoints: ["src/entry-points.ts"],
    format: "iife",
    globalName: "bundle",
    banner: { js: '(function (require, moduleUrl) { "use strict";' },
    footer: { js: "return bundle.ENTRY_POINTS; })" },
    define: { "import.meta.url": "moduleUrl" },
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    plugins: [plainClassFields],
    write: false,
  });
  // A source of ASCII alone is read and kept at one byte a character. esbuild leaves the others in patterns.
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  writeFileSync(`dist/${BUNDLE}`, outputFiles.map(({ text }) => text.replace(/[\u0080-\uffff]/g, escaped)).join(""));

  const asCommonJs = { ...FOR_NODE, outdir: "dist", outExtension: { ".js": ".cjs" }, format: "cjs" } as const;
  const libraries = await build({ ...asCommonJs, entryPoints: { ...ON_DEMAND, ...grammars() }, minify: true });
  await build({
    ...asCommonJs,
    entryPoints: ["src/launch.ts"],
    banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename);' },
    define: { "import.meta.url": "moduleUrl" },
  });
  writeStarters();
  return { ...metafile.inputs, ...libraries.metafile.inputs };
}

function writeStarters(): void {
  // CommonJS, since Node's loader of ES modules takes a while to start.
  for (const name of ["docbuild", "docbuild-nrd", "worker"]) {
    writeFileSync(
      `dist/${name}.cjs`,
      `#!/usr/bin/env node\nrequire("./launch.cjs").launch().entryPoints["${name}"]();\n`,
    );
    chmodSync(`dist/${name}.cjs`, 0o755);
  }
  const library = "export const { build, check } = await launcher.launch().entryPoints.library();";
  writeFileSync("dist/index.js", `import launcher from "./launch.cjs";\n\n${library}\n`);
}

/** V8 compiles a function when it first runs, so the bytecode is taken after a build of our own manual. */
export function writeCodeCache(): void {
  const output = mkdtempSync(join(tmpdir(), "docbuild-"));
  const training = `
    const { script, entryPoints } = require("./dist/launch.cjs").launch();
    // Bytecode is only accepted under the flags that it was made with, and it is loaded before any is changed.
    require("node:v8").setFlagsFromString = () => {};
    process.argv = ["node", "docbuild", "manual", "-o", ${JSON.stringify(output)}, "--lenient", "--quiet"];
    process.on("exit", () => require("node:fs").writeFileSync("dist/${CODE_CACHE}", script.createCachedData()));
    entryPoints.docbuild();`;
  try {
    execFileSync(process.execPath, ["--input-type=commonjs", "--eval", training], { stdio: "inherit" });
  } finally {
    rmSync(output, { recursive: true, force: true });
  }
}
