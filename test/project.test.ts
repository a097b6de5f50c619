import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { SEVERITIES } from "../src/core/diagnostics/codes.js";
import { catalogueOf } from "../src/feature.js";
import { FEATURES } from "../src/features.js";

const read = (file) => readFileSync(file, "utf8");
const importsOf = (code) => Array.from(code.matchAll(/(?:^import [^;]*?|import\()"([^"]+)"/gm), ([, name]) => name);

test("the package declares just the libraries that its own library imports", () => {
  const imported = readdirSync("dist/library", { recursive: true })
    .filter((file) => file.endsWith(".js"))
    .flatMap((file) => importsOf(read(join("dist/library", file))))
    .filter((name) => !/^(\.|node:)/.test(name))
    .map((name) => /^(@[^/]+\/)?[^/]+/.exec(name)[0]);
  expect([...new Set(imported)].sort()).toEqual(Object.keys(JSON.parse(read("package.json")).dependencies));
});

test("the manual lists every diagnostic code, under its severity", () => {
  const [, ...parts] = read("manual/diagnostics.md").split(/^## /m);
  const listed = ["error", "warning", "fatal"].flatMap((level, index) =>
    (
      parts[index]
        .match(/^\| `[^|]*/gm)
        .join("")
        .match(/[a-z-]+/g) ?? []
    ).map((code) => [code, level]),
  );
  const actual = Array.from(SEVERITIES, ([code, severity]) => [code, severity === "cause" ? "error" : severity]);
  expect(Object.fromEntries(listed)).toEqual(Object.fromEntries(actual));
});

test("the schema has every setting", () => {
  expect(Object.keys(JSON.parse(read("dist/schema.json")).properties)).toEqual([
    "$schema",
    ...Object.keys(catalogueOf(FEATURES)),
    "jobs",
  ]);
});
