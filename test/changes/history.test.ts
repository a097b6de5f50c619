import { expect, test } from "vitest";
import { STAND_IN } from "../nix/support.js";
import { book, include, manyOptions, optionsJson, Workspace } from "../support/workspace.js";

const withDefault = (text) => ({ type: "string", default: { _type: "literalExpression", text } });
const OPTIONS = { "o.md": `# Options {#ch-options}\n\n${include("options", "source: o.json")}` };

/** Builds each against the one before. */
async function releases(versions, chapters = {}) {
  const workspace = new Workspace(
    Object.fromEntries(Object.entries(book({ ...OPTIONS, ...chapters })).map(([name, text]) => [`src/${name}`, text])),
  );
  for (const [release, options] of Object.entries(versions)) {
    workspace.write({ "src/o.json": optionsJson(options) });
    const { faults } = await workspace.build({ release, strict: true }, "src");
    expect(faults).toEqual([]);
  }
  return workspace;
}

const entryOf = (html, id) => new RegExp(`<dt id="${id}">.*?<dl class="fields">`, "s").exec(html)[0];
const routesIn = (workspace, site) => workspace.read(`${site}/assets/data/ids-0.js`);

test("marks, removals and renames are carried on through later releases", async () => {
  const later = { "a.depth": withDefault("3"), "a.width": withDefault("1") };
  const workspace = await releases({
    "1.0": { "a.depth": withDefault("2"), "a.heater": withDefault("x"), "a.fish": withDefault("y") },
    1.1: { ...later, "a.animals": { ...withDefault("y"), formerNames: ["a.fish"] } },
    1.2: { ...later, "a.animals": withDefault("y") },
    1.3: { ...later, "a.heater": withDefault("x") },
  });
  expect(workspace.has("site/1.0/changes.html")).toBe(false);
  const changes = workspace.read("site/1.1/changes.html");
  expect(changes).toMatch(
    /Removed options.*a\.heater.*Renamed options.*a\.fish.*<del>2<\/del> <ins>3<\/ins>.*a\.width/s,
  );
  expect(workspace.read("site/1.1/assets/data/nav-split.js")).toContain('"What changed in 1.1","changes.html"');

  const html = workspace.html("site/1.2");
  expect(html).toContain("The options and functions are the same as in 1.1.");
  expect(entryOf(html, "opt-a.width")).toContain("New in 1.1");
  expect(entryOf(html, "opt-a.depth")).toContain("Default changed in 1.1");
  expect(entryOf(html, "opt-a.animals")).not.toContain("New in");
  expect(html).toMatch(/<li id="opt-a.heater">.*Removed in 1\.1.*href="\.\.\/1\.0\/index\.html#opt-a\.heater"/);
  expect(routesIn(workspace, "site/1.2")).toContain(
    '["opt-a.heater","changes.html","changes-removed.html","opt-a.heater",1]',
  );
  expect(routesIn(workspace, "site/1.2")).toMatch(/\["opt-a.fish","index.html","[\w.-]+","opt-a.animals"\]/);

  expect(entryOf(workspace.html("site/1.3"), "opt-a.heater")).toContain("New in 1.3");
  expect(routesIn(workspace, "site/1.3")).toContain(
    '["opt-a.fish","index.html","changes-removed.html","opt-a.animals"]',
  );
});

test("the author's page keeps its name", async () => {
  const options = { a: withDefault("1") };
  const workspace = await releases({ v1: options, v2: options }, { "c.md": "# Mine {#changes}\n" });
  expect(workspace.read("site/v2/changes.html")).toContain("<title>Mine");
  expect(workspace.read("site/v2/release-changes.html")).toContain("<title>What changed in v2");
});

test("thousands of removed options keep pages small, and stay out of the search's names", async () => {
  const kept = { "a.kept": withDefault("1") };
  const workspace = await releases({ v1: { ...kept, ...manyOptions(`a.${"gone".repeat(12)}`, 2000) }, v2: kept });
  expect(Math.max(...Object.values(workspace.pages("site/v2")).map(({ length }) => length))).toBeLessThan(500_000);
  const names = Object.entries(workspace.snapshot("site/v2")).find(([file]) => /data\/.*names/.test(file))[1];
  expect(names).not.toContain("gonegone");
});

test("without a release, the page is there only when it is asked for, and links to no other folder", async () => {
  const workspace = new Workspace({ "a.json": optionsJson({ x: {}, y: {} }), "b.json": optionsJson({ x: {}, z: {} }) });
  await workspace.build({ output: "old" }, "a.json");
  const against = workspace.path("old");
  expect((await workspace.build({ against }, "b.json")).faults).toEqual(["old lost-generated-address"]);
  expect(workspace.has("site/changes.html")).toBe(false);
  expect((await workspace.build({ against, changes: true }, "b.json")).faults).toEqual([]);
  expect(workspace.html()).toContain('<li id="opt-y"><code>y</code> <small>Removed</small></li>');
});

