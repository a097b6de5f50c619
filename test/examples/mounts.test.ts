import { expect, test } from "vitest";
import { fence, include, optionsJson, Workspace } from "../support/workspace.js";

const INT = { type: "signed integer", description: "A number." };
const KILN = { "kiln.heat": INT, "kiln.shelves": INT, fuel: { type: "string", description: "What burns." } };

/** Tests each listing, which is one line. The result has each one's reports, or the reason why it was skipped. */
async function tested(listings, { options = KILN, keys = [], flags = [] } = {}) {
  const workspace = new Workspace({
    "manual.md": `# Kiln {#book}\n${listings.map((code) => fence("nix", code)).join("")}${include("options", "source: o.json", ...keys)}`,
    "o.json": optionsJson(options),
  });
  const { stdout, stderr } = await workspace.call(["test", ".", "--format", "json", ...flags]);
  const { diagnostics, skipped, checked } = JSON.parse(stdout);
  const results = listings.map((_, index) =>
    [
      ...diagnostics
        .filter(({ line }) => line === 3 * index + 3)
        .map(({ severity, code, hint }) => `${severity} ${code === "unknown-option" ? hint : code}`),
      ...skipped.filter(({ line }) => line === 3 * index + 2).map(({ reason }) => reason),
    ].join("; "),
  );
  return { results, checked, stderr, workspace };
}

const HEAT = "error did you mean kiln.heat?";
const NO_OPTION = "sets no option of this manual";
const UNMOUNTED = "options at a place that is not mounted";

test.each([
  ["programs.studio", "{ programs.studio.kiln.haet = 1; }", HEAT],
  ["programs.studio", "{ programs = { studio = lib.mkIf on { kiln.haet = 1; }; }; }", HEAT],
  ["programs.studio", "f { home-manager.users.me = { pkgs, ... }: { programs.studio.kiln = { haet = 1; }; }; }", HEAT],
  ["programs.studio", "{ programs.other.kiln.haet = 1; }", UNMOUNTED],
  ["vms.*.config", '{ vms."a b".config.kiln.haet = 1; }', HEAT],
  ["*", "let north = _: { kiln.haet = 1; }; in north", HEAT],
  ["*", '{ north = { kiln.heat = "hot"; networking.hostName = 1; }; }', "error wrong-type"],
  ["run()", "{ check = inputs.studio.lib.${system}.run pkgs ({ lib, ... }: { kiln.haet = 1; }); }", HEAT],
  ["run()", "run [ { kiln.haet = 1; } ]", HEAT],
  ["run()", "run ({ a = 1; } // { kiln.haet = 1; })", HEAT],
  ["run()", "[ run { kiln.haet = 1; } ]", NO_OPTION],
  ["run()", 'run { fuel = "gas"; src = ./.; }', ""],
])("mounted at %s, %s gives: %s", async (mount, listing, result) => {
  expect((await tested([listing], { keys: [`mounted-at: ${mount}`] })).results).toEqual([result]);
  expect((await tested([listing], { flags: ["--mounted-at", mount] })).results).toEqual([result]);
});

test("a mount holds for links, and a wrong one is refused", async () => {
  const { workspace } = await tested(["{ north.kiln.heat = 1; }"], { keys: ["mounted-at: *"] });
  await workspace.build();
  expect(workspace.html()).toMatch(/<pre.*href="#opt-kiln.heat"/s);
  workspace.write({ "manual.md": `# Kiln {#book}\n${include("options", "source: o.json", "mounted-at: a..b")}` });
  expect((await workspace.check()).faults).toEqual(["manual.md:4:1 invalid-include"]);
  expect((await workspace.call("test . --mounted-at f(x)")).status).toBe(2);
});

test("each listing is checked or skipped, and the hint's mounts get the rest checked", async () => {
  const listings = [
    "{ kiln.heat = 1; }",
    "{ hosts.north.kiln.heat = 1; hosts.south.kiln.shelves = 1; }",
    "{ kiln.heat = 1; hosts.west.kiln.heat = 1; }",
    "mkStudio { kiln.heat = 1; }",
    '{ pname = "stove"; version = "1"; fuel = "gas"; }',
  ];
  const { results, checked, stderr } = await tested(listings);
  expect([checked, ...results]).toEqual([1, "", UNMOUNTED, UNMOUNTED, UNMOUNTED, NO_OPTION]);
  expect(stderr).toMatch(/Skipped 3: options at.*\nSkipped 1: sets no.*Checked 1 example, skipped 4/s);
  const [line] = /mounted-at: .*/.exec(stderr);
  expect(line).toBe("mounted-at: hosts.* mkStudio()");
  expect((await tested(listings, { keys: [line] })).checked).toBe(4);
});

test("a submodule that holds nearly all options is also written with nothing before it", async () => {
  const inner = Object.entries({
    ...KILN,
    ...Object.fromEntries([..."abcdefgh"].map((name) => [`tools.${name}`, INT])),
  });
  const options = {
    "perSystem.studio": { type: "submodule", description: "All." },
    ...Object.fromEntries(inner.map(([name, fields]) => [`perSystem.studio.${name}`, fields])),
  };
  const listings = [
    "{ kiln.haet = 1; }",
    '{ feul = "gas"; kiln.heat = 1; }',
    "{ tools.hammer = 1; boot.x = 1; }",
    "run { kiln.haet = 1; }",
  ];
  const { results } = await tested(listings, { options, keys: ["mounted-at: run()"] });
  expect(results).toEqual([HEAT, "error did you mean fuel?", NO_OPTION, HEAT]);
});

