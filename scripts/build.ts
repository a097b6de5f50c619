// Builds dist/: the bundled programs, the library with its types, the theme, the locales, the schema and the licences.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type { Metafile } from "esbuild";
import { ENGLISH } from "../src/core/model/words.js";
import { bundle } from "./bundle.js";
import { configurationSchema, optionsDeclaration, withSettingTables } from "./configuration.js";
import { bundleTheme } from "./theme.js";

rmSync("dist", { recursive: true, force: true });

mkdirSync("dist");
const inputs = await bundle();

await bundleTheme();
cpSync("nix/reader", "dist/nix", { recursive: true });
cpSync("locales", "dist/locales", { recursive: true });

writeFileSync("dist/schema.json", `${JSON.stringify(configurationSchema(), null, 2)}\n`);
writeFileSync("dist/words.json", `${JSON.stringify(ENGLISH, null, 2)}\n`);
writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices(inputs));

// The Nix package does without the library, since the compiler is another program on each platform.
if (!process.argv.includes("--programs-only")) {
  const compiler = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin/tsc");
  execFileSync(process.execPath, [compiler, "-p", "tsconfig.library.json"], { stdio: "inherit" });
  writeFileSync("dist/library/library/options.d.ts", optionsDeclaration());
  writeFileSync("manual/configuration.md", withSettingTables(readFileSync("manual/configuration.md", "utf8")));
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