test("a name that two lists have is told apart by their titles", async () => {
  const chapter = (title, key) =>
    `# ${title} {#ch-${key}}\n\n${include("options", "source: o.json", `id-prefix: ${key}-`)}`;
  const workspace = await releases(
    { 1: { "a.b": {} }, 2: { "a.b": {}, "a.c": {} } },
    { "h.md": chapter("For the home", "home") },
  );
  expect(workspace.read("site/2/changes.html").match(/(?<=<small>)\(.*?\)/g)).toEqual(["(Options)", "(For the home)"]);
});

test("a book without options and functions has no page of their changes", async () => {
  const workspace = await releases({ 1: {}, 2: {} });
  expect(Object.keys(workspace.pages("site/2"))).toEqual(["404.html", "ch-options.html", "index.html"]);
});

const OLD = { "a.depth": withDefault("2"), "a.heater": {}, "a.fish": withDefault("y"), "a.same": {} };
const NEW = {
  "a.depth": withDefault("3"),
  "a.width": {},
  "a.animals": { ...withDefault("z"), formerNames: ["a.fish"] },
  "a.same": {},
};

test.each([
  ["the only one before it", { "1.0": OLD, 1.1: NEW }],
  ["the last of those before it", { 0.9: { "a.ancient": {} }, "1.0": OLD, 1.1: NEW }],
])("a release is built again to the same bytes, also after %s is removed", async (_, versions) => {
  const workspace = await releases(versions);
  const before = workspace.snapshot("site/1.1");
  expect(before["changes.html"]).toContain("<del>2</del> <ins>3</ins>");
  for (const isRemoved of [false, true]) {
    if (isRemoved) expect((await workspace.call("releases site remove 1.0")).status).toBe(0);
    expect((await workspace.build({ release: "1.1" }, "src")).faults).toEqual([]);
    expect(workspace.snapshot("site/1.1")).toEqual(before);
  }
});

test.each([undefined, "site"])(
  "a first release, against %s, keeps its history when it is built twice",
  async (site) => {
    const workspace = new Workspace({ "old.json": optionsJson(OLD), "new.json": optionsJson(NEW) });
    await workspace.build({}, "old.json");
    const flags = { release: "1.0", against: site && workspace.path(site) };
    await workspace.build(flags, "new.json");
    const before = workspace.snapshot();
    expect(before["1.0/anchors.json"]).toContain("opt-a.heater");
    expect((await workspace.build(flags, "new.json")).faults).toEqual([]);
    expect(workspace.snapshot()).toEqual(before);
  },
);

test("a release that stored no baseline keeps its marks and what came and went", async () => {
  const workspace = await releases({ "1.0": OLD, 1.1: NEW });
  await workspace.call("releases site remove 1.0");
  const { baseline, ...rest } = workspace.json("site/1.1/reference.json");
  workspace.write({ "site/1.1/reference.json": rest });
  expect((await workspace.build({ release: "1.1" }, "src")).faults).toEqual([]);
  expect(workspace.read("site/1.1/changes.html")).toMatch(/Removed options.*a\.heater.*a\.width/s);
  expect(entryOf(workspace.html("site/1.1"), "opt-a.depth")).toContain("Default changed in 1.1");
  expect(routesIn(workspace, "site/1.1")).toMatch(/"opt-a.fish","index.html","[\w.-]+","opt-a.animals"/);
});

test("a rolling release goes on forwarding a former name that its module dropped", async () => {
  const workspace = await releases({ main: NEW });
  workspace.write({ "src/o.json": optionsJson({ ...NEW, "a.animals": withDefault("z") }) });
  for (const _ of [1, 2]) expect((await workspace.build({ release: "main" }, "src")).faults).toEqual([]);
  expect(routesIn(workspace, "site/main")).toMatch(/"opt-a.fish","index.html","[\w.-]+","opt-a.animals"/);
});

test("a setting that gets a type can break, and one that loses it cannot", async () => {
  const freeForm = { "a.settings": { type: "open submodule of attribute set of string" } };
  const workspace = await releases({
    "1.0": { ...freeForm, "a.settings.old": { type: "string" } },
    1.1: { ...freeForm, "a.settings.env": { type: "list of string" } },
  });
  const { stdout } = await workspace.call("diff site/1.0 site/1.1");
  expect(stdout).toContain("Free-form settings that now have a type (1)\n  a.settings.env\n    + list of string\n");
  expect(stdout).toContain(
    "Can break a configuration: free-form settings that now have a type (1)\nNew or less strict: now free-form settings (1)\n",
  );
});

test("the line of a removed option has its module's advice", async () => {
  const module = (body) => ({ "src/m.nix": `{ lib, ... }: { options.a.depth = lib.mkOption { }; ${body} }` });
  const workspace = new Workspace({ "src/manual.md": `# A {#a}\n\n${include("options", "source: m.nix")}` });
  workspace.write(module("options.a.heater = lib.mkOption { };"));
  await workspace.build({ release: "1.0", nixpkgs: STAND_IN }, "src");
  workspace.write(module('imports = [ (lib.mkRemovedOptionModule [ "a" "heater" ] "Light a `fire`.") ];'));
  await workspace.build({ release: "1.1", nixpkgs: STAND_IN }, "src");
  expect(workspace.read("site/1.1/changes.html")).toMatch(/a\.heater.*<blockquote>.*Light a <code[^>]*>fire/s);
});
