import { resolve } from "node:path";
import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";

const NIXPKGS = ["--nixpkgs", resolve("test/nix/nixpkgs")];

const declaring = (name) =>
  `{ lib, ... }: { options.pond.${name} = lib.mkOption { description = "About ${name}."; }; }`;
const init = (workspace, folder = "manual") => workspace.call(["init", folder, ...NIXPKGS]);
const build = (workspace, folder = "manual") => workspace.call([folder, "-o", "site", "--strict", ...NIXPKGS]);
const idsIn = (workspace) => Array.from(workspace.html().matchAll(/ id="([\w-]*opt-[\w.]+)"/g), ([, id]) => id).sort();

test("a repository becomes a manual of its README and each system's options", async () => {
  const workspace = new Workspace({
    "README.md": '<p align="center">Still water</p>\n\nSee [the module](system.nix).\n',
    "flake.nix": `{
      description = "*Not* [a link] {#no-id}";
      outputs = { self }: {
        nixosModules = builtins.listToAttrs (map (name: { inherit name; value = import ./system.nix; }) [ "a" "default" ])
          // { "odd \`name\`" = ./odd.nix; example = { }; broken = { lib, ... }: lib.nothing; };
        homeModules.default = ./home.nix;
        homeManagerModules = throw "use homeModules";
      };
    }`,
    "system.nix": declaring("depth"),
    "odd.nix": declaring("width"),
    "home.nix": declaring("depth"),
  });
  workspace.shell("git init -q -b trunk && git remote add origin https://me:secret@codeberg.org/o/pond.git");
  const { stdout } = await init(workspace);
  expect(stdout).toContain("Home Manager options: homeModules.default (1 option)");
  expect(stdout).toContain("Left out: nixosModules.a: no options but those of nixosModules.default");
  expect(stdout).toContain("Left out: nixosModules.example: no options");
  expect(stdout).toMatch(/Left out: nixosModules.broken: .*nothing/);
  expect(stdout + JSON.stringify(workspace.snapshot("manual"))).not.toMatch(/secret|Still water/);
  expect(workspace.json("manual/docbuild.json")).toEqual({
    sourceRoot: "..",
    sourceUrl: "https://codeberg.org/o/pond/src/branch/{revision}/{path}",
    editUrl: "https://codeberg.org/o/pond/_edit/trunk/{path}",
    revision: "trunk",
  });
  expect((await build(workspace)).stderr).toContain("3 options, 0 warnings");
  expect(idsIn(workspace)).toEqual(["home-opt-pond.depth", "opt-pond.depth", "opt-pond.width"]);
  expect(workspace.html()).toContain("*Not* [a link] {#no-id}");
  expect(workspace.html()).toContain("Still water");
  expect(workspace.html()).toContain("https://codeberg.org/o/pond/src/branch/trunk/home.nix#L1");

  expect((await workspace.call(["redirects", "sync", "manual", ...NIXPKGS])).status).toBe(0);
  expect((await build(workspace)).status).toBe(0);

  const before = workspace.snapshot("manual");
  expect(await init(workspace)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining("file-exists"),
  });
  expect(workspace.snapshot("manual")).toEqual(before);
});

test("many modules are one list, also in a manual at the root", async () => {
  const names = [..."abcdefghi"];
  const modules = names.map((name) => `${name} = ${declaring(name)};`).join("\n");
  const workspace = new Workspace({ "flake.nix": `{ outputs = _: { darwinModules = { ${modules} }; }; }` });
  expect((await init(workspace, ".")).stdout).toContain("nix-darwin options: darwinModules (9 modules, 9 options)");
  expect((await build(workspace, ".")).status).toBe(0);
  expect(idsIn(workspace)).toEqual(names.map((name) => `opt-pond.${name}`));
});

test("a flake whose input cannot be had is read as text, and its modules are named by their files", async () => {
  const workspace = new Workspace({
    "flake.nix": "{ outputs = { parts, ... }: parts.lib.mkFlake { } { flake.nixosModules.default = ./a.nix; }; }",
    "a.nix": declaring("depth"),
  });
  const parts = {
    original: { type: "indirect", id: "parts" },
    locked: { type: "path", path: workspace.path("absent") },
  };
  workspace.write({
    "flake.lock": { version: 7, root: "root", nodes: { parts, root: { inputs: { parts: "parts" } } } },
  });
  expect((await init(workspace)).stdout).toMatch(/Only its text was read.*input "parts"/);
  expect(workspace.read("manual/options-nixos.md")).toContain("source: ../a.nix\n");
  expect((await build(workspace)).stderr).toContain("1 option, 0 warnings");
});

test("without Nix, it says so and goes by the text", () => {
  const workspace = new Workspace({ "flake.nix": "{ outputs = _: { nixosModule = import ./a.nix; }; }" });
  expect(workspace.shell("PATH=/nowhere; docbuild init manual").stdout).toContain("there is no Nix on PATH");
  expect(workspace.read("manual/options-nixos.md")).toContain("source: ../a.nix\n");
});

test("a flake with nothing to show gets the sample, and one that does not parse gets nothing", async () => {
  const workspace = new Workspace({ "flake.nix": "{ outputs = _: { }; }", "README.org": "* Pond" });
  const { stdout } = await init(workspace);
  expect(stdout).toContain("README.org, left out, since it is not Markdown");
  expect(stdout).toContain("Wrote a sample instead");
  workspace.write({ "flake.nix": "{\n  outputs = ;\n}" });
  expect(await init(workspace, "other")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("flake.nix:2:13"),
  });
  expect(workspace.has("other")).toBe(false);
});
