import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";
import { moduleOf, option, STAND_IN } from "./support.js";

const COMMIT = "git init -q -b main && git add . && git -c user.name=a -c user.email=a@example.org commit -qm a";
const LOCK = "nix --extra-experimental-features 'nix-command flakes' flake lock";

function succeed({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  return stdout;
}

/** A flake that can be told from others by `pkgs.hello`. */
function nixpkgsCalled(name) {
  const nixpkgs = new Workspace({
    "flake.nix": "{ outputs = _: { lib = import ./lib; }; }",
    "default.nix": `_: { hello = "${name}"; }`,
  });
  cpSync(`${STAND_IN}/lib`, nixpkgs.path("lib"), { recursive: true });
  return nixpkgs.folder;
}

function defaultsOf(workspace, words, variables = "NIX_PATH=") {
  const options = JSON.parse(succeed(workspace.shell(`export ${variables}; docbuild options ${words} --format json`)));
  return Object.fromEntries(Object.entries(options).map(([name, fields]) => [name, JSON.parse(fields.default.text)]));
}

const HELLO = moduleOf(option("from", "default = pkgs.hello;"));

test("Nixpkgs is that of --nixpkgs, else the flake's, else <nixpkgs>", () => {
  const [flag, input, searched] = ["flag", "input", "searched"].map(nixpkgsCalled);
  const workspace = new Workspace({
    "alone.nix": HELLO,
    "flake/flake.nix": `{ inputs.nixpkgs.url = "path:${input}"; outputs = _: { }; }`,
    "flake/deep/pond.nix": HELLO,
  });
  const from = (words) => defaultsOf(workspace, words, `NIX_PATH=nixpkgs=${searched}`).from;
  expect(from("alone.nix")).toBe("searched");
  expect(from("alone.nix --confine .")).toBe("searched");
  expect(from("flake/deep/pond.nix")).toBe("input");
  expect(from(`flake/deep/pond.nix --nixpkgs ${flag}`)).toBe("flag");
  expect(from(`flake/deep/pond.nix --nixpkgs path:${flag}`)).toBe("flag");
  expect(workspace.has("flake/flake.lock")).toBe(false);
});

test("inputs are as the lock file has them, and the flake itself is as it lies", () => {
  const nixpkgs = nixpkgsCalled("locked");
  const library = new Workspace({
    "flake.nix": `{
      inputs.nixpkgs.url = "path:${nixpkgsCalled("not followed")}";
      outputs = { nixpkgs, ... }: { version = import ./version.nix; its = (import nixpkgs { }).hello; };
    }`,
    "version.nix": "1",
  });
  const data = new Workspace({ "name.txt": "data" });
  succeed(library.shell(COMMIT));
  const workspace = new Workspace({
    "flake.nix": `{
      inputs.nixpkgs.url = "path:${nixpkgs}";
      inputs.library = { url = "git+file://${library.folder}?ref=main"; inputs.nixpkgs.follows = "nixpkgs"; };
      inputs.data = { url = "path:${data.folder}"; flake = false; };
      outputs = inputs: { nixosModules.default = import ./pond.nix inputs; };
    }`,
  });
  succeed(workspace.shell(`${COMMIT} && XDG_CACHE_HOME=${new Workspace().folder} ${LOCK}`));
  library.write({ "version.nix": "2" });
  succeed(library.shell(COMMIT.replace(" -b main", "")));
  // Git does not know this file, so Nix itself would not see it.
  workspace.write({
    "pond.nix": `{ self, library, data, ... }: ${moduleOf(
      option("data", 'default = builtins.readFile "${data}/name.txt";'),
      option("followed", "default = library.its;"),
      option("from", "default = pkgs.hello;"),
      option("own", 'default = builtins.pathExists "${self}/pond.nix";'),
      option("version", "default = library.version;"),
    )}`,
  });
  const lock = workspace.read("flake.lock");
  expect(defaultsOf(workspace, ".#nixosModules.default")).toEqual({
    data: "data",
    followed: "locked",
    from: "locked",
    own: true,
    version: 1,
  });
  expect(workspace.read("flake.lock")).toBe(lock);
});
