import { beforeAll, expect, test } from "vitest";
import { book, fence, include, optionsJson, Workspace } from "../support/workspace.js";

const option = (description, type = "boolean", more = {}) => ({ description, type, ...more });
const fn = (name, id) => `## \`lib.a.${name}\` {#function-library-lib.a.${id}}\n\nSkims.\n`;

const workspace = new Workspace({
  ...book(
    {
      "use.md": `# Use {#use}\n\n## Herons {#herons}\n\nOtters swim. Against cormorants, set [](#opt-garden.net).\n\nSee [](#opt-garden.gate).\n\n## More {#more}\n\n${fence("nix", "{\n  services.pond.settings = { owner.surname = 1; };\n  garden.gate = true;\n}")}`,
      "depth.md": "---\nkeywords: [diving, deep water]\n---\n# Depth {#depth}\n\nTwo metres.",
      "ice.md": "# Ice {#ice}\n\nNo diving.",
      "lib.md": `# Library {#lib}\n\n${fn("skim'", "skim-prime")}\n${fn("skim", "skim")}`,
    },
    include("options", "source: o.json"),
  ),
  "o.json": optionsJson({
    "garden.net": option("Covers it."),
    "garden.gate": option("Shuts it."),
    "garden.audio": option("Plays birdsong."),
    "garden.beds": option("What grows.", "attribute set of string", {
      example: { _type: "literalExpression", text: '{ tulips = "red"; }' },
    }),
    "garden.allowedFishKinds": option("Who may stay."),
    "garden.bench.colour": option("Its paint."),
    "garden.colourWheel": option("Spins."),
    "services.moat.pond": option("What feeds it."),
    "garden.allowRain": option("Lets it in."),
    "machines.pump.enable": option("Whether to move water."),
    "machines.pump.enableTurbo": option("Whether to enable the pump's turbo."),
    "machines.pump.hose": option("The hose of the fountain."),
    "services.pond.enable": option("Whether to keep fish."),
    "services.pond.settings": option("Its configuration.", "JSON value"),
  }),
});
beforeAll(() => workspace.build());

const found = async (query) =>
  JSON.parse((await workspace.call(["search", "site", query, "--format", "json"])).stdout).results;
const titles = async (query) => (await found(query)).map(({ title }) => title);

test("an option has the words of the headings, sentences and examples that use it, and no others", async () => {
  expect(await titles("herons")).toContain("garden.net");
  expect(await titles("cormorants")).toEqual(expect.arrayContaining(["garden.net"]));
  expect(await titles("cormorants")).not.toContain("garden.gate");
  expect(await titles("surname")).toContain("services.pond.settings");
  expect(await titles("surname")).not.toContain("garden.gate");
  expect(await titles("tulips")).toEqual(["garden.beds"]);
});

test("a module's enable stands for the module", async () => {
  expect(await titles("fountain")).toEqual(["machines.pump.hose", "machines.pump.enable"]);
});

test.each([
  ["sound", "garden.audio", undefined],
  ["diving", "Depth", undefined],
  ["deep water", "Depth", undefined],
  ["pump enable", "machines.pump.enable", undefined],
  ["skim", "lib.a.skim", undefined],
  ["skim'", "lib.a.skim'", undefined],
  ["lib.skim", "lib.a.skim", undefined],
  ["services.pond", "services.pond.enable", undefined],
  ["error: The option `garden.colour' does not exist.", "garden.bench.colour", undefined],
  ["pond nickname", "services.pond.settings", "without “nickname”"],
  ["services.pump.enable", "machines.pump.enable", "a similar spelling"],
  ["garden.allowFishKinds", "garden.allowedFishKinds", "a similar spelling"],
  ['services.pond.ownerName = "a";', "services.pond.settings", "it may hold this setting"],
  ["services.pond.settings.owner.name = 1;", "services.pond.settings", undefined],
  ['garden.beds.roses = "white";', "garden.beds", undefined],
  ["garden.gate.colour = 1;", "garden.gate", "it may hold this setting"],
  ["{ ... }: { unknown.name = 1; machines.pump = { hose = 2; }; }", "machines.pump.hose", undefined],
])("%s finds %s first", async (query, title, guess) => {
  const [first] = await found(query);
  expect([first.title, first.guess]).toEqual([title, guess]);
});

test("an error about a misspelt first part finds the options under it", async () => {
  expect((await titles("error: The option `machnes' does not exist."))[0]).toBe("machines.pump.enable");
});
