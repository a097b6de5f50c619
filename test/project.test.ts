import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { SETTINGS } from "../src/config/catalogue.js";
import { CODES } from "../src/diagnostics/codes.js";
import * as library from "../src/index.js";

const read = (file) => readFileSync(file, "utf8");

test("imports point one way, in the order that the manual gives", () => {
  const order = Array.from(read("manual/architecture.md").matchAll(/^\| `(\w+)` \|/gm), ([, folder]) => folder);
  const files = readdirSync("src", { recursive: true }).filter((file) => file.endsWith(".ts") && file.includes("/"));
  const backwards = files.flatMap((file) =>
    Array.from(read(join("src", file)).matchAll(/(?:from |import\()"(\.[^"]+)"/g), ([, path]) =>
      join(dirname(file), path),
    )
      .filter((target) => order.indexOf(target.split("/")[0]) > order.indexOf(file.split("/")[0]))
      .map((target) => `${file} imports ${target}`),
  );
  expect([...new Set(files.map((file) => file.split("/")[0]))].sort()).toEqual(order.toSorted());
  expect(backwards).toEqual([]);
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

test("the schema has every setting, and the library exports only build and check", () => {
  expect(Object.keys(JSON.parse(read("dist/schema.json")).properties)).toEqual([
    "$schema",
    ...SETTINGS.map(([key]) => key),
  ]);
  expect(Object.keys(library)).toEqual(["build", "check"]);
});
