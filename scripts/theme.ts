// Bundles the browser's scripts and styles. A feature's own lie in its folder theme/: each docbuild-* there becomes a file
// of that name, and site.ts and site.css join those of every page.
import { copyFileSync, existsSync, readdirSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { iconsPlugin } from "./icons.js";

const featureFiles = readdirSync("src/features")
  .map((feature) => resolve("src/features", feature, "theme"))
  .filter(existsSync)
  .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)));

const called = (name: string): string[] => featureFiles.filter((file) => parse(file).base === name);

const featuresPlugin: Plugin = {
  name: "features",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^docbuild:(features\.css|site\.js)$/ }, ({ path }) => ({ path, namespace: "features" }));
    onLoad({ filter: /./, namespace: "features" }, ({ path }) => {
      const isStyle = path.endsWith(".css");
      const files = isStyle ? called("site.css") : [resolve("theme/scripts/main.ts"), ...called("site.ts")];
      const contents = files.map((file) => `${isStyle ? "@" : ""}import ${JSON.stringify(file)};`).join("\n");
      return { contents, loader: isStyle ? "css" : "js", resolveDir: resolve(".") };
    });
  },
};

export async function bundleTheme(): Promise<void> {
  await build({
    entryPoints: [
      { in: "docbuild:site.js", out: "docbuild" },
      { in: "theme/styles/index.css", out: "docbuild" },
      ...["base", "forward", "scheme"].map((name) => ({ in: `theme/scripts/${name}.ts`, out: `docbuild-${name}` })),
      ...featureFiles
        .map((file) => ({ in: file, out: parse(file).name }))
        .filter(({ out }) => out.startsWith("docbuild-")),
    ],
    outdir: "dist/theme",
    bundle: true,
    minify: true,
    format: "iife",
    target: "es2022",
    plugins: [iconsPlugin, featuresPlugin],
    logLevel: "warning",
  });
  copyFileSync("theme/icons/book.svg", "dist/theme/docbuild-icon.svg");
}
