import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { SETTINGS } from "../src/config/catalogue.js";
import { TOPICS } from "../src/config/topics.js";
import { CODES } from "../src/diagnostics/codes.js";

const read = (file) => readFileSync(file, "utf8");
const importsOf = (code) => Array.from(code.matchAll(/(?:^import [^;]*?|import\()"([^"]+)"/gm), ([, name]) => name);

test("imports point one way, in the order that the manual gives", () => {
  const order = Array.from(read("manual/architecture.md").matchAll(/^\| `([\w.]+)` \|/gm), ([, part]) => part);
  const partOf = (file) => file.split("/")[0].replace(/\.js$/, ".ts");
  const files = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts"));
  const backwards = files.flatMap((file) =>
    importsOf(read(join("src", file)))
      .filter((name) => name.startsWith("."))
      .map((name) => join(dirname(file), name))
      .filter((target) => order.indexOf(partOf(target)) > order.indexOf(partOf(file)))
      .map((target) => `${file} imports ${target}`),
  );
  expect([...new Set(files.map(partOf))].sort()).toEqual(order.toSorted());
  expect(backwards).toEqual([]);
});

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
  expect(Object.fromEntries(listed)).toEqual(CODES);
});

test("every setting has one topic", () => {
  expect(Object.values(TOPICS).flat().sort()).toEqual(SETTINGS.map(([key]) => key).sort());
});

test("the schema has every setting", () => {
  expect(Object.keys(JSON.parse(read("dist/schema.json")).properties)).toEqual([
    "$schema",
    ...SETTINGS.map(([key]) => key),
  ]);
});
