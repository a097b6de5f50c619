import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { resolve } from "node:path";
import { describe } from "vitest";
import { programOnPath } from "../../src/core/host/programs.js";
import { DOCBUILD, Workspace } from "../support/workspace.js";

export const STAND_IN = resolve("test/nix/nixpkgs");

export const REAL = spawnSync("nix-instantiate", ["--find-file", "nixpkgs"], { encoding: "utf8" }).stdout?.trim();

/** Tests that need the real Nixpkgs. The output says so when there is none. */
export function describeWithNixpkgs(what, options, tests) {
  if (!REAL) console.warn(`Skipped ${what}, since there is no <nixpkgs>.`);
  describe.skipIf(!REAL)("with the real Nixpkgs", options, tests);
}

/** The same tests on both, which also keeps the stand-in true to the real one. */
export function describeWithEachNixpkgs(what, tests) {
  describe("with the stand-in for Nixpkgs", () => tests(STAND_IN));
  describeWithNixpkgs(`${what} on the real lib`, {}, () => tests(REAL));
}

/** A module whose first line of these is its second. */
export const moduleOf = (...lines) => `{ config, lib, pkgs, ... }: {\n${lines.join("\n")}\n}\n`;

export const option = (name, fields = "") =>
  `options.${name} = lib.mkOption { description = "About ${name}."; ${fields} };`;

/** Takes for ever, with little stack and memory. */
export const ENDLESS = "let spin = n: if n == 0 then 0 else spin (n - 1) + spin (n - 1); in spin 99";

/** A folder for PATH, whose programs note each start and then become the real ones. */
export class NotedNix {
  #bin = new Workspace({ starts: "" });
  folder = this.#bin.folder;

  constructor(names = ["nix", "nix-instantiate"]) {
    for (const name of names) {
      const note = `echo "$$ ${name} $GC_MAXIMUM_HEAP_SIZE" >> '${this.#bin.path("starts")}'`;
      this.#bin.write({ [name]: `#!/bin/sh\n${note}\nexec '${programOnPath(name)}' "$@"\n` });
      chmodSync(this.#bin.path(name), 0o755);
    }
  }

  starts = () =>
    Array.from(this.#bin.read("starts").matchAll(/^(\d+) (\S+) (.*)\n/gm), ([, pid, name, heap]) => ({
      pid,
      name,
      heap,
    }));

  /** One that has ended is still listed until its new parent collects it. */
  running = () =>
    this.starts().filter(({ pid }) =>
      /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", pid], { encoding: "utf8" }).stdout),
    );

  /** Starts docbuild with this Nix. */
  start = (workspace, args, variables = "") =>
    workspace.spawn("sh", ["-c", `PATH='${this.folder}':$PATH ${variables} exec ${DOCBUILD} ${args}`]);
}

/** The files of a small Home Manager, whose `lib.hm.name` is that of its folder. */
export const homeManagerIn = (folder) => ({
  [`${folder}/flake.nix`]: `{ outputs = _: { nixosModule = ${moduleOf(option("from", `default = "${folder}";`))}; }; }`,
  [`${folder}/modules/lib/stdlib-extended.nix`]: `lib: {
    hm.name = "${folder}";
    hm.shell.mkFishOption = name: lib.mkOption {
      description = "Fish.";
      defaultText = { _type = "literalMD"; text = "[](#opt-home.shell.\${name})"; };
    };
  }`,
});
