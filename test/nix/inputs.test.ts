// Holds docbuild's choice of a flake's inputs against Nix's own.
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { resolve } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { nixData } from "../../src/nix/eval/session.js";
import { SEEDED, Workspace } from "../support/workspace.js";
import { moduleOf, NotedNix, option, STAND_IN } from "./support.js";

const READER = resolve("nix/reader");
const NIX = "nix --extra-experimental-features 'nix-command flakes' --option flake-registry ''";

function succeed({ status, stdout, stderr }) {
  expect(status, stderr).toBe(0);
  return stdout;
}

function evaluated(code) {
  const args = ["--eval", "--strict", "--json", "--option", "extra-experimental-features", "flakes", "--expr", code];
  return JSON.parse(succeed(spawnSync("nix-instantiate", args, { encoding: "utf8" })));
}

/** A flake whose output `graph` has its name and the graphs of its inputs. */
const flake = (name, inputs = "", outputs = "") => `{
  ${inputs}
  outputs = { self, ... }@inputs: {
    graph = { name = "${name}"; } // builtins.mapAttrs (_: input: input.graph or "no flake") (removeAttrs inputs [ "self" ]);
    ${outputs}
  };
}`;

/** Repositories beside a flake `top`, with a cache of Nix's that starts empty at each step. */
class Flakes extends Workspace {
  url = (name, more = "") => `"git+file://${this.path(name)}?ref=main${more}"`;
  fresh = (line) => this.shell(`export XDG_CACHE_HOME='${new Workspace().folder}'; ${line}`);
  lock = (name) => succeed(this.fresh(`cd ${name} && ${NIX} flake lock path:$PWD`));

  commit(name, files) {
    for (const [file, text] of Object.entries(files)) this.write({ [`${name}/${file}`]: text });
    const git = "git -c user.name=a -c user.email=a@example.org -c init.defaultBranch=main";
    succeed(this.shell(`cd ${name} && ${git} init -q && git add . && ${git} commit -qm a`));
  }

  ours(attribute, more = "") {
    const call = `(import ${READER}/flake.nix { folder = ./top; ${more} }).self.${attribute}`;
    return JSON.parse(succeed(this.fresh(`${NIX} eval --impure --json --expr '${call}'`)));
  }

  theirs = (attribute) =>
    JSON.parse(succeed(this.fresh(`${NIX} eval --json --no-write-lock-file path:$PWD/top#${attribute}`)));
}

test("inputs are those that Nix takes, with no lock, a current one, and one that is behind", () => {
  const flakes = new Flakes();
  const { url } = flakes;
  flakes.commit("clay", { "flake.nix": flake("clay 1"), "fine/flake.nix": flake("fine clay") });
  flakes.commit("sand", { "flake.nix": flake("sand") });
  flakes.commit("brick", { "flake.nix": flake("brick", `inputs.clay.url = ${url("clay")};`) });
  flakes.write({
    "kiln/flake.nix": flake(
      "kiln",
      `inputs.clay.url = ${url("clay")}; inputs.brick.url = ${url("brick")}; inputs.brick.inputs.clay.follows = "clay";`,
    ),
  });
  flakes.lock("kiln");
  flakes.commit("kiln", {});
  flakes.commit("clay", { "flake.nix": flake("clay 2") });
  const graphWith = (inputs) => {
    flakes.write({ "top/flake.nix": flake("top", `inputs = { kiln.url = ${url("kiln")}; ${inputs} };`) });
    const graph = flakes.ours("graph");
    expect(graph, inputs).toEqual(flakes.theirs("graph"));
    return graph;
  };

  const clay = `clay.url = ${url("clay")};`;
  expect(graphWith(clay)).toMatchObject({ clay: { name: "clay 2" }, kiln: { brick: { clay: { name: "clay 1" } } } });
  const following = `${clay} kiln.inputs.clay.follows = "clay"; brick.follows = "kiln/brick";`;
  expect(graphWith(following).brick.clay.name).toBe("clay 2");
  flakes.lock("top");
  flakes.commit("clay", { "flake.nix": flake("clay 3") });
  expect(graphWith(following).brick.clay.name).toBe("clay 2");
  expect(graphWith(clay).kiln.clay.name).not.toBe("clay 2");
  expect(graphWith(following.replace(url("clay"), url("sand"))).brick.clay.name).toBe("sand");
  expect(graphWith(following.replace(url("clay"), url("clay", "&dir=fine"))).clay.name).toBe("fine clay");
  expect(graphWith(`${following} kiln.inputs.brick.url = ${url("sand")};`).brick.name).toBe("sand");
  expect(graphWith(`${following} data = { url = ${url("sand")}; flake = false; };`).data).toBe("no flake");
});

