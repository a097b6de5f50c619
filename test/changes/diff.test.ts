import { brotliCompressSync } from "node:zlib";
import { expect, test } from "vitest";
import { book, include, manyOptions, optionsJson, Workspace } from "../support/workspace.js";

const code = (text) => ({ _type: "literalExpression", text });
const NONE = { breaking: [], added: [], removed: [], renamed: [], changed: [], guessedRenames: [] };
const jsonOf = async (workspace, sides) => JSON.parse((await workspace.call(`diff ${sides} --format json`)).stdout);
const under = (folder, files) => Object.fromEntries(Object.entries(files).map(([k, v]) => [`${folder}/${k}`, v]));

const OLD = {
  "pond.depth": { type: "signed integer", default: code("2") },
  "pond.dbHost": { type: "string" },
  "pond.fish": { type: "list of path", default: code("[ ./a ]") },
  "pond.name": { type: "string" },
};
const NEW = {
  "pond.depth": { type: "signed integer", default: code("3"), readOnly: true },
  "pond.db.host": { type: "string" },
  "pond.animals": { type: "list of absolute path", default: code("[\n  ./a\n]"), formerNames: ["pond.fish"] },
  "pond.name": { type: "null or string" },
  ...manyOptions("services.pump.o", 3),
};
const pond = new Workspace({ "old.json.br": brotliCompressSync(optionsJson(OLD)), "new.json": optionsJson(NEW) });

test("JSON has every name, and keeps guesses apart from facts", async () => {
  expect(await jsonOf(pond, "old.json.br new.json")).toEqual({
    options: {
      breaking: ["pond.dbHost", "pond.depth", "pond.fish"],
      added: ["pond.db.host", "services.pump.o0", "services.pump.o1", "services.pump.o2"],
      removed: ["pond.dbHost"],
      renamed: [{ from: "pond.fish", to: "pond.animals" }],
      changed: [
        { name: "pond.depth", field: "default", before: "2", after: "3" },
        { name: "pond.depth", field: "readOnly", before: false, after: true },
        { name: "pond.name", field: "type", before: "string", after: "null or string" },
      ],
      guessedRenames: [{ from: "pond.dbHost", to: "pond.db.host" }],
    },
    functions: NONE,
  });
});

test("text has what can break first, and a new module on one line", () => {
  const { stdout, status } = pond.run("diff old.json.br new.json --fail-on removed");
  expect(status).toBe(1);
  expect(stdout.split("\n\n").slice(0, -1)).toEqual([
    "Removed options (1)\n  pond.dbHost (a guess: now pond.db.host)",
    "Renamed options (1)\n  pond.fish → pond.animals",
    "Changed defaults (1)\n  pond.depth\n    - 2\n    + 3",
    "Now read-only (1)\n  pond.depth",
    "New modules (1, with 3 options)\n  services.pump (3 options)",
    "New options (1)\n  pond.db.host",
    "Types that take more (1)\n  pond.name\n    - string\n    + null or string",
  ]);
});

test("Markdown fits a comment, says that it is cut, and keeps text as text", async () => {
  const workspace = new Workspace({
    "a.json": optionsJson({ ...manyOptions(`a.${"long".repeat(20)}`, 1000), "a.b": { default: code("1") } }),
    "b.json": optionsJson({ "a.b": { default: code("`@all` <b>\x1b") } }),
  });
  const { stdout, status } = await workspace.call("diff a.json b.json --format markdown");
  expect(status).toBe(0);
  expect(stdout.length).toBeLessThan(60_000);
  expect(stdout).toContain("This report is cut");
  expect(stdout).toContain("- `a.b`: `1` → `` `@all` <b>\ufffd ``\n");
});

const manualOf = (home, functions) => ({
  ...book({
    "o.md": `# O {#o}\n\n${include("options", "source: a.json")}\n${include("options", "id-prefix: home-", "source: b.json")}`,
    "f.md": `# F {#f}\n\n${Object.entries(functions)
      .map(
        ([name, type]) => `## \`lib.${name}\` {#function-library-lib.${name}}\n\n### Type\n\n\`\`\`\n${type}\n\`\`\`\n`,
      )
      .join("\n")}`,
  }),
  "a.json": optionsJson({ x: { type: "string" }, y: { type: "string" } }),
  "b.json": optionsJson(home),
});

test("sources and sites give the same, with equal names in two lists and nixdoc's functions", async () => {
  const workspace = new Workspace({
    ...under("one", manualOf({ x: { type: "string" }, y: { type: "boolean" } }, { f: "a -> a", g: "Int" })),
    ...under("two", manualOf({ y: { type: "boolean" } }, { f: "a -> b", h: "Int" })),
  });
  await workspace.build({ output: "site" }, "one");
  const expected = {
    options: { ...NONE, breaking: ["x"], removed: ["x"] },
    functions: {
      ...NONE,
      breaking: ["lib.f", "lib.g"],
      added: ["lib.h"],
      removed: ["lib.g"],
      changed: [{ name: "lib.f", field: "type", before: "a -> a", after: "a -> b" }],
    },
  };
  expect(await jsonOf(workspace, "one two")).toEqual(expected);
  expect(await jsonOf(workspace, "site two")).toEqual(expected);
  expect((await workspace.call("diff site two")).stdout).toContain("  x (among the home options)\n");
  workspace.remove("site/reference.json");
  expect(await jsonOf(workspace, "site two")).toEqual({
    ...expected,
    functions: { ...expected.functions, breaking: ["lib.g"], changed: [] },
  });
});

test("redirects.json tells of a rename", async () => {
  const workspace = new Workspace({
    ...under("one", manualOf({}, { f: "f :: Int" })),
    ...under("two", manualOf({}, { g: "g :: Int" })),
    "two/redirects.json": {
      "function-library-lib.g": ["index.html#function-library-lib.g", "index.html#function-library-lib.f"],
    },
  });
  expect((await jsonOf(workspace, "one two")).functions).toEqual({
    ...NONE,
    breaking: ["lib.f"],
    renamed: [{ from: "lib.f", to: "lib.g" }],
  });
});

test("what cannot be compared is refused, with what to do", async () => {
  const workspace = new Workspace({ "o.json": optionsJson(OLD) });
  await workspace.build({ output: "all/1.0" }, "o.json");
  workspace.write({ "all/1.0/reference.json": { version: 2 } });
  expect(await workspace.call("diff all/1.0 o.json")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("from a later docbuild"),
  });
  workspace.write({ "all/1.0/reference.json": { version: 1, options: 3 } });
  expect((await workspace.call("diff all/1.0 o.json")).stderr).toContain("this file is damaged");
});

test("a function that only gains or loses its comment has not changed, in a source or a site", async () => {
  const manual = `# F {#f}\n\n${include("functions", "source: lib.nix", "prefix: lib")}`;
  const workspace = new Workspace({
    "old/manual.md": manual,
    "old/lib.nix": "{ /** A. */ loses = x: x; gains = x: x; /** B. */ gone = x: x; }",
    "new/manual.md": manual,
    "new/lib.nix": "{ loses = x: x; /** C. */ gains = x: x; /** D. */ fresh = x: x; }",
  });
  await workspace.build({}, "old");
  for (const before of ["old", "site"])
    expect((await jsonOf(workspace, `${before} new`)).functions).toMatchObject({
      added: ["lib.fresh"],
      removed: ["lib.gone"],
    });
});
