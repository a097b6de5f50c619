import { chmodSync, readdirSync } from "node:fs";
import { totalmem } from "node:os";
import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { programOnPath } from "../../src/core/host/programs.js";
import { include, until, Workspace } from "../support/workspace.js";
import { ENDLESS, moduleOf, NotedNix, option, STAND_IN } from "./support.js";

const nixpkgs = STAND_IN;
const GREEDY = "let grow = list: builtins.seq list (grow (list ++ list)); in grow [ 1 ]";
const withDefaults = (...values) =>
  new Workspace({
    "pond.nix": moduleOf(...values.map((value, index) => option(`o${index}`, `default = ${value};`))),
  });
const linesOf = ({ diagnostics }) => diagnostics.map(({ line, code }) => `${line} ${code}`);

afterEach(() => vi.unstubAllEnvs());

test.each(["nix", "nix-instantiate"])("%s alone is enough", async (name) => {
  vi.stubEnv("PATH", new NotedNix([name]).folder);
  const workspace = withDefaults('abort "a"', "config.nothing", "20 + 22");
  expect(linesOf(await workspace.build({ nixpkgs }, "pond.nix"))).toEqual([
    "2 unevaluated-field",
    "3 unevaluated-field",
  ]);
  expect(workspace.html()).toContain(">42<");
});

test("without Nix, the error says how to get it, or to do without", async () => {
  vi.stubEnv("PATH", new NotedNix([]).folder);
  const { faults, diagnostics } = await withDefaults("1").check({ nixpkgs }, "pond.nix");
  expect(faults).toEqual(["pond.nix nix-unavailable"]);
  expect(diagnostics[0].hint).toMatch(/nixos\.org\/download.*--format json/s);
});

test("one evaluation serves all blocks, and one more Nix all fields that fail", async () => {
  const nix = new NotedNix();
  vi.stubEnv("PATH", nix.folder);
  const workspace = withDefaults(...Array(10).fill("config.nothing"));
  const block = (prefix) => include("options", `id-prefix: ${prefix}`, "source: pond.nix");
  workspace.write({ "manual.md": `# Book {#book}\n\n${block("a-")}\n${block("b-")}` });
  expect((await workspace.check({ nixpkgs })).faults).toHaveLength(10);
  expect(nix.starts().map(({ name }) => name)).toEqual(["nix-instantiate", "nix"]);
  vi.unstubAllEnvs();
  await until(() => nix.running().length === 0);
});

test("a field that takes for ever costs only itself", async () => {
  const nix = new NotedNix();
  vi.stubEnv("PATH", `${nix.folder}:${process.env.PATH}`);
  vi.stubEnv("DOCBUILD_NIX_SECONDS", "2");
  const workspace = withDefaults(ENDLESS, "20 + 22");
  const result = await workspace.build({ nixpkgs }, "pond.nix");
  expect(linesOf(result)).toEqual(["2 unevaluated-field"]);
  expect(result.diagnostics[0].message).toContain("does not end within 2 seconds");
  expect(workspace.html()).toContain(">42<");
  await until(() => nix.running().length === 0);
});

test("a field that takes all memory costs only itself, until there are too many", async () => {
  vi.stubEnv("GC_MAXIMUM_HEAP_SIZE", "32M");
  vi.stubEnv("GC_INITIAL_HEAP_SIZE", "8M");
  const workspace = withDefaults(GREEDY, GREEDY, "20 + 22");
  const result = await workspace.build({ nixpkgs }, "pond.nix");
  expect(linesOf(result)).toEqual(["2 unevaluated-field", "3 unevaluated-field"]);
  for (const { message } of result.diagnostics) expect(message).toMatch(/more memory than Nix may take$/);
  expect(workspace.html()).toContain(">42<");
  const { faults } = await withDefaults(GREEDY, GREEDY, GREEDY, GREEDY).check({ nixpkgs }, "pond.nix");
  expect(faults).toEqual(["pond.nix invalid-module"]);
});

test("Nix may take half of the memory at most, unless the user has set a limit", async () => {
  const nix = new NotedNix();
  vi.stubEnv("PATH", nix.folder);
  for (const limit of [undefined, "1G"]) {
    vi.stubEnv("GC_MAXIMUM_HEAP_SIZE", limit);
    await withDefaults("1").check({ nixpkgs }, "pond.nix");
  }
  const [chosen, given] = nix.starts().map(({ heap }) => heap);
  expect(chosen).toMatch(/^[1-9]\d{8,}$/);
  expect(Number(chosen)).toBeLessThanOrEqual(totalmem() / 2);
  expect(given).toBe("1G");
});

test.each([
  ["SIGINT", "pond.nix -o site", ["nix-instantiate"]],
  ["SIGTERM", "pond.nix -o site --watch", ["nix-instantiate", "nix"]],
  ["SIGINT", "serve pond.nix --port 0", ["nix-instantiate", "nix"]],
  ["SIGTERM", "serve pond.nix --port 0", ["nix-instantiate"]],
])("%s to docbuild %s leaves nothing behind", async (signal, args, programs) => {
  const nix = new NotedNix();
  onTestFinished(() => {
    for (const { pid } of nix.running()) process.kill(Number(pid), "SIGKILL");
  });
  const temporary = new Workspace().folder;
  const workspace = withDefaults(programs.includes("nix") ? "config.nothing" : "1", ENDLESS);
  const { child, ended } = nix.start(workspace, `${args} --nixpkgs '${nixpkgs}'`, `TMPDIR='${temporary}'`);
  await until(() => nix.starts().length === programs.length);
  child.kill(signal);
  expect(await ended).toBe(signal);
  await until(() => nix.running().length === 0);
  expect(nix.starts().map(({ name }) => name)).toEqual(programs);
  expect(readdirSync(temporary)).toEqual([]);
  expect(workspace.has("site")).toBe(false);
});

test("a signal that comes just after Nix has answered still ends the preview", async () => {
  const workspace = withDefaults("1");
  workspace.write({
    "signal.mjs": `export default () => () => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
      process.kill(process.pid, "SIGTERM");
    };`,
  });
  const { ended } = workspace.start(`serve pond.nix --port 0 --nixpkgs ${nixpkgs} --remark-plugin ./signal.mjs`);
  expect(await ended).toBe("SIGTERM");
});

test("a warning of Nix's is no failure, though it is logged as errors are", async () => {
  const warning = JSON.stringify({ action: "msg", level: 0, msg: "warning: a group does not exist" });
  const bin = new Workspace({ nix: `#!/bin/sh\necho '@nix ${warning}' >&2\nexec '${programOnPath("nix")}' "$@"\n` });
  chmodSync(bin.path("nix"), 0o755);
  vi.stubEnv("PATH", bin.folder);
  expect(await withDefaults("1").check({ nixpkgs }, "pond.nix")).toMatchObject({ faults: [], options: 1 });
});