test("a locked input that the store has needs no source, and says of itself what Nix would", () => {
  const flakes = new Flakes();
  flakes.commit("clay", { "fine/flake.nix": flake(flakes.folder) });
  const about = `about = map (set: removeAttrs set [ "outPath" ] // { path = toString set; }) [
    inputs.clay.sourceInfo (removeAttrs inputs.clay [ "sourceInfo" "outputs" "_type" ])
  ];`;
  flakes.write({
    "top/flake.nix": flake(
      "top",
      `inputs.clay.url = ${flakes.url("clay", "&dir=fine")};`,
      `${about} nixosModules.default = ${moduleOf(option("clay", "default = inputs.clay.rev;"))};`,
    ),
  });
  flakes.lock("top");
  const [sourceInfo, input] = flakes.theirs("about");
  const top = sourceInfo.path;
  succeed(flakes.fresh(`${NIX} flake archive path:$PWD/top`));
  flakes.remove("clay");
  expect(flakes.ours("about")).toEqual([
    sourceInfo,
    // Nix 2.8 leaves `dir` out of the path.
    { ...input, path: `${top}/fine` },
  ]);
  const nix = new NotedNix();
  const options = `PATH='${nix.folder}':$PATH docbuild options top#nixosModules.default --nixpkgs '${STAND_IN}' --format json`;
  expect(JSON.parse(succeed(flakes.fresh(options))).clay.default.text).toBe(`"${input.rev}"`);
  expect(nix.starts()).toHaveLength(1);
});

test("an input that cannot be had costs only what uses it", async () => {
  const flakes = new Flakes();
  const module = moduleOf(
    option("a", "default = inputs.gone.graph;"),
    option("b", "default = inputs.near.graph.name;"),
  );
  flakes.write({
    "top/flake.nix": flake(
      "top",
      `inputs.gone.url = ${flakes.url("gone")}; inputs.near.url = ./near;`,
      `nixosModules.default = ${module};`,
    ),
    "top/near/flake.nix": flake("the near one"),
  });
  const { diagnostics } = await flakes.build({ nixpkgs: STAND_IN }, "top#nixosModules.default");
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining("the default of a ")]);
  expect(flakes.html()).toContain("the near one");
});

test("a relative input is read where it lies, whatever the lock has", () => {
  const old = { type: "path", path: "./old" };
  const flakes = new Flakes({
    "top/flake.nix": flake(
      "top",
      'inputs = { kiln.url = "path:./new"; clay.url = ./clay; kiln.inputs.clay.follows = "clay"; };',
    ),
    "top/flake.lock": {
      nodes: { kiln: { locked: old, original: old, parent: [] }, root: { inputs: { kiln: "kiln" } } },
      root: "root",
      version: 7,
    },
    "top/old/flake.nix": flake("old"),
    "top/new/flake.nix": flake("new", 'inputs.clay.url = "./none"; inputs.sand.url = "path:../clay?dir=sand";'),
    "top/clay/flake.nix": flake("clay"),
    "top/clay/sand/flake.nix": flake("sand"),
  });
  expect(flakes.ours("graph.kiln")).toEqual({ name: "new", clay: { name: "clay" }, sand: { name: "sand" } });
});

test("an override and a given Nixpkgs take their places in other flakes too", () => {
  const flakes = new Flakes();
  const gone = flakes.url("gone");
  flakes.write({
    "top/flake.nix": flake(
      "top",
      `inputs = { parts.url = ${gone}; kiln.url = ./kiln; kiln.inputs.parts.follows = "parts"; };`,
    ),
    "top/kiln/flake.nix": flake("kiln", `inputs.parts.url = ${gone}; inputs.nixpkgs.url = ${gone};`),
    "parts/flake.nix": flake("parts", `inputs.nixpkgs-lib.url = ${gone};`),
    "nixpkgs/flake.nix": flake("given"),
  });
  expect(flakes.ours("graph.kiln", "nixpkgs = ./nixpkgs; overrides.parts = ./parts;")).toEqual({
    name: "kiln",
    nixpkgs: { name: "given" },
    parts: { name: "parts", "nixpkgs-lib": { name: "given" } },
  });
});

test("a flake's own date and revision are the same everywhere", () => {
  const flakes = new Flakes();
  const about = "about = [ self.lastModified self.sourceInfo.lastModifiedDate (self.shortRev or self.dirtyShortRev) ];";
  flakes.commit("top", { "flake.nix": flake("top", "", about) });
  expect(flakes.ours("about")).toEqual([0, "19700101000000", "dirty"]);
});

