import { expect, test } from "vitest";
import { DOCBUILD, Workspace } from "../support/workspace.js";
import { describeWithEachNixpkgs, describeWithNixpkgs, ENDLESS, moduleOf, option, REAL, STAND_IN } from "./support.js";

const hidden = (name, value, text = "a text") => option(name, `default = ${value}; defaultText = "${text}";`);
const hashesIn = (workspace) =>
  Object.fromEntries(
    JSON.parse(workspace.read("site/reference.json")).options[0].entries.map((row) => [row[0], row[4]?.defaultHash]),
  );

describeWithEachNixpkgs("the values of defaults", (nixpkgs) => {
  test("values decide where both evaluate, in any folder and with any line ends", async () => {
    const common = [hidden("path", "./data"), hidden("copy", '"${./m.nix}"')];
    const lines = "''\n    a\n      b\n  ''";
    const workspace = new Workspace({
      "old/m.nix": moduleOf(
        ...common,
        hidden("reworded", "900", "one"),
        hidden("secret", '"MADE-UP-1"'),
        option("shown", "default = [ 1 ];"),
        hidden("lines", lines, "one"),
        'options.package = lib.mkPackageOption pkgs "hello" { };',
        hidden("other", "pkgs.hello"),
        hidden("fails", "config.host.name", "one"),
        hidden("branch", "80", "if cfg.tls then 443 else 80"),
        option("spaced", 'default = 80; defaultText = lib.literalExpression "if cfg.tls then 443 else 80";'),
        hidden("explained", "80", "80"),
      ).replaceAll("\n", "\r\n"),
      "new/m.nix": moduleOf(
        ...common,
        hidden("reworded", "899 + builtins.head config.shown", "two"),
        hidden("secret", '"MADE-UP-2"'),
        hidden("shown", "[ 1 ]"),
        hidden("lines", lines, "two"),
        hidden("package", "pkgs.hello"),
        hidden("other", "pkgs.cacert"),
        hidden("fails", "config.host.name", "two"),
        hidden("branch", "80", "if cfg.tls then 8443 else 80"),
        option("spaced", 'default = 80; defaultText = lib.literalExpression "if cfg.tls\\nthen 443\\nelse 80";'),
        hidden("explained", "80", "if cfg.tls then 443 else 80"),
      ),
    });
    expect(await workspace.call(`old/m.nix -o site --nixpkgs ${nixpkgs}`)).toMatchObject({ status: 0 });
    const { stdout, stderr } = await workspace.call(`diff site new/m.nix --format json --nixpkgs ${nixpkgs}`);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout).options.breaking).toEqual(["branch", "fails", "other", "secret"]);
    expect(hashesIn(workspace).secret).toMatch(/^[0-9a-f]{4}$/);
    expect(workspace.shell("grep -rl MADE-UP site").stdout).toBe("");
    expect((await workspace.call(`options new/m.nix --format json --nixpkgs ${nixpkgs}`)).stdout).not.toMatch(
      /digest/i,
    );
  });
});

test("a hidden default that fails, never ends or would instantiate has no hash, and costs no other its own", () => {
  const workspace = new Workspace({
    "m.nix": moduleOf(
      hidden("aborts", 'abort "no"'),
      hidden("builds", 'import (derivation { name = "a"; system = "none"; builder = "none"; })'),
      hidden("cycle", "let x = { a = x; b = x; }; in x"),
      hidden("endless", ENDLESS),
      hidden("function", "x: x"),
      hidden("instantiates", 'builtins.stringLength "${pkgs.writeText "a" "b"}"'),
      hidden("missing", "pkgs.absent"),
      hidden("works", "1"),
    ),
  });
  const { status, stderr } = workspace.shell(
    `DOCBUILD_NIX_SECONDS=2 ${DOCBUILD} m.nix -o site --strict --nixpkgs ${STAND_IN}`,
  );
  expect(status, stderr).toBe(0);
  expect(Object.entries(hashesIn(workspace)).flatMap(([name, hash]) => (hash ? name : []))).toEqual(["works"]);
});

describeWithNixpkgs("the test of a default that becomes a definition", {}, () => {
  test("a default may become a mkDefault of the same value", async () => {
    const names = ["kept", "changed", "gone"];
    const workspace = new Workspace({
      "old.nix": moduleOf(...names.map((name) => option(name, "default = 1;"))),
      "new.nix": moduleOf(
        ...names.map((name) => option(name)),
        "config = { kept = lib.mkDefault 1; changed = lib.mkDefault 2; };",
      ),
    });
    const { stdout, stderr } = await workspace.call(`diff old.nix new.nix --format json --nixpkgs ${REAL}`);
    expect(stderr).toBe("");
    expect(JSON.parse(stdout).options.breaking).toEqual(["changed", "gone"]);
  });
});
