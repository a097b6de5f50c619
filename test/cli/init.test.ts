import { describe, expect, test } from "vitest";
import { FileOrigin } from "../../src/core/diagnostics/origin.js";
import { pathOf, planChapters } from "../../src/features/init/chapters.js";
import { readFlakeText } from "../../src/features/init/flake-text.js";
import { checkoutOf, forgeOf } from "../../src/features/init/remote.js";
import { Workspace } from "../support/workspace.js";

describe("remotes", () => {
  test.each([
    ["git@github.com:o/pond.git", "https://github.com/o/pond/blob/{revision}/{path}"],
    ["https://me:secret@github.com/o/pond/?token=secret", "https://github.com/o/pond/blob/{revision}/{path}"],
    ["ssh://git@ssh.github.com:443/o/pond.git", "https://github.com/o/pond/blob/{revision}/{path}"],
    ["github.com-work:o/pond", "https://github.com/o/pond/blob/{revision}/{path}"],
    [
      "https://gitlab.example.org:8443/a/b/pond.git",
      "https://gitlab.example.org:8443/a/b/pond/-/blob/{revision}/{path}",
    ],
    ["ssh://git@codeberg.org:2222/o/pond.git", "https://codeberg.org/o/pond/src/branch/{revision}/{path}"],
    ["git@git.sr.ht:~o/pond", "https://git.sr.ht/~o/pond/tree/{revision}/item/{path}"],
    ["git@example.org:o/pond", undefined],
  ])("%s", (remote, sourceUrl) => {
    expect(forgeOf(remote)).toMatchObject({ name: "pond", sourceUrl });
    expect(JSON.stringify(forgeOf(remote))).not.toContain("secret");
  });

  test.each(["/srv/pond.git", "../pond", "file:///srv/pond", "https://me:12/secret@github.com/o/pond", ""])(
    "%s is no forge",
    (remote) => expect(forgeOf(remote)).toBeUndefined(),
  );

  test("the branch is the remote's default, not the one that is checked out", () => {
    const workspace = new Workspace();
    workspace.shell("git init -q -b work && git remote add upstream git@gitlab.com:o/pond.git");
    expect(checkoutOf(workspace.folder)).toMatchObject({ branch: "work", forge: { url: "https://gitlab.com/o/pond" } });
    workspace.shell("git symbolic-ref refs/remotes/upstream/HEAD refs/remotes/upstream/release/2");
    expect(checkoutOf(workspace.folder).branch).toBe("release/2");
  });
});

describe("the lists of a flake", () => {
  async function planned(body, trials = {}) {
    const { outputs } = readFlakeText(new FileOrigin("/p/flake.nix", `{ outputs = { self, ... }: ${body}; }`));
    const { chapters, leftOut } = await planChapters(outputs, async (modules) =>
      modules
        .map((module) => trials[pathOf(module)])
        .map((trial) => (Array.isArray(trial) ? { options: new Set(trial) } : { failure: trial })),
    );
    return [
      ...chapters.flatMap(({ systems, lists }) =>
        lists.map((list) => `${systems.map(({ key }) => key)} ${pathOf(list)} ${list.idPrefix}`),
      ),
      ...leftOut.map(({ module, reason }) => `${module.name}: ${reason}`),
    ];
  }

  test("aliases give one list", async () => {
    const body = `let inline = { lib, ... }: { }; in {
      nixosModules = rec { pond = ./a.nix; default = pond; again = import ./a.nix; };
      nixosModule = self.nixosModules.pond;
      darwinModules.pond = ./a.nix;
      homeManagerModules = { frog = inline; toad = inline; default = self.homeManagerModules.frog; };
      homeModules = self.homeManagerModules;
      flakeModule = ./f.nix;
    }`;
    expect(await planned(body)).toEqual([
      "nixos,darwin nixosModules.default opt-",
      "home homeManagerModules.default home-opt-",
      "flake flakeModule flake-opt-",
    ]);
  });

  test("flake-parts, and modules that may overlap", async () => {
    const body = "mkFlake { } { flake.homeModules = { a = import ./a.nix 1; b = import ./a.nix 2; }; }";
    expect(await planned(body)).toEqual(["home homeModules.a opt-", "home homeModules.b b-opt-"]);
  });

  test("many modules, or a set that is computed, are one list", async () => {
    const many = [..."abcdefghi"].map((name) => `nixosModules.${name} = ./${name}.nix;`).join(" ");
    expect(await planned(`{ ${many} darwinModules = import ./all.nix; }`)).toEqual([
      "nixos nixosModules opt-",
      "darwin darwinModules darwin-opt-",
    ]);
  });

  test("what evaluation shows decides on lists and ids", async () => {
    const trials = { all: ["a", "b"], part: ["a"], apart: ["c"], across: ["b", "d"], empty: [], broken: "it fails" };
    const names = Object.keys(trials);
    const body = `{ nixosModules = { ${names.map((name) => `${name} = ./${name}.nix;`).join(" ")} }; }`;
    expect(
      await planned(body, Object.fromEntries(names.map((name) => [`nixosModules.${name}`, trials[name]]))),
    ).toEqual([
      "nixos nixosModules.all opt-",
      "nixos nixosModules.apart opt-",
      "nixos nixosModules.across across-opt-",
      "part: no options but those of nixosModules.all",
      "empty: no options",
      "broken: it fails",
    ]);
  });
});
