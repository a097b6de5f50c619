import { expect, test } from "vitest";
import { STAND_IN } from "../nix/support.js";
import { host, open, shown } from "../support/browser.js";
import { book, fence, include, optionsJson, Workspace } from "../support/workspace.js";

const idsIn = (html) => Array.from(html.matchAll(/ id="([^"]*)"/g), ([, id]) => id);
const entriesIn = (html) => Array.from(html.matchAll(/<dt id="opt-([^"]*)"/g), ([, id]) => id);
const chapter = (id, ...keys) => `# ${id} {#${id}}\n\n${include("options", ...keys)}`;

test("* in include and exclude stands for any one name", async () => {
  const names = ["a.*.x", "a.<name>.x", "a.b", "a.b.c.x", "a.b.x", "b"];
  const workspace = new Workspace({
    ...book({ "a.md": chapter("a", "source: o.json", "include: a.* b.*", "exclude: a.*.x a.*.c.xx") }),
    "o.json": optionsJson(Object.fromEntries(names.map((name) => [name, { type: "int" }]))),
  });
  const { diagnostics } = await workspace.build();
  expect(entriesIn(workspace.html())).toEqual(["a.b", "a.b.c.x"]);
  expect(diagnostics.map(({ message }) => message)).toEqual([
    "no option is under b.*, which this block includes",
    "no option is under a.*.c.xx, which this block excludes",
  ]);
});

const POND = {
  "pond.depth": { description: "[Deep]{#deep}.[^a]\n\n# Why\n\n[^a]: Very.", formerNames: ["pond.deep"] },
  "hut.size": { description: "Big." },
};

const twoLists = (source) => ({
  ...book({
    "pond.md": chapter("pond", "source: o.json", "include: pond"),
    "all.md": `${chapter("all", `source: ${source}`)}\n[](#opt-pond.depth)\n`,
  }),
  "o.json": optionsJson(POND),
});

test("an option in two lists is shown in both, and is one option", async () => {
  const workspace = new Workspace(twoLists("o.json"));
  const { faults, options } = await workspace.build();
  expect([faults, options]).toEqual([[], 2]);
  const all = workspace.read("site/all.html");
  expect(entriesIn(all)).toEqual(["hut.size", "pond.depth--2"]);
  expect(all).toContain("Very.");
  expect(new Set(all.match(/href="[^"]*#opt-pond[^"]*"/g))).toEqual(
    new Set(['href="#opt-pond.depth--2"', 'href="pond.html#opt-pond.depth"']),
  );
  const first = idsIn(workspace.read("site/pond.html"));
  expect(first).toEqual(expect.arrayContaining(["deep", "opt-pond.depth", "opt-pond.depth--why"]));
  expect(idsIn(all).filter((id) => first.includes(id) && !id.startsWith("docbuild"))).toEqual([]);
  const files = workspace.snapshot();
  expect(Object.keys(files).filter((file) => files[file].includes("depth--2"))).toEqual(["all.html"]);
  expect(files["reference.json"].match(/"pond\.depth"/g)).toHaveLength(1);
});

test("links to an option on the page of its second list lead to it, also by mdBook's slug", async () => {
  const workspace = new Workspace({
    "book.toml": "",
    "src/SUMMARY.md": "- [Pond](pond.md)\n- [All](all.md)\n- [Use](use.md)\n",
    "src/pond.md": chapter("pond", "source: o.json", "include: pond"),
    "src/all.md": chapter("all", "source: o.json"),
    "src/use.md": "# Use\n\n[a](all.md#ponddepth) [b](all.md#opt-pond.depth)\n",
    "src/o.json": optionsJson(POND),
  });
  expect((await workspace.build()).faults).toEqual([]);
  expect(workspace.read("site/use.html").match(/href="pond.html#opt-pond.depth"/g)).toHaveLength(2);
});

test("two different options with one id are an error", async () => {
  const other = optionsJson({ "pond.depth": { description: "Shallow." } });
  const { faults } = await new Workspace({ ...twoLists("p.json"), "p.json": other }).check();
  expect(faults).toEqual(["p.json:2:2 duplicate-id"]);
});

const HOOKS = `{ lib, ... }: with lib; let
  text = name: default: mkOption { type = types.str; inherit default; description = "The \${name}."; };
  hook = files: types.submodule { options = genAttrs [ "a" "b" "c" "d" ] (name: text name "") // { files = text "files" files; }; };
  named = files: mkOption { type = hook files; description = "A hook."; };
in { options.hooks = { awk = named ""; go = named ""; nix = named "nix$"; sh = named ""; }; }`;

const hooks = (source) => ({
  ...book({ "a.md": `${chapter("a", `source: ${source}`)}\n${fence("nix", '{ hooks.sh.b = "x"; }')}` }),
  "m.nix": HOOKS,
});

test("siblings from modules show common options once, and each id leads to its facts without scripts", async () => {
  const workspace = new Workspace(hooks("m.nix"));
  expect(await workspace.build({ nixpkgs: STAND_IN })).toMatchObject({ faults: [], options: 24 });
  const own = ["awk", "awk.a", "awk.b", "awk.c", "awk.d", "awk.files", "go", "nix", "nix.files", "sh", "sh.b"];
  expect(entriesIn(workspace.html())).toEqual(own.map((name) => `hooks.${name}`));
  expect(idsIn(workspace.html()).filter((id) => id.startsWith("opt-"))).toHaveLength(24);
  const page = await open(`${await host(workspace.path("site"))}a.html`, { javaScriptEnabled: false });
  const entry = page.locator('[id="opt-hooks.go"] + dd');
  expect(await entry.locator(".common").textContent()).toBe("a, b, c, d, files (as in awk)");
  await entry.getByText("files").click();
  expect(await shown(page, "opt-hooks.go.files")).toBe("a.html#opt-hooks.go.files");
  expect(await page.locator("dt:has(:target) + dd").textContent()).toMatch(/^The files\.TypestringDefault""/);
  const label = await page.locator(":target").evaluate((target) => getComputedStyle(target, "::before").content);
  expect(label).toBe('"hooks.go.files"');
});

test("the same siblings from JSON keep their entries", async () => {
  const workspace = new Workspace(hooks("o.json"));
  await workspace.call(["options", "m.nix", "--format=json", "-o", "o.json", "--nixpkgs", STAND_IN]);
  await workspace.build();
  expect(entriesIn(workspace.html())).toHaveLength(24);
});

test("the title of a group of options wraps at its dots", async () => {
  const names = ["pond", "hut"].flatMap((group) => Array.from({ length: 400 }, (_, at) => `services.${group}.o${at}`));
  const workspace = new Workspace({
    "o.json": optionsJson(Object.fromEntries(names.map((name) => [name, { description: `${name} `.repeat(40) }]))),
    ...book({ "a.md": chapter("a", "source: o.json") }),
  });
  await workspace.build();
  const page = await open(`${await host(workspace.path("site"))}opt-services.pond.html`);
  await expect.poll(() => page.locator("h1").innerHTML()).toBe("services.<wbr>pond<wbr>");
});