test("an input called nixpkgs that is only its lib leaves the rest to <nixpkgs>", () => {
  const workspace = new Workspace({
    "flake.nix": '{ inputs.nixpkgs.url = "path:./only"; outputs = _: { }; }',
    "only/flake.nix": "{ outputs = _: { lib = { }; }; }",
    "pond.nix": moduleOf(option("pond")),
  });
  const options = workspace.shell(`NIX_PATH=nixpkgs='${STAND_IN}' docbuild options pond.nix --format json`);
  expect(Object.keys(JSON.parse(succeed(options)))).toEqual(["pond"]);
});

test("an address is the lock's as long as it means the same", () => {
  const rev = "0123456789".repeat(4);
  const hub = { type: "github", owner: "a", repo: "b" };
  const pairs = [
    ["github:a/b", hub],
    ["github:a/b/c/d", { ...hub, ref: "c/d" }],
    ["github:a/b?ref=c%2Fe&dir=f", { ...hub, ref: "c/e", dir: "f" }],
    [`github:a/b/${rev}`, { ...hub, rev }],
    ["gitlab:a%2Fc/b?host=example.org", { type: "gitlab", owner: "a%2Fc", repo: "b", host: "example.org" }],
    ["a", { type: "indirect", id: "a" }],
    [`flake:a/b/${rev}`, { type: "indirect", id: "a", ref: "b", rev }],
    ["git+ssh://git@example.org/a?submodules=1", { type: "git", url: "ssh://git@example.org/a", submodules: true }],
    ["git+https://example.org/a?dir=b", { type: "git", url: "https://example.org/a?dir=b", dir: "b" }],
    ["https://example.org/a", { type: "file", url: "https://example.org/a" }],
    ["tarball+https://example.org/a?v=1", { type: "tarball", url: "https://example.org/a?v=1" }],
    ["/a/b/", { type: "path", path: "/a/b" }],
  ];
  const isSame = `(import ${READER}/flake-reference.nix "x" { url = builtins.head one; } true).isSameAs (builtins.elemAt other 1)`;
  expect(evaluated(`let all = ${nixData(pairs)}; in map (one: map (other: ${isSame}) all) all`)).toEqual(
    pairs.map((one) => pairs.map((other) => one === other)),
  );
});

test("the date of a stored input is that of its lock", () => {
  const { folder } = new Workspace({ file: "a" });
  const times = [0, 951782400, 951868800, 4107542399, ...fc.sample(fc.integer({ min: 0, max: 2 ** 32 }), SEEDED)];
  const dates = evaluated(`let
    stored = builtins.fetchTree { type = "path"; path = "${folder}"; };
    at = lastModified: { type = "path"; path = "${folder}"; inherit (stored) narHash; inherit lastModified; };
  in map (time: (import ${READER}/fetch.nix { input = "a"; address.tree = at time; }).lastModifiedDate) ${nixData(times)}`);
  expect(dates).toEqual(times.map((time) => new Date(1000 * time).toISOString().replace(/\D/g, "").slice(0, 14)));
});

test.each([
  ["<<<<<<< HEAD", "is not valid JSON"],
  ['{ "root": "root", "nodes": { "root": { "inputs": { "kiln": "kiln" } } } }', 'lacks the node "kiln"'],
])("the badly merged lock file %j is named", async (lock, fault) => {
  const workspace = new Workspace({
    "flake.nix": '{ inputs.kiln.url = "path:/none"; outputs = { kiln, ... }: { inherit (kiln) nixosModule; }; }',
    "flake.lock": lock,
  });
  const { diagnostics } = await workspace.check({ nixpkgs: STAND_IN }, ".#nixosModule");
  expect(diagnostics).toMatchObject([
    { message: `the flake.lock of this flake ${fault}`, file: expect.stringMatching(/flake.lock$/), line: 1 },
  ]);
});

test("under --confine, neither an input nor getFlake reaches the network", async () => {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(404).end();
  }).listen(0, "127.0.0.1");
  onTestFinished(() => server.close());
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}`;
  const module = moduleOf(
    option("a", "default = inputs.far.graph;"),
    option("b", `default = (builtins.getFlake "${url}/b.tar.gz").outPath;`),
    option("c", "default = inputs.near.graph.name;"),
  );
  const workspace = new Workspace({
    "flake.nix": flake(
      "top",
      `inputs.far = { type = "tarball"; url = "${url}/a.tar.gz"; }; inputs.near.url = ./near;`,
      `nixosModule = ${module}; homeModule = inputs.far.homeModule;`,
    ),
    "near/flake.nix": flake("the near one"),
  });
  const settings = { nixpkgs: STAND_IN, confine: workspace.folder };
  expect((await workspace.build(settings, ".#nixosModule")).faults).toHaveLength(2);
  expect(workspace.html()).toContain("the near one");
  const { diagnostics } = await workspace.check(settings, ".#homeModule");
  expect(requests).toEqual([]);
  expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/"far".*--confine/) }]);
});
