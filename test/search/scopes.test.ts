import { expect, test } from "vitest";
import { book, include, optionsJson, Workspace } from "../support/workspace.js";

const NAMES = "assets/data/search-names.js";
const EXTERNAL = "own.json -o site --external other=https://example.org/other/";

const manuals = () =>
  new Workspace({
    "own.json": optionsJson({ "pond.port": {} }),
    "old.json": optionsJson({ "heron.legs": {} }),
    "new.json": optionsJson({ "heron.beak": {} }),
  });
const found = async (workspace, query) =>
  JSON.parse((await workspace.call(`search site ${query} --kind option --format json`)).stdout).results;
const dataOf = (script) => JSON.parse(script.slice(script.indexOf(",") + 1, script.lastIndexOf(")")));

test("a site with releases gives the current one, without the manuals that it took in", async () => {
  const workspace = manuals();
  await workspace.call("old.json -o third");
  await workspace.call("old.json -o other --release 1.0");
  await workspace.call("new.json -o other --release 2.0 --title Birds --external third=https://example.org/third/");
  await workspace.call(EXTERNAL);
  expect(
    (await found(workspace, "heron")).filter(({ type }) => type !== "Removed" && type !== "removed"),
  ).toMatchObject([
    { title: "heron.beak", manual: "Birds", url: "https://example.org/other/index.html#opt-heron.beak" },
  ]);
  expect(workspace.read("site/assets/data/search-other-1-names.js")).not.toContain('"others"');
});

test("an index as 0.2 wrote it is taken in, and the code around it is not", async () => {
  const workspace = manuals();
  await workspace.call("new.json -o other");
  const names = {
    version: 1,
    pieceCount: 0,
    sections: [["Birds", 0, 1, "birds", 1]],
    lists: [{ idPrefix: "opt-", place: "", rows: [["heron.beak", 0, 1]] }],
    strings: ["index.html", ""],
    url: "javascript:planted",
  };
  workspace.write({ [`other/${NAMES}`]: `planted();docbuildData("search-names",${JSON.stringify(names)});` });
  await workspace.call(EXTERNAL);
  expect(await found(workspace, "heron")).toMatchObject([{ title: "heron.beak", manual: "Birds" }]);
  expect(workspace.read("site/assets/data/search-other-1-names.js")).not.toContain("planted");
});

test.each(['docbuildData("search-names",planted());', 'docbuildData("search-names",{"version":1,"lists":7});'])(
  "a damaged index is left out with a warning: %s",
  async (script) => {
    const workspace = manuals();
    await workspace.call("new.json -o other");
    workspace.write({ [`other/${NAMES}`]: script });
    expect((await workspace.call(EXTERNAL)).stderr).toMatch(/warning\[unsearched-manual\].* is damaged/);
    expect((await found(workspace, "port")).map(({ title }) => title)).toEqual(["pond.port"]);
  },
);

test("each input is a scope, and a system is not named after a module or a file", async () => {
  const inputs = ["a", "b", "c", "d", "e", "f", "g", "h"];
  const list = (prefix) => include("options", "source: o.json", `id-prefix: ${prefix}-`);
  const workspace = new Workspace({
    ...book({
      "nixos.md": `# NixOS options {#ch-options-nixos}\n\n## default {#sec-options-nixos-default}\n\n${list("opt")}`,
      "home.md": `# Home options {#home}\n\n## home.nix {#file}\n\n${list("home")}`,
      ...Object.fromEntries(inputs.map((name) => [`${name}.md`, `# ${name} {#ch-input-${name}}\n\n${list(name)}`])),
      "methods.md": "# Input methods {#ch-input-methods}",
    }),
    "o.json": optionsJson({ "reed.height": {} }),
  });
  await workspace.build();
  expect(dataOf(workspace.read(`site/${NAMES}`)).inputs.map(({ name }) => name)).toEqual(inputs);
  const results = await found(workspace, "reed");
  expect(results).toHaveLength(1 + inputs.length);
  expect(results.flatMap(({ systems = [] }) => systems.map(({ name }) => name))).toEqual(["NixOS", "Home"]);
});

test("another manual's keywords are taken in", async () => {
  const workspace = manuals();
  workspace.write({ "birds/manual.md": "---\nkeywords: [wading]\n---\n# Herons {#herons}\n" });
  await workspace.call("birds -o other");
  await workspace.call(EXTERNAL);
  expect((await workspace.call("search site wading")).stdout).toContain("https://example.org/other/index.html#herons");
});
