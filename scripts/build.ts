// Builds dist/: the bundled programs and library, the theme, the types, the schema and the licence notices.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { type BuildOptions, build, type Metafile, type Plugin } from "esbuild";
import { ON_DEMAND } from "../src/package-files.js";
import { configurationOptions, configurationSchema } from "./configuration.js";

const PROGRAMS = ["docbuild", "docbuild-nrd"];
const PUBLIC_TYPES = ["index", "result", "config/options", "diagnostics/diagnostic"];

rmSync("dist", { recursive: true, force: true });

/** markdown-it ships its class fields as calls of a generic helper, which takes a sixth of the time of parsing. */
const plainClassFields: Plugin = {
  name: "plain-class-fields",
  setup({ onLoad }) {
    onLoad({ filter: /markdown-it\.mjs$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(
        /_defineProperty\(\s*this,\s*(?:\/\*\*[\s\S]*?\*\/\s*)?"(\w+)",/g,
        "(this.$1 =",
      ),
    }));
  },
};

const FOR_NODE = {
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20.19",
  mainFields: ["module", "main"],
  metafile: true,
  logLevel: "warning",
} satisfies BuildOptions;

// A bundle starts several times faster than the hundreds of files in it.
const programs = await build({
  ...FOR_NODE,
  entryPoints: {
    ...Object.fromEntries(PROGRAMS.map((name) => [name, `src/cli/${name}.ts`])),
    index: "src/index.ts",
    worker: "src/site/entries/worker.ts",
  },
  splitting: true,
  format: "esm",
  minifyWhitespace: true,
  lineLimit: 200,
  plugins: [plainClassFields],
  // commander is CommonJS.
  banner: {
    js: 'import { createRequire as makeRequire } from "node:module"; const require = makeRequire(import.meta.url);',
  },
});
const libraries = await build({
  ...FOR_NODE,
  entryPoints: { ...ON_DEMAND, ...grammars() },
  format: "cjs",
  minify: true,
  outExtension: { ".js": ".cjs" },
});
for (const name of PROGRAMS) chmodSync(`dist/${name}.js`, 0o755);

await build({
  entryPoints: [
    { in: "theme/scripts/main.ts", out: "docbuild" },
    { in: "theme/scripts/forward.ts", out: "docbuild-forward" },
    { in: "theme/scripts/scheme.ts", out: "docbuild-scheme" },
    { in: "theme/scripts/search/dialog.ts", out: "docbuild-search" },
    { in: "theme/scripts/preview.ts", out: "preview" },
    { in: "theme/styles/index.css", out: "docbuild" },
  ],
  outdir: "dist/theme",
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  loader: { ".svg": "dataurl" },
  logLevel: "warning",
});
copyFileSync("theme/icons/book.svg", "dist/theme/docbuild-icon.svg");

writeTypes();
writeFileSync("dist/schema.json", `${JSON.stringify(configurationSchema(), null, 2)}\n`);
writeFileSync("manual/configuration.json", `${JSON.stringify(configurationOptions(), null, 2)}\n`);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices({ ...programs.metafile.inputs, ...libraries.metafile.inputs }));

function grammars(): Record<string, string> {
  const names = readdirSync("node_modules/refractor/lang").flatMap((file) => /^(.+)\.js$/.exec(file)?.[1] ?? []);
  return Object.fromEntries(names.map((name) => [`grammars/${name}`, `refractor/${name}`]));
}

function writeTypes(): void {
  const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  const flags = [
    "--noEmit",
    "false",
    "--noCheck",
    "--declaration",
    "--emitDeclarationOnly",
    "--rootDir",
    ".",
    "--outDir",
    "dist/all-types",
  ];
  execFileSync(process.execPath, [compiler, "-p", ".", ...flags], { stdio: "inherit" });
  for (const name of PUBLIC_TYPES) {
    mkdirSync(dirname(`dist/types/${name}`), { recursive: true });
    copyFileSync(`dist/all-types/src/${name}.d.ts`, `dist/types/${name}.d.ts`);
  }
  rmSync("dist/all-types", { recursive: true });
}

function notices(inputs: Metafile["inputs"]): string {
  const folders = new Set(
    Object.keys(inputs).flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []),
  );
  const sections = [...folders].sort().map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : ""}\n`;
  });
  return `The programs in this folder contain these libraries.\n\n${sections.join(`\n${"-".repeat(80)}\n\n`)}`;
}
