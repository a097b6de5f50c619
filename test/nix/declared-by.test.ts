import { expect, test } from "vitest";
import { linkInRepository } from "../../src/core/settings/source-links.js";
import { lockedInputsIn } from "../../src/features/modules/locked-inputs.js";
import { Workspace } from "../support/workspace.js";
import { describeWithEachNixpkgs, moduleOf, option } from "./support.js";

const sourceUrl = "https://example.org/p/{path}";

describeWithEachNixpkgs("the tests of declarations", (nixpkgs) => {
  test("each option is declared where it is written", async () => {
    const workspace = new Workspace({
      "flake.nix": "{ outputs = _: { nixosModules.default.imports = [ ./kiln.nix ./a.nix ./b.nix ]; }; }",
      "kiln.nix": moduleOf(
        "options.glazes = builtins.mapAttrs (_: value: value) (import ./glazes.nix lib);",
        option("shelf", "type = import ./shelf.nix lib;"),
        'imports = [ (lib.mkAliasOptionModule [ "rack" ] [ "glazes" "coats" ]) ];',
        option("tools", "type = lib.types.submodule { imports = [ ./a.nix ]; };"),
      ),
      "glazes.nix": `lib: {
        coats = lib.mkOption {
          description = "How many.";
        };
        enable = lib.mkEnableOption "glazes";
      }`,
      "shelf.nix": `lib: lib.types.submodule {
        options.enable = lib.mkEnableOption "the shelf";
      }`,
      "a.nix": 'import ./tool.nix "a"',
      "b.nix": 'import ./tool.nix "b"',
      "tool.nix": "name: { lib, ... }: {\n options.${name}.enable = lib.mkEnableOption name;\n}",
    });
    const flags = ["--format=json", "--strict", "--nixpkgs", nixpkgs, "--source-url", sourceUrl];
    const options = JSON.parse((await workspace.call(["options", ".#nixosModules.default", ...flags])).stdout);
    const links = Object.entries(options).map(([name, { declarations }]) =>
      [name, ...declarations.map(({ url }) => url.replace("https://example.org/p/", ""))].join(" "),
    );
    expect(links).toEqual([
      "a.enable a.nix tool.nix#L2",
      "b.enable b.nix tool.nix#L2",
      "glazes.enable glazes.nix#L5",
      "glazes.coats glazes.nix#L2",
      "rack kiln.nix#L4",
      "shelf kiln.nix#L3",
      "shelf.enable shelf.nix#L2",
      "tools kiln.nix#L5",
      "tools.a.enable a.nix tool.nix#L2",
    ]);
  });

  test("docbuild's own JSON keeps source links and removed options, and lists only current ones", async () => {
    const workspace = new Workspace({
      "m.nix": moduleOf(option("a"), option("p.x"), 'imports = [ (lib.mkRemovedOptionModule [ "p" "old" ] "Dig.") ];'),
    });
    await workspace.call(["options", "m.nix", "--format=json", "-o", "o.json", "--nixpkgs", nixpkgs]);
    expect(Object.keys(JSON.parse(workspace.read("o.json")))).toEqual(["a", "p.x"]);
    expect((await workspace.call(["options", "o.json", "--format=json"])).stdout).toBe(workspace.read("o.json"));
    expect((await workspace.build({ sourceUrl }, "o.json")).faults).toEqual([]);
    expect(workspace.html()).toContain('href="https://example.org/p/m.nix#L3"');
    expect(workspace.html()).toMatch(/Removed options.*id="opt-p\.old".*Dig\./s);
  });
});

test("a name that lacks its quotes is shown with them, and keeps its id and its key", async () => {
  const json = { "backup.root/home": { loc: ["backup", "root/home"], description: "Home." } };
  const workspace = new Workspace({ "o.json": JSON.stringify(json) });
  await workspace.build({}, "o.json");
  expect(workspace.html()).toMatch(/id="opt-backup\.root\/home".*backup\.&quot;root\/home&quot;/s);
  expect(JSON.parse((await workspace.call(["options", "o.json", "--format=json"])).stdout)).toEqual(json);
});

test.each([
  ["flake.nix", "https://x.org/kiln/tree/{path}?h={revision}", "https://x.org/kiln/tree/m.nix?h=v1"],
  [".git/HEAD", "https://x.org/kiln/tree/{path}?h={revision}", "https://x.org/kiln/tree/m.nix?h=v1"],
  [".git/HEAD", "https://x.org/kiln/tree/docs/{path}?h={revision}", "https://x.org/kiln/tree/m.nix?h=v1"],
  [".git/HEAD", "https://x.org/files/kiln/{path}", "https://x.org/files/kiln/m.nix"],
  [".git/HEAD", "https://x.org/k/blob/{revision}/docs/{path}", "https://x.org/k/blob/v1/m.nix"],
  ["flake.nix", "https://x.org/k/blob/{revision}/nix/{path}", "https://x.org/k/blob/v1/nix/m.nix"],
  ["flake.nix", "https://x.org/k/blob/{revision}/nix/docs/{path}", "https://x.org/k/blob/v1/nix/m.nix"],
])("beside %s, %s keeps its own path", (marker, sourceUrl, expected) => {
  const workspace = new Workspace({ [marker]: "" });
  const links = { sourceUrl, revision: "v1", sourceRoot: [], folder: workspace.path("docs") };
  expect(linkInRepository(workspace.path("m.nix"), workspace.folder, links)).toBe(expected);
});

test.each([
  [{ type: "github", owner: "o", repo: "r" }, "https://github.com/o/r/blob/abc/"],
  [{ type: "gitlab", owner: "o%2Fp", repo: "r", host: "code.x.org" }, "https://code.x.org/o/p/r/-/blob/abc/"],
  [{ type: "sourcehut", owner: "~o", repo: "r" }, "https://git.sr.ht/~o/r/tree/abc/item/"],
  [{ type: "git", url: "https://me:secret@codeberg.org/o/r.git" }, "https://codeberg.org/o/r/src/commit/abc/"],
  [{ type: "git", url: "ssh://git@x.org/r" }, undefined],
])("the input %o has its files at %s", (locked, url) => {
  const narHash = "sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=";
  const nodes = { root: { inputs: { kiln: "kiln_2" } }, kiln_2: { locked: { ...locked, rev: "abc", narHash } } };
  // The path is what `nix-store --print-fixed-path --recursive sha256 HASH source` prints.
  expect([...lockedInputsIn(JSON.stringify({ root: "root", nodes }))]).toEqual([
    ["/nix/store/f6jkrn77ysv9dhs8hh6s2faflhjc930i-source", { name: "kiln", url }],
  ]);
});
