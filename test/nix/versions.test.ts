// What other versions of Nix and users' settings do. Where a version cannot be run, a script around the Nix at hand
// does what that version's sources show.
import { spawnSync } from "node:child_process";
import { chmodSync, cpSync } from "node:fs";
import { expect, test } from "vitest";
import { Journal } from "../../src/core/host/journal.js";
import { programOnPath } from "../../src/core/host/programs.js";
import { NixReads } from "../../src/nix/eval/reads.js";
import { DOCBUILD, fence, include, until, Workspace } from "../support/workspace.js";
import { moduleOf, NotedNix, option, STAND_IN } from "./support.js";

/** A shell's words that put a Nix on PATH which first runs `script`. The script has the real program in `$real`. */
function nixThat(script) {
  const bin = new Workspace();
  for (const name of ["nix", "nix-instantiate"]) {
    bin.write({ [name]: `#!/bin/sh\nreal='${programOnPath(name)}'\n${script}\nexec "$real" "$@"\n` });
    chmodSync(bin.path(name), 0o755);
  }
  return `export PATH='${bin.folder}':$PATH;`;
}

const withExamples = (...lines) => ({
  "manual.md": `# A {#a}\n${include("functions", "source: f.nix", "prefix: lib.f")}`,
  "f.nix": `{ lib, ... }: { /**\n${fence("nix", ...lines)}*/ twice = n: 2 * n; }`,
});

function defaultsOf(workspace, before, words = "pond.nix") {
  const { stdout, stderr } = workspace.shell(
    `${before} docbuild options ${words} --nixpkgs '${STAND_IN}' --format json`,
  );
  expect(stdout, stderr).not.toBe("");
  return Object.values(JSON.parse(stdout)).map((fields) => fields.default.text);
}

test.each(["nix nix-instantiate", "nix"])(
  "with %s, an unclosed file after another failure costs one default",
  (programs) => {
    const defaults = ["config.nothing", "import ./unclosed.nix", "config.more", "20 + 22"];
    const workspace = new Workspace({
      "pond.nix": moduleOf(...defaults.map((value, index) => option(`o${index}`, `default = ${value};`))),
      "unclosed.nix": "{ a = 1;",
    });
    const { stderr } = workspace.shell(
      `PATH='${new NotedNix(programs.split(" ")).folder}' docbuild pond.nix -o site --nixpkgs '${STAND_IN}'`,
    );
    expect(stderr.match(/^pond\.nix:.*/gm)).toEqual([
      expect.stringMatching(/^pond.nix:2:.*'nothing' missing/),
      expect.stringMatching(/^pond.nix:3:.*unexpected end of file/),
      expect.stringMatching(/^pond.nix:4:.*'more' missing/),
    ]);
    expect(workspace.html()).toContain(">42<");
  },
);

test("an unclosed module among others is named", async () => {
  const workspace = new Workspace({
    "flake.nix": '{ outputs = _: { nixosModules = { a = abort "no"; b = ./b.nix; }; }; }',
    "b.nix": "{\n  a = 1;",
  });
  const { faults } = await workspace.check({ nixpkgs: STAND_IN }, ".#nixosModules");
  expect(faults).toContainEqual(expect.stringMatching(/^b\.nix:2:\d+ /));
});

test("a folder may have an equals sign, and no entry of the search path lacks a prefix", () => {
  const workspace = new Workspace({ "a=b/pond.nix": moduleOf(option("a", "default = 1;")), "a=b/nix/file": "" });
  const lix = nixThat(
    `for word; do case "$last $word" in "-I /"*) echo "error: Shadowing '<nix/...>'" >&2; exit 1;; esac; last=$word; done`,
  );
  expect(defaultsOf(workspace, lix, "a=b/pond.nix --confine a=b")).toEqual(["1"]);
});

test("a user's nix.conf stops nothing", () => {
  const workspace = new Workspace({
    ...withExamples("twice 2 => 4"),
    "pond.nix": moduleOf(
      option("a", 'default = (builtins.warn or (_: value: value)) "old" 1;'),
      option("b", "default = config.nothing;"),
      option("c", "default = builtins.isPath a/b && builtins.isPath /a && builtins.isString a:b;"),
    ),
    "conf/nix.conf": [
      ...["pure-eval", "restrict-eval", "abort-on-warn", "trace-function-calls"].map((name) => `${name} = true\n`),
      ...["url", "short-path", "absolute-path"].map((name) => `lint-${name}-literals = fatal\n`),
    ].join(""),
  });
  const before = "export NIX_USER_CONF_FILES=$PWD/conf/nix.conf;";
  expect(defaultsOf(workspace, before)).toEqual(["1", "config.nothing", "true"]);
  expect(workspace.shell(`${before} docbuild test . --nixpkgs '${STAND_IN}'`).stderr).toMatch(/Checked 1 .* skipped 0/);
});

