import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { include, until, Workspace } from "../support/workspace.js";
import { describeWithEachNixpkgs, ENDLESS, homeManagerIn, moduleOf, NotedNix, option, STAND_IN } from "./support.js";

const manual = (source, text = "") =>
  `# Book {#book}\n\n${text}\n\n${include("options", "id-prefix: opt-", `source: ${source}`)}`;
const saying = (name, text) => `options.${name} = lib.mkOption { description = ${text}; };`;

describeWithEachNixpkgs("the tests of following modules", (nixpkgs) => {
  /** The server answers only once it is up to date, so nothing here has to wait. */
  async function preview(workspace) {
    const nix = new NotedNix();
    const started = nix.start(workspace, `serve . --port 0 --nixpkgs '${nixpkgs}'`);
    const url = await until(() => /http:\S+/.exec(started.output)?.[0]);
    const page = async () => /<main.*<\/main>/s.exec(await (await fetch(url)).text())?.[0] ?? "";
    const evaluations = () => nix.starts().filter(({ name }) => name === "nix-instantiate").length;
    await page();
    return { page, evaluations };
  }

  test("a block's host and arguments are followed", async () => {
    const workspace = new Workspace({
      ...homeManagerIn("hm"),
      "manual.md": manual("pond.nix\nwithin: hm\nargs: args.nix"),
      "pond.nix": `{ lib, word, ... }: { ${saying("a", 'lib.hm.name + "-" + word')} }`,
      "args.nix": '{ word = "old"; }',
    });
    const { page } = await preview(workspace);
    workspace.write({ "args.nix": '{ word = "new"; }' });
    expect(await page()).toContain("hm-new");
    workspace.write({ "hm/modules/lib/stdlib-extended.nix": '_: { hm.name = "edited"; }' });
    expect(await page()).toContain("edited-new");
  });

  // After a field has failed, another program reads the rest.
  test.each(["1", "config.nothing"])("after a default of %s, each file that Nix read is followed", async (first) => {
    const workspace = new Workspace({
      "manual.md": manual(".#nixosModules.default"),
      "flake.nix": "{ outputs = _: { nixosModules.default = ./pond.nix; }; }",
      "pond.nix": moduleOf(
        "imports = [ ./fish.nix ./reeds ./nixos/modules/own.nix ];",
        option("a", `default = ${first};`),
        saying("read", "builtins.readFile ./read.txt"),
        saying("json", "(lib.importJSON ./data.json).text"),
        saying("late", "import ./late.nix"),
        saying("lateFolder", "import ./late"),
        saying("linked", "import ./link.nix"),
        saying("listed", "toString (builtins.attrNames (builtins.readDir ./listed))"),
        saying("hashed", 'builtins.hashFile "md5" ./hashed.txt'),
        saying("copied", 'builtins.readFile "${./copied}/deep/a.txt"'),
        saying("filtered", 'import "${builtins.path { path = ./filtered; }}/a.nix"'),
        saying("optional", 'if builtins.pathExists ./optional then "is-there" else "none"'),
      ),
      "fish.nix": moduleOf(),
      "reeds/default.nix": moduleOf(),
      "nixos/modules/own.nix": moduleOf(saying("own", "builtins.readFile ./own.txt")),
      "nixos/modules/own.txt": "old",
      "read.txt": "old",
      "data.json": { text: "old" },
      "late.nix": '"old"',
      "late/default.nix": '"old"',
      "one.nix": '"old"',
      "two.nix": '"new-target"',
      "listed/old": "",
      "hashed.txt": "old",
      "copied/deep/a.txt": "old",
      "filtered/a.nix": '"old"',
      "other.nix": moduleOf(option("other")),
    });
    symlinkSync("one.nix", workspace.path("link.nix"));
    const { page, evaluations } = await preview(workspace);
    const edits = [
      ["fish.nix", moduleOf(option("fish")), "About fish."],
      ["reeds/default.nix", moduleOf(option("reeds")), "About reeds."],
      ["nixos/modules/own.txt", "new-own"],
      ["read.txt", "new-read"],
      ["data.json", { text: "new-json" }, "new-json"],
      ["late.nix", '"new-late"', "new-late"],
      ["late/default.nix", '"new-folder"', "new-folder"],
      ["listed/new-name", "", "new-name"],
      ["hashed.txt", "a", "0cc175b9c0f1b6a831c399e269772661"],
      ["copied/deep/a.txt", "new-copy"],
      ["filtered/a.nix", '"new-filtered"', "new-filtered"],
      ["optional", "", "is-there"],
    ];
    for (const [file, content, shown = content] of edits) {
      const before = evaluations();
      workspace.write({ [file]: content });
      expect((await page()).includes(shown), file).toBe(true);
      expect(evaluations(), file).toBe(before + 1);
    }
    workspace.shell("ln -sf two.nix link.nix");
    expect((await page()).includes("new-target"), "link").toBe(true);

    const before = evaluations();
    workspace.write({
      "manual.md": manual(".#nixosModules.default", "New prose."),
      "other.nix": moduleOf(option("unread")),
    });
    expect(await page()).toContain("New prose.");
    expect(evaluations()).toBe(before);

    workspace.write({ "flake.nix": "{ outputs = _: { nixosModules.default = ./other.nix; }; }" });
    expect(await page()).toContain("About unread.");
    workspace.write({ "read.txt": "no longer read" });
    await page();
    expect(evaluations()).toBe(before + 1);
  });

  test("the preview recovers from a syntax error and from a missing import", async () => {
    const workspace = new Workspace({
      "manual.md": manual("pond.nix"),
      "pond.nix": moduleOf("imports = [ ./fish ];"),
      "fish/default.nix": "{ options = ",
    });
    const { page } = await preview(workspace);
    const mended = async (file, name) => {
      workspace.write({ [file]: moduleOf(option(name)) });
      expect(await page()).toContain(`About ${name}.`);
    };
    await mended("fish/default.nix", "first");
    for (const [module, file, name] of [
      ["./new.nix", "new.nix", "second"],
      ["./new", "new/default.nix", "third"],
    ]) {
      workspace.write({ "pond.nix": moduleOf(`imports = [ ${module} ];`) });
      expect(await page()).not.toContain(`About ${name}.`);
      await mended(file, name);
    }
  });

  test("a missing file that appears is noticed, and so is a flake around the module", async () => {
    const workspace = new Workspace({
      "manual.md": manual("pond.nix"),
      "pond.nix": `{ lib, ... }@given: {
        ${saying("missing", "builtins.readFile ./missing.txt")}
        ${saying("flake", 'given.self.name or "none"')}
      }`,
    });
    const { page } = await preview(workspace);
    workspace.write({ "missing.txt": "new-arrival" });
    expect(await page()).toContain("new-arrival");
    workspace.write({ "flake.nix": '{ outputs = _: { name = "new-flake"; }; }' });
    expect(await page()).toContain("new-flake");
  });

  test("--watch builds again when a module changes, and evaluates only then", async () => {
    const workspace = new Workspace({
      "manual.md": manual("pond.nix"),
      "pond.nix": moduleOf("imports = [ ./fish.nix ];"),
      "fish.nix": moduleOf(option("old")),
    });
    const nix = new NotedNix();
    const watch = nix.start(workspace, `. -o site --watch --nixpkgs '${nixpkgs}'`);
    const builds = (count) => until(() => watch.output.match(/^(Built|Failed)/gm)?.length >= count);
    await builds(1);
    workspace.write({ "manual.md": manual("pond.nix", "New prose.") });
    await builds(2);
    expect(nix.starts()).toHaveLength(1);
    workspace.write({ "fish.nix": moduleOf(option("old"), option("new")) });
    await builds(3);
    expect(workspace.html()).toMatch(/New prose\..*About new\./s);
    expect(nix.starts()).toHaveLength(2);
  });
});

test("reading files does not put off the time limit", async () => {
  const reading = ENDLESS.replace("then 0", "then builtins.stringLength (builtins.readFile ./pond.nix)");
  const workspace = new Workspace({ "pond.nix": moduleOf(option("a", `default = ${reading};`)) });
  const watch = new NotedNix().start(
    workspace,
    `pond.nix -o site --watch --nixpkgs '${STAND_IN}'`,
    "DOCBUILD_NIX_SECONDS=1",
  );
  await until(() => watch.output.includes("does not end within"));
});
