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
