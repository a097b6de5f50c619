import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const read = (file) => readFileSync(file, "utf8");
const FILES = ["src", "theme"].flatMap((top) =>
  readdirSync(top, { recursive: true })
    .filter((file) => file.endsWith(".ts"))
    .map((file) => join(top, file)),
);

/** Also those of types, and those that are loaded on first use. */
const IMPORTS = new Map(
  FILES.map((file) => [
    file,
    Array.from(read(file).matchAll(/(?:from |import\(?\s*)"(\.[^"]*)\.js"/g), ([, name]) =>
      join(dirname(file), `${name}.ts`),
    ),
  ]),
);
const EDGES = [...IMPORTS].flatMap(([file, targets]) => targets.map((target) => ({ file, target })));

const featureOf = (file) => /^src\/features\/([^/]+)\//.exec(file)?.[1];
const isLibrary = (file) => /^src\/(core|nix|writers)\//.test(file);

test("the core and the libraries import nothing from features, the pipeline or the command line", () => {
  expect(EDGES.filter(({ file }) => isLibrary(file)).length).toBeGreaterThan(500);
  expect(EDGES.filter(({ file, target }) => isLibrary(file) && !isLibrary(target))).toEqual([]);
  expect(EDGES.filter(({ file, target }) => file.startsWith("src/core/") && target.startsWith("src/writers/"))).toEqual(
    [],
  );
});

test("a feature is reached only through its index.ts, which says what the folder is for", () => {
  const crossing = EDGES.filter(({ file, target }) => featureOf(target) && featureOf(target) !== featureOf(file));
  expect(crossing.filter(({ target }) => target !== `src/features/${featureOf(target)}/index.ts`)).toEqual([]);
  const features = readdirSync("src/features");
  expect(new Set(crossing.map(({ target }) => featureOf(target)))).toEqual(new Set(features));
  for (const name of features) expect(read(`src/features/${name}/index.ts`), name).toMatch(/^\/\/ .{20}/);
});

test("no files import each other in a circle", () => {
  const cleared = new Set();
  const visit = (file, way) => {
    if (cleared.has(file)) return;
    expect(way, `a circle through ${file}`).not.toContain(file);
    for (const target of IMPORTS.get(file)) visit(target, [...way, file]);
    cleared.add(file);
  };
  for (const file of FILES) visit(file, []);
  expect(cleared.size).toBe(FILES.length);
});

test("the core names no other tool's format, and no release's snapshot", () => {
  const naming = FILES.filter(
    (file) => file.startsWith("src/core/") && /mdbook|\bndg|epub\b|docbook|snapshot/i.test(read(file)),
  );
  expect(naming).toEqual([]);
});

test("the manual has a row for each folder", () => {
  const listed = Array.from(read("manual/architecture.md").matchAll(/^\| `([\w/-]+)\/` \|/gm), ([, folder]) => folder);
  const inside = (top) =>
    readdirSync(join("src", top), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(top, name));
  expect(listed.sort()).toEqual(
    [...inside(""), ...inside("core"), ...inside("features")].filter((name) => !/^(core|features)$/.test(name)).sort(),
  );
});

test("only the loader and the preview know of the cache", () => {
  const loaders = /^src\/(core\/(host|book)|features\/(modules|functions|mdbook|mkdocs|plugins|preview))\//;
  const usesCache = (file) => /\.cache\b|[{,] cache[ ,]|host\/cache\.js/.test(read(file));
  expect(FILES.filter(usesCache).length).toBeGreaterThan(5);
  expect(FILES.filter((file) => usesCache(file) && !loaders.test(file))).toEqual([]);
});