test("examples keep a user's experimental features, but none that fetches", () => {
  const workspace = new Workspace(withExamples("twice 1 => 2"));
  const noting = nixThat(`echo "$@" >> '${workspace.path("words")}'`);
  const features = "export NIX_CONFIG='experimental-features = flakes ca-derivations';";
  workspace.shell(`${noting} ${features} docbuild test . --nixpkgs '${STAND_IN}'`);
  const given = /^repl .*--option experimental-features (.*?) --/m.exec(workspace.read("words"))[1];
  expect(given.split(" ").sort()).toEqual(["ca-derivations", "nix-command"]);
});

test("the scope of an example does not shadow true, false or null, which Lix refuses", () => {
  const workspace = new Workspace({ "f.nix": "{ twice = 2; }" });
  const request = '{ libraries.${toString ./f.nix} = { prefix = [ "lib" ]; parameters = [ ]; }; }';
  const example = '{ file = toString ./f.nix; path = [ "twice" ]; names = [ "true" "false" "null" "head" "twice" ]; }';
  const code = `builtins.attrNames (import ${process.cwd()}/nix/reader/example-scope.nix ${request} ${example})`;
  expect(workspace.shell(`nix-instantiate --eval --strict --json --expr '${code}'`).stdout.trim()).toBe(
    '["head","twice"]',
  );
});

test("Lix is told to read CRLF", () => {
  const workspace = new Workspace({ "pond.nix": moduleOf(option("a", "default = 1;")).replaceAll("\n", "\r\n") });
  const lix = nixThat(
    `case "$*" in *"deprecated-features cr-line-endings"*) ;; *) echo "error: CR" >&2; exit 1;; esac`,
  );
  expect(defaultsOf(workspace, lix)).toEqual(["1"]);
});

// An older Nix cannot read such an input itself.
const MOUNTS = Number(/ 2\.(\d+)/.exec(spawnSync("nix", ["--version"], { encoding: "utf8" }).stdout)?.[1]) >= 34;

test.runIf(MOUNTS)("an input that Nix only mounts is copied before another Nix reads it", () => {
  const workspace = new Workspace({
    ...withExamples('pkgs.hello => "mounted"'),
    "nixpkgs/flake.nix": "{ outputs = _: { }; }",
  });
  workspace.write({
    "nixpkgs/default.nix": `_: { hello = "mounted"; unique = "${workspace.folder}"; }`,
    "flake.nix": `{ inputs.nixpkgs.url = "file://${workspace.path("nixpkgs.tar")}"; outputs = _: { }; }`,
  });
  cpSync(`${STAND_IN}/lib`, workspace.path("nixpkgs/lib"), { recursive: true });
  workspace.shell("tar cf nixpkgs.tar nixpkgs");
  // With a store of its own, a read-only Nix has the input at a path that is not on disk, as Nix 2.35 has.
  const mounting = nixThat(
    `case "$*" in repl*|*show-config*|*--read-write-mode*) ;; *) exec "$real" "$@" --store '${workspace.path("store")}';; esac`,
  );
  const { stderr } = workspace.shell(
    `${mounting} XDG_CACHE_HOME=$PWD/cache NIX_PATH= docbuild test .; chmod -R u+w store`,
  );
  expect(stderr).toMatch(/Checked 1 .* skipped 0/);
});

test.each(["", " (hash 'sha256-AAAA')"])("a file in a copy is followed at its source, with %j in the log", (end) => {
  const workspace = new Workspace({ "dir/a.nix": "1" });
  const copy = `/nix/store/${"a".repeat(32)}-dir`;
  const journal = new Journal();
  const reads = new NixReads(journal);
  reads.receive(`copied source '${workspace.path("dir")}' -> '${copy}'${end}`);
  reads.receive(`evaluating file '${copy}/a.nix'`);
  workspace.remove("dir/a.nix");
  expect(journal.isOutdated()).toBe(true);
});

test("files of Nixpkgs are followed with a Nix that names them only at the debug level", async () => {
  const workspace = new Workspace({
    "pond.nix": moduleOf("imports = [ ./nixos/modules/fish.nix ];"),
    "pkgs/top-level/stage.nix": "",
    "nixos/modules/fish.nix": moduleOf(option("fish", "default = import ./kind.nix;")),
    "nixos/modules/kind.nix": '"carp"',
  });
  const lix = nixThat(`case "$*" in *--debug*) ;; *) exec "$real" "$@" --quiet --quiet;; esac`);
  const watch = workspace.spawn("sh", [
    "-c",
    `${lix} exec ${DOCBUILD} pond.nix -o site --watch --nixpkgs '${STAND_IN}'`,
  ]);
  const builds = (count) => until(() => watch.output.match(/^Built/gm)?.length >= count);
  await builds(1);
  workspace.write({ "nixos/modules/kind.nix": '"trout"' });
  await builds(2);
  expect(workspace.html()).toContain("trout");
});
