import { expect, test } from "vitest";
import { fence, include, Workspace } from "../support/workspace.js";
import { ENDLESS, STAND_IN } from "./support.js";

/** The examples start on line 3. */
function tested(lines, { head = "{ lib, ... }:", info = "nix", before = "", flags = "" } = {}) {
  const workspace = new Workspace({
    "doc/manual.md": `# A {#a}\n${include("functions", "source: f.nix", "prefix: lib.f")}`,
    "doc/f.nix": `${head} { /**\n${fence(info, ...lines)}*/ twice = n: 2 * n; /** Own. */ toString = _: "own"; }`,
    "doc/inside": "in",
    outside: "out",
  });
  const { stderr, status } = workspace.shell(`${before} docbuild test doc --nixpkgs '${STAND_IN}' ${flags}`);
  const reports = stderr.match(/(?<=^doc\/f\.nix:).*/gm) ?? [];
  return { status, stderr, reports, counts: /Checked (\d+) .* skipped (\d+)/.exec(stderr)?.slice(1).map(Number) };
}

test("true results pass in each notation", () => {
  const lines = [
    ...["x = 1", "x = twice x", "lib.f.twice x => 4", 'toString 1 # => "own"', "1 / 3.0", "=> 0.333333"],
    ...["[ x ]", "# => [", "#   2", "# ]", 'twice "a"', "=> <error>", 'readFile ./inside => "in"'],
    ...["nix-repl> twice 3", "6"],
  ];
  expect(tested(lines)).toMatchObject({ status: 0, reports: [], counts: [7, 0] });
});

test("wrong results are shown, and failures cost only themselves", () => {
  const lines = ['abort "no" => 1', `${ENDLESS} => 1`, '{ a = [ "b" twice ]; } => { }', "1 => error: no", "1 => 1"];
  expect(tested(lines, { before: "export DOCBUILD_NIX_SECONDS=2;" }).reports.sort()).toEqual([
    expect.stringMatching(/^3:15: error\[wrong-result\]: there is no result, but an error: .*aborted/),
    expect.stringMatching(/^4:\d+: warning\[unevaluated-example\]: .* within 2 seconds/),
    '5:27: error[wrong-result]: the result is { a = [ "b" «lambda» ]; }',
    "6:6: error[wrong-result]: this does not fail: the result is 1",
  ]);
});

test("what cannot be judged or reached is skipped", () => {
  const lines = ["twice y => 2", "1 => a number", "twice => n: n", "[ 1 ] => [ ... ]", "pkgs.hello => 1"];
  const restricted = ['readFile ../outside => "out"', 'getEnv "POND" => "deep"'];
  expect(tested([...lines, ...restricted], { before: "export POND=deep;" })).toMatchObject({
    reports: [],
    counts: [0, 7],
  });
});

test.each([{ info: "nix ignore" }, { flags: "--untested f.nix" }])("%o leaves results out", (how) => {
  expect(tested(["1 => 2"], how)).toMatchObject({ status: 0, counts: [0, 1] });
});

test.each(["", "lib:", "final: prev:", "{ pkgs, size ? 1 }:"])("a file may start with '%s'", (head) => {
  expect(tested(["twice 1 => 2"], { head }).counts).toEqual([1, 0]);
});

test("a file that cannot be called gets one warning", () => {
  expect(tested(["1 => 2", "2 => 3"], { head: "{ size }: assert size > 0;" })).toMatchObject({
    reports: [expect.stringContaining("cannot be called: it needs the argument size")],
    counts: [0, 2],
  });
});

test("without Nix, results fail the test unless they are left out", () => {
  const before = "PATH=/nowhere;";
  expect(tested(["1 => 1", "2 => 2"], { before })).toMatchObject({
    status: 1,
    reports: [expect.stringMatching(/^2:1: error\[untested-results\].* Nix is not on PATH/)],
    counts: [0, 2],
  });
  expect(tested(["1 => 1"], { before, flags: "--untested f.nix" })).toMatchObject({ status: 0, counts: [0, 1] });
});

test("without Nixpkgs, only the results that need it fail the test", () => {
  const run = (line) =>
    new Workspace({
      "manual.md": `# A {#a}\n${include("functions", "source: f.nix", "prefix: lib.f")}`,
      "f.nix": `{ lib }: { /**\n${fence("nix", line)}*/ twice = n: 2 * n; id = lib.id; }`,
    }).shell("NIX_PATH= docbuild test .");
  for (const line of ["id 1 => 1", "lib.range 1 1 => [ 1 ]"])
    expect(run(line)).toMatchObject({ status: 1, stderr: expect.stringContaining("there is no Nixpkgs") });
  for (const line of ["twice 1 => 2", "twice other => 2"]) expect(run(line).status).toBe(0);
});

test("a call of a function that is gone is reported, and a made-up name is not", () => {
  const gone = ["double 1 => 2", "twice (lib.f.half 2) => 2"];
  expect(tested([...gone, "twice other => 2", "twice (g 1) => 2", "twice (pkgs.count 1) => 2"]).reports).toEqual([
    "3:13: error[wrong-result]: this example calls double, and there is no such function",
    "4:25: error[wrong-result]: this example calls lib.f.half, and there is no such function",
  ]);
});

test("-> starts a result too, but for an implication, and a placeholder in a result is no fault", () => {
  expect(tested(["twice 1", "-> 3", "true", "  -> false", "-> false"])).toMatchObject({
    reports: ["4:4: error[wrong-result]: the result is 2"],
    counts: [2, 0],
  });
  expect(tested(['"/home/me"', '=> "/home/<user>"'])).toMatchObject({ reports: [], counts: [0, 1] });
});

test("a function from an import, and a file that is one function, are called as their library calls them", () => {
  const documented = (line) => `/**\n${fence("nix", line)}*/`;
  const workspace = new Workspace({
    "manual.md": `# A {#a}\n${include("functions", "source: lib", "prefix: lib")}`,
    "lib/default.nix": "{ inherit (import ./inner.nix 2) times; dig = import ./dig.nix 3; }",
    "lib/inner.nix": `factor: { ${documented("lib.times 2 => 4")} times = n: factor * n; }`,
    "lib/dig.nix": `factor: ${documented("dig 2 => 6")} n: factor * n`,
    "lib/loose.nix": `{ lib }: ${documented("lib.loose 2 => 0")} n: n + 1`,
  });
  const { stderr } = workspace.shell(`docbuild test . --nixpkgs '${STAND_IN}'`);
  expect(stderr.match(/(error|warning)\[.*/g)).toEqual(["error[wrong-result]: the result is 3"]);
  expect(stderr).toMatch(/Checked 3 /);
});
