import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "../../src/index.js";
import { include, startPreview, until, Workspace } from "../support/workspace.js";

const documenting = (name) => `{ lib }: {\n  /** About ${name}. */\n  ${name} = x: x;\n}`;
const manual = (...keys) => `# Book {#book}\n\n${include("functions", "source: lib", "prefix: lib", ...keys)}`;

async function read(files, ...keys) {
  const workspace = new Workspace({ "manual.md": manual(...keys), ...files });
  const { faults } = await workspace.check();
  const { functions, outline } = (await load(workspace.folder)).manual;
  return { faults, functions, names: functions.map(({ name }) => name), ids: outline.children.map(({ id }) => id) };
}

test("each file with a doc comment is a section, named after its path", async () => {
  const { faults, names, ids } = await read({
    "lib/strings.nix": documenting("trim"),
    "lib/net/ip.nix": documenting("parse"),
    "lib/two words.nix": documenting("odd"),
    "lib/table.nix": "{ a = 1; }",
    "lib/tests/all.nix": documenting("check"),
    "lib/tests.nix": documenting("check"),
    "lib/.old/strings.nix": documenting("trim"),
    "lib/README.md": "No Nix.",
  });
  expect(faults).toEqual([]);
  expect(names).toEqual(["lib.net.ip.parse", "lib.strings.trim", 'lib."two words".odd']);
  expect(ids.slice(0, 2)).toEqual(["sec-functions-library-net.ip", "sec-functions-library-strings"]);
  expect(ids[2]).not.toMatch(/[\s"]/);
});

test("default.nix names files, merges them, gives aliases, and keeps a subfolder's internals", async () => {
  const { faults, names, ids, functions } = await read({
    "lib/default.nix": `{ lib }: let more = import ./more.nix { inherit lib; }; in more // rec {
      /** Its own. */
      version = 1;
      points = fixedPoints;
      fixedPoints = import ./fixed-points.nix { inherit lib; };
      testing = call ./tests.nix;
      outside = import ../outside.nix;
      again = import ./.;
      inherit (fixedPoints) fix;
    }`,
    "lib/fixed-points.nix": documenting("fix"),
    "lib/more.nix": documenting("merged"),
    "lib/tests.nix": documenting("run"),
    "lib/path/default.nix": "let own = import ./internal.nix; in { /** Joins. */ join = 1; sub = import ./s.nix; }",
    "lib/path/internal.nix": documenting("secret"),
    "lib/path/s.nix": documenting("split"),
    "outside.nix": documenting("no"),
  });
  expect(faults).toEqual([]);
  expect(names.join(" ")).toBe(
    "lib.version lib.merged lib.fixedPoints.fix lib.path.join lib.path.sub.split lib.testing.run",
  );
  expect(ids.slice(0, 3)).toEqual(["lib", "more", "fixedPoints"].map((name) => `sec-functions-library-${name}`));
  expect(functions[2]).toMatchObject({ id: "function-library-lib.fixedPoints.fix", aliases: ["lib.fix"] });
});

test("a file that does not parse costs only itself", async () => {
  const { faults, names } = await read({ "lib/default.nix": "{\n  a = ;\n}", "lib/b.nix": documenting("b") });
  expect(faults).toEqual(["lib/default.nix:2:7 invalid-nix"]);
  expect(names).toEqual(["lib.b.b"]);
});

test("exclude leaves out files and folders, and what cannot apply is reported", async () => {
  const files = { "lib/a.nix": documenting("a"), "lib/b.nix": documenting("b"), "lib/old/c.nix": documenting("c") };
  const { faults, names } = await read(files, "exclude: b.nix old/ gone.nix", "title: All");
  expect(names).toEqual(["lib.a.a"]);
  expect(faults.sort()).toEqual(["manual.md:6:1 missing-file", "manual.md:7:1 invalid-include"]);
  expect((await read({ "lib/a.nix": "{ }" })).faults).toEqual(["manual.md:4:1 empty-include"]);
});

test("--confine holds for a folder's links, and a loop of links ends", async () => {
  const workspace = new Workspace({
    "in/manual.md": manual(),
    "in/lib/a.nix": documenting("a"),
    "private.nix": documenting("private"),
  });
  symlinkSync("../../private.nix", workspace.path("in/lib/b.nix"));
  symlinkSync(".", workspace.path("in/lib/loop"));
  const { faults } = await workspace.build({ confine: workspace.path("in"), lenient: true }, "in");
  expect(faults).toEqual(["in/lib/b.nix outside-confinement"]);
  expect(workspace.html()).toContain("About a.");
  expect(workspace.html()).not.toContain("About private.");
});

test("the preview notices a new file", async () => {
  const workspace = new Workspace({ "manual.md": manual(), "lib/net/a.nix": documenting("a") });
  const { url } = await startPreview(workspace);
  workspace.write({ "lib/net/b.nix": documenting("b") });
  await until(async () => (await (await fetch(url)).text()).includes("lib.net.b"));
});

const INNER = "{ lib }: {\n  /** Makes a noise. */\n  quack = word: word;\n  /** Private. */\n  breathe = x: x;\n}";
const DIG = "{ lib }:\n/** Digs. */\ndepth: { inherit depth; }";

test.each([
  "{ inherit (import ./inner.nix { inherit lib; }) quack; }",
  "{ quack = (import ./inner.nix { inherit lib; }).quack; }",
  "let inner = callPackage ./inner.nix { }; in { inherit (inner) quack; }",
  "let inherit (import ./inner.nix { inherit lib; }) quack; in { inherit quack; }",
])("%s gives the name that callers use, and the former ids lead to it", async (body) => {
  const files = { "lib/default.nix": `{ lib }: ${body}`, "lib/inner.nix": INNER };
  const { faults, names } = await read(files);
  expect([faults, names]).toEqual([[], ["lib.quack"]]);

  const workspace = new Workspace({ "manual.md": manual(), "lib/inner.nix": INNER.replace("/** Private. */", "") });
  workspace.shell("docbuild . -o former");
  expect(workspace.read("former/anchors.json")).toContain("function-library-lib.inner.quack");
  workspace.write(files);
  expect(workspace.shell("docbuild . -o site --against former --strict").status).toBe(0);
  expect(workspace.shell("cat site/*.html").stdout).toContain("lib/inner.nix:3");
});

test("a function of a file that has a name of its own is listed once", async () => {
  const { functions } = await read({
    "lib/default.nix": "{ duck = import ./inner.nix { }; noise = (import ./inner.nix { }).quack; }",
    "lib/inner.nix": INNER,
  });
  expect(functions.map(({ name, aliases }) => [name, ...aliases])).toEqual([
    ["lib.duck.quack", "lib.noise"],
    ["lib.duck.breathe"],
  ]);
});

test("a file that is one function is listed under the name that imports it, or else by its path", async () => {
  const { faults, names } = await read({
    "lib/default.nix": `{ lib }: {
      excavate = import ./dig.nix { inherit lib; };
      fill = lib.callPackage ./fill { };
      drain = import ./drain.nix;
      table = import ./table.nix { inherit lib; };
      licensed = import ./licensed.nix;
      circle = (import ./circle.nix).circle;
    }`,
    "lib/dig.nix": DIG,
    "lib/fill/default.nix": "{ lib }: let /** Fills. */ fill = pond: pond; in fill",
    "lib/drain.nix": "/** Drains. */ { pond }: pond",
    "lib/table.nix": "/** No function. */ { lib }: { a = 1; }",
    "lib/licensed.nix": "/* Copyright 2026 */ x: x",
    "lib/circle.nix": "{ inherit (import ./.) circle; }",
    "lib/loose.nix": DIG,
    "lib/helpers.nix": "/** No function either. */ { lib }: { a = 1; }",
  });
  expect([faults, names]).toEqual([[], ["lib.excavate", "lib.fill", "lib.drain", "lib.loose"]]);
});

test("a file as the source follows its imports too, and a block for an imported file repeats nothing", async () => {
  const block = (file, prefix, id) => include("functions", `source: ${file}.nix`, `prefix: ${prefix}`, `id: ${id}`);
  const { faults, names } = await read({
    "manual.md": `# A {#a}\n\n${block("top", "lib", "b")}\n${block("inner", "lib", "c")}\n${block("dig", "lib.own", "d")}`,
    "top.nix": "{ inherit (import ./inner.nix { }) quack; dig = import ./dig.nix { }; }",
    "inner.nix": INNER,
    "dig.nix": DIG,
  });
  expect([faults, names]).toEqual([[], ["lib.quack", "lib.dig", "lib.breathe", "lib.own"]]);
});

test("a name for another set's function is no alias of the library's own of that name", async () => {
  const { functions } = await read({
    "lib/default.nix": `{ pkgs, self }: rec {
      /** Its own. */
      trim = x: x;
      strings = import ./strings.nix;
      cut = self.trim;
      strip = strings.trim;
      raw = builtins.trim;
      theirs = pkgs.trim;
    }`,
    "lib/strings.nix": documenting("trim"),
  });
  expect(functions.map(({ name, aliases }) => [name, aliases])).toEqual([
    ["lib.trim", ["lib.cut"]],
    ["lib.strings.trim", ["lib.strip"]],
  ]);
});

test("in the older style, a fence holds no label, and may enclose an example", async () => {
  const comment = "Older.\n\n```yaml\nType: simple\n```\n\nExample:\n  ```nix\n  old 1\n  ```\n  Gives one.";
  const workspace = new Workspace({ "manual.md": manual(), "lib/a.nix": `{ /*\n${comment}\n*/ old = x: x; }` });
  expect((await workspace.build()).faults).toEqual([]);
  const listings = workspace.html().match(/<pre.*?<\/pre>/gs);
  expect(listings.map((html) => html.replace(/<[^>]*>/g, ""))).toEqual(["Type: simple", "old 1", "old = x: x;"]);
  expect(workspace.html()).toMatch(/id="function-library-example-lib.a.old".*<p>Gives one/s);
});

test("a file's function is found behind an ignored argument, and with a library's name among its own", async () => {
  const { names } = await read({
    "lib/dig.nix": "_:\n/** Digs. */\ndepth: depth",
    "lib/load.nix": "/** Loads. */\n{ lib }: { src, inputs ? { } }: lib.id src",
  });
  expect(names).toEqual(["lib.dig", "lib.load"]);
});