test("name-prefix comes before names and ids, and makes meta the book's own", async () => {
  const { results, workspace } = await tested(['{ meta.feul = "gas"; meta.other = 1; }'], {
    keys: ["name-prefix: meta", "exclude: meta.kiln"],
  });
  expect(results[0]).toMatch(/^error did you mean meta.fuel\?; error see what there is under meta/);
  await workspace.build();
  expect(workspace.html().match(/ id="opt-[^"]*"/g)).toEqual([' id="opt-meta.fuel"']);
});

test("a slip in a first part or a free-form key is found, and a real name is not", async () => {
  const options = {
    ...KILN,
    "users.name": INT,
    "kiln.settings": { type: "open submodule of attribute set of anything", description: "Any." },
    "kiln.settings.rx_rate": INT,
    "kiln.settings.timeout": INT,
    "kiln.config": { type: "Toplevel NixOS config", description: "Inner." },
  };
  const listings = [
    "{ klin.heat = 1; }",
    "{ klin.other = 1; user.name = 1; }",
    "{ kiln.settings = { tiemout = 1; }; }",
    "{ kiln.settings = { tx_rate = 1; timeouts = 1; }; }",
    "{ kiln = { inherit haet; }; }",
    "{ imports = [ { kiln.haet = 1; } ]; }",
    "{ kiln.config = { kiln.haet = 1; kiln.foreign = 1; }; }",
  ];
  expect((await tested(listings, { options })).results).toEqual([
    ...[HEAT, NO_OPTION, "warning did you mean kiln.settings.timeout?", "", HEAT, HEAT, HEAT],
  ]);
});

test("a suggestion goes by words, but an option that has moved comes first", async () => {
  const options = Object.fromEntries(
    ["backup.file", "kilnDoorPassword.file", "enableGlazeScript", "settings.enable_glaze"].map((name) => [
      `shop.kiln.${name}`,
      INT,
    ]),
  );
  const { results } = await tested(["{ shop.kiln.doorPassword.file = 1; }", "{ shop.kiln.enable_glaze = 1; }"], {
    options,
  });
  expect(results).toEqual([
    "error did you mean shop.kiln.kilnDoorPassword.file?",
    "error did you mean shop.kiln.settings.enable_glaze?",
  ]);
});

test.each([
  ["{ a = 1 }", true],
  ["{ pkgs, ... }: { a = [ 1; }", true],
  ["let a = 1 in { }", true],
  ["{ a = 1; ... }", false],
  ["{ a = …; }", false],
  ["{ a.<name> = 1; }", false],
  ["{ a = <your port>; }", false],
  ["{ a = b && /* more */; }", false],
  ["a = 1 b = { }", false],
  ["{ a = 1;", false],
])("%s is reported as invalid: %s", async (listing, isReported) => {
  expect((await tested([listing])).results[0].includes("warning invalid-example")).toBe(isReported);
});

test.each([
  ["a = { }", true],
  ["{ pkgs, ... }: { }", false],
  ["{ b }: { }", false],
])("after a whole file and a line of hashes, %s is reported as invalid: %s", async (rest, isReported) => {
  const { stderr } = await tested([`{\n}\n${"#".repeat(80)}\n${rest}`]);
  expect(stderr.includes("1 warning")).toBe(isReported);
});

test("a listing in a default is a value, and a text that siblings share is reported once", async () => {
  const declarations = ["hook.nix"];
  const hook = { ...INT, description: fence("nix", "{ kiln.haet = 1; }"), declarations };
  const layout = { type: "attribute set", default: { _type: "literalMD", text: fence("nix", "{ fuel = 1; }") } };
  const { stderr, workspace } = await tested([], {
    options: { ...KILN, "hooks.a.id": hook, "hooks.b.id": hook, layout: { ...INT, ...layout } },
  });
  expect(stderr).toMatch(/Skipped 1: an option's value\nChecked 1 example, skipped 1: 1 error/);
  expect((await workspace.call("test .")).stderr).toContain("kiln.haet");
});

test("an example that lists alternatives is no fault, unless one of them is", async () => {
  const withExample = (text) => ({ fuel: { ...KILN.fuel, example: { _type: "literalExpression", text } } });
  expect((await tested([], { options: withExample('[ "gas" "wood" ]') })).stderr).toContain(": 0 warnings");
  expect((await tested([], { options: withExample('[ "gas" 1 ]') })).stderr).toContain(": 1 error");
});

test("a name that only another chapter's list has part of is judged by that list", async () => {
  const chapter = (name, code) =>
    `# ${name} {#${name}}\n${code}${include("options", "source: o.json", `include: shop.${name}`, `id-prefix: ${name}-`)}`;
  const workspace = new Workspace({
    "manual.md": `# Shop {#book}\n${include("chapters", "kiln.md", "wheel.md")}`,
    "kiln.md": chapter("kiln", fence("nix", "{ shop.wheel.pace = 3; shop.kiln.heat = 1; }")),
    "wheel.md": chapter("wheel", ""),
    "o.json": optionsJson({ "shop.kiln.heat": INT, "shop.wheel.motor": INT }),
  });
  expect((await workspace.call("test .")).stderr).toMatch(
    /^kiln.md:3:14: error.*shop.wheel.pace\n.*1 error, 0 warnings/s,
  );
});
