import { expect, test } from "vitest";
import { book, fence, include, optionsJson, Workspace } from "../support/workspace.js";

const withOptions = (options, text = "") => ({
  ...book({ "a.md": `# A {#a}\n\n${text}` }, include("options", "source: o.json")),
  "o.json": optionsJson(options),
});

test("search and diff take the root of a site with releases, and an alias", async () => {
  const workspace = new Workspace(withOptions({ "pond.settings.depth": { type: "signed integer" } }));
  await workspace.build({ release: "1.0", alias: "old" });
  workspace.write(withOptions({ "pond.settings": { type: "JSON value" } }));
  await workspace.build({ release: "1.1" });
  expect((await workspace.call("search site/old depth")).stdout).toMatch(/^pond.settings.depth\n/);
  expect((await workspace.call("search site settings")).stdout).toMatch(/^pond.settings\n/);
  expect((await workspace.call("diff site/old site")).stdout).toContain(
    "pond.settings.depth (a guess: now pond.settings)",
  );
});

test("the modules of a system in a flake are tested", async () => {
  const code = fence("nix", "{ outputs = _: { a = lib.nixosSystem { modules = [ x { pond.depht = 1; } ]; }; }; }");
  const workspace = new Workspace(withOptions({ "pond.depth": { type: "signed integer" } }, code));
  expect((await workspace.call("test")).stderr).toContain("did you mean pond.depth?");
});

test("init writes nothing into an mdBook that lies in no flake", async () => {
  const workspace = new Workspace({ "docs/book.toml": "" });
  expect(await workspace.call("init docs")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("docs is an mdBook"),
  });
});

test("a folder of modules is pointed to its file", async () => {
  expect((await new Workspace({ "m/default.nix": "{ }" }).call("check m")).stderr).toContain("name m/default.nix");
});
