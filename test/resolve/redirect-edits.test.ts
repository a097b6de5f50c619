import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Entries } from "../../src/features/redirect-edits/entries.js";
import { book, include, optionsJson, SEEDED, Workspace } from "../support/workspace.js";

const current = (...ids) => Object.fromEntries(ids.map((id) => [id, [`index.html#${id}`]]));

describe("a command that could not do its job fails, whatever the settings forgive", () => {
  const ignore = ["missing-file", "invalid-json", "invalid-inventory", "redirect-invalid"];
  test.each([
    ["check", {}, "nothing to check"],
    ["check", { "redirects.json": "{" }, "redirects.json could not be read"],
    ["check --against old.json", { "old.json": "[]" }, "old.json could not be read"],
    ["sync", { "redirects.json": { b: 1 } }, "nothing was recorded"],
  ])("%s with %j", (command, files, message) => {
    const workspace = new Workspace({ "manual.md": "# B {#b}", "docbuild.json": { lenient: true, ignore }, ...files });
    expect(workspace.run(`redirects ${command}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(message),
    });
  });
});

test("the id that stands in for a duplicate needs no entry", async () => {
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}\n## Again {#a}\n\n[x]{#a}" }),
    "redirects.json": current("a", "book"),
  });
  expect((await workspace.check()).faults).toEqual(["a.md:2:1 duplicate-id", "a.md:4:1 duplicate-id"]);
});

test("an option hands its links on in one command, and an id that was mistyped does not", async () => {
  const options = include("options", "source: o.json", "id-prefix: my-");
  const workspace = new Workspace({
    "manual.md": `# B {#book}\n\n${include("appendix html:into-file=//all.html", "a.md")}`,
    "a.md": `# A {#a}\n\n${options}`,
    "o.json": optionsJson({ renamed: {}, heir: {} }),
    "redirects.json": { a: ["all.html#a"], ...current("book") },
  });
  expect(workspace.run("redirects rename-identifier my-old my-renamed").status).toBe(0);
  expect(workspace.run("redirects remove-and-redirect my-gone my-heir").status).toBe(0);
  expect(workspace.run("redirects rename-identifier bok my-heir").stderr).toContain('did you mean "book"?');
  expect(workspace.json("redirects.json")).toEqual({
    a: ["all.html#a"],
    ...current("book"),
    "my-renamed": ["all.html#my-renamed", "all.html#my-old"],
    "my-heir": ["all.html#my-heir", "all.html#my-gone"],
  });
  expect((await workspace.check()).faults).toEqual([]);
});

test("new entries that are placed together stand where each would have been put in its turn", () => {
  const entryOf = (id) => ({ id, addresses: [], lead: "" });
  const property = fc.property(fc.uniqueArray(fc.string({ maxLength: 2 })), fc.nat(6), (ids, count) => {
    const wanted = ids.slice(0, count);
    const entries = new Entries(wanted.map(entryOf));
    for (const id of ids.slice(count)) {
      const index = wanted.findIndex((other) => other >= id);
      wanted.splice(index < 0 ? wanted.length : index, 0, id);
      entries.add(entryOf(id));
    }
    expect(entries.all().map(({ id }) => id)).toEqual(wanted);
  });
  fc.assert(property, SEEDED);
});

test("a heading without an id hands its links on in one command", async () => {
  const workspace = new Workspace({ "README.md": "# Pond\n\n## Roadmap", "redirects.json": {} });
  await workspace.build();
  workspace.write({ "README.md": "# Pond\n\n## Plans" });
  expect((await workspace.call("redirects check --against site --strict")).stderr).toContain("roadmap");
  expect(await workspace.call("redirects remove-and-redirect roadmap plans")).toMatchObject({ status: 0 });
  expect(workspace.json("redirects.json")).toEqual({ plans: ["index.html#plans", "index.html#roadmap"] });
  expect(await workspace.call("redirects check --against site --strict")).toMatchObject({ status: 0 });
});

test("a check against a site of releases misses neither its changes page nor what that lists as removed", async () => {
  const workspace = new Workspace({ "src/README.md": `# Pond\n\n## Fish\n\n${include("options", "source: o.json")}` });
  for (const [release, options] of Object.entries({ v1: { a: {}, b: {} }, v2: { a: {} } })) {
    workspace.write({ "src/o.json": optionsJson(options) });
    await workspace.build({ release }, "src");
  }
  expect(await workspace.call("redirects check src --against site --strict")).toMatchObject({ status: 0 });
  workspace.write({ "src/README.md": workspace.read("src/README.md").replace("## Fish", "") });
  expect((await workspace.call("redirects check src --against site")).stderr).toMatch(/1 generated id.*: fish\n/);
});
