import { randomUUID } from "node:crypto";
import { readdirSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { fence, include, optionsJson, Workspace } from "../support/workspace.js";
import { describeWithEachNixpkgs, moduleOf, option, STAND_IN } from "./support.js";

function optionsOf(workspace, words, variables = "") {
  const { status, stdout, stderr } = workspace.shell(
    `export A=a ${variables}; docbuild options ${words} --format json`,
  );
  expect(status, stderr).toBe(0);
  return { options: JSON.parse(stdout), stdout, stderr };
}

const defaultsOf = ({ options }) => Object.values(options).map((fields) => fields.default.text);

// After a field has failed, another Nix reads the rest.
const FIRST_DEFAULTS = ["1", "config.nothing"];

test.each(FIRST_DEFAULTS)("after a default of %s, Nix has its search path but no environment", (first) => {
  const workspace = new Workspace({
    "flake.nix": '{ outputs = _: { token = builtins.getEnv "TOKEN"; }; }',
    "read.nix": 'builtins.concatStringsSep "" (map builtins.getEnv [ "TOKEN" "HOME" "PATH" "NIX_PATH" "https_proxy" ])',
    "pond.nix": `{ self, ... }@given: (${moduleOf(
      option("a", `default = ${first};`),
      option("b", "default = import ./read.nix;"),
      option("c", "default = self.token;"),
      option("d", "default = import <other>;"),
    )}) (given // { inherit (given) lib; })`,
  });
  const other = new Workspace({ "default.nix": "42" });
  const variables = `TOKEN=secret https_proxy=secret NIX_PATH=nixpkgs=${STAND_IN}:other=${other.folder}`;
  expect(defaultsOf(optionsOf(workspace, "pond.nix", variables))).toEqual([first, '""', '""', "42"]);
});

test("Nix finds the user's channels", () => {
  const home = new Workspace({ ".nix-defexpr/channels/other/default.nix": "42" });
  const workspace = new Workspace({ "pond.nix": moduleOf(option("a", "default = import <other>;")) });
  const found = optionsOf(workspace, `pond.nix --nixpkgs ${STAND_IN}`, `HOME=${home.folder}; unset NIX_PATH`);
  expect(defaultsOf(found)).toEqual(["42"]);
});

test("init sees no environment", () => {
  const workspace = new Workspace({
    "flake.nix": '{ outputs = _: { nixosModules."pond${builtins.getEnv "TOKEN"}" = ./pond.nix; }; }',
    "pond.nix": moduleOf(option("a")),
  });
  expect(workspace.shell(`export TOKEN=secret NIX_PATH=nixpkgs=${STAND_IN}; docbuild init manual`).status).toBe(0);
  const written = Object.values(workspace.snapshot("manual")).join();
  expect(written).toContain("#nixosModules");
  expect(written).not.toContain("secret");
});

test("examples see no environment, and copy nothing to the store", () => {
  const mark = randomUUID();
  const workspace = new Workspace({
    "manual.md": `# A {#a}\n${include("functions", "source: f.nix", "prefix: lib.f")}`,
    "f.nix": `{ /**\n${fence("nix", 'token => ""', `copied => "${mark}"`)}*/ token = builtins.getEnv "TOKEN";
      copied = builtins.readFile "\${./${mark}}/a"; }`,
    [`${mark}/a`]: mark,
  });
  const { stderr } = workspace.shell(`export TOKEN=secret; docbuild test --nixpkgs ${STAND_IN}`);
  expect(stderr).toMatch(/Checked 2 examples, skipped 0: 0 warnings/);
  expect(workspace.shell(`ls -d /nix/store/*${mark}`).stdout).toBe("");
});

describeWithEachNixpkgs("the tests of leaks", (nixpkgs) => {
  test.each(FIRST_DEFAULTS)("after a default of %s, the store gains inputs and nothing of the project", (first) => {
    const input = new Workspace({ "name.txt": "an input" });
    const workspace = new Workspace({
      "flake.nix": `{ inputs.data = { url = "file://${input.folder}/data.tar"; flake = false; }; outputs = _: { }; }`,
      "dir/page.html": "MADE-UP-MARKER",
      "dir/size.nix": "3",
      "pond.nix": moduleOf(
        option("a", `default = ${first};`),
        option("b", 'default = "${./dir}/page.html";'),
        option("c", 'default = import "${./dir}/size.nix";'),
        option("d", 'default = builtins.readFile "${inputs.data}/name.txt";'),
        option("e", "default = builtins.pathExists (builtins.path { path = ./dir; });"),
      ).replace("pkgs,", "inputs,"),
    });
    input.shell("mkdir data && mv name.txt data && tar cf data.tar data");
    const [machine, temporary] = [new Workspace(), new Workspace()];
    onTestFinished(() => void machine.shell("chmod -R u+w ."));
    const variables = [
      `NIX_STORE_DIR=${machine.path("store")} NIX_STATE_DIR=${machine.path("state")} NIX_LOG_DIR=${machine.path("log")}`,
      `XDG_CACHE_HOME=${machine.path("cache")} TMPDIR=${temporary.folder}`,
    ].join(" ");
    expect(defaultsOf(optionsOf(workspace, `pond.nix --nixpkgs ${nixpkgs}`, variables))).toEqual([
      first,
      '"${./dir}/page.html"',
      "3",
      '"an input"',
      "true",
    ]);
    expect(machine.shell("grep -rl MADE-UP-MARKER .").stdout).toBe("");
    expect(machine.shell("cat store/*/name.txt").stdout).toBe("an input");
    expect(readdirSync(temporary.folder)).toEqual([]);
  });

  const PATHS = moduleOf(
    option("a", "default = ./.; example = ../.;"),
    option("b", "default = ../../shared; example = ~/notes;"),
    option("c", 'default = "-I${toString ./data}/a"; example = lib.literalExpression "${toString ../../..}";'),
    option("d", 'default = "${../.}/a"; example = "one\\n${./.}";'),
    'options.e = lib.mkOption { description = "See ${toString ./data} and ${import ./more.nix}."; };',
    'options.f = lib.mkOption { type = lib.types.str // { description = "one of ${toString ~/.}"; }; };',
    option("g", 'default = throw "no ${toString ../../gone}";'),
    'imports = [ (lib.mkRemovedOptionModule [ "h" ] "Use ${toString ./new}.") ];',
  );

  test("paths are shown from the project or from ~, with the same bytes in any folder", () => {
    const [one, two] = ["made-up-a/project", "made-up-b/deep/made-up-c"].map((folder) => {
      const workspace = new Workspace({
        [`${folder}/.git/HEAD`]: "",
        [`${folder}/nix/pond.nix`]: PATHS,
        [`${folder}/nix/more.nix`]: "toString ../../more",
      });
      const enter = `HOME=${workspace.path("made-up-home")}; cd ${folder}`;
      const found = optionsOf(workspace, `nix/pond.nix --nixpkgs ${nixpkgs}`, enter);
      workspace.shell(`export ${enter}; docbuild nix/pond.nix --nixpkgs ${nixpkgs} -o ${workspace.path("site")}`);
      return { ...found, site: workspace.snapshot() };
    });
    expect(two).toEqual(one);
    expect(JSON.stringify(one)).not.toMatch(/made-up|docbuild-test|\/nix\/store/);
    const { a, b, c, d, e, f } = one.options;
    expect([a, b, c].flatMap((fields) => [fields.default.text, fields.example.text])).toEqual([
      ...["./nix", "./.", "../shared", "~/notes", '"-I./nix/data/a"', "../../."],
    ]);
    expect(d.default.text).toBe('"${./.}/a"');
    expect(d.example.text).toContain("${./nix}");
    expect([e.description, f.type]).toEqual(["See ./nix/data and ../more.", "one of ~/."]);
    expect(one.stderr).toContain("does not evaluate: no ../gone");
    expect(one.site["index.html"]).toContain("Use ./nix/new.");
  });

  test("a string that the author wrote stays, though it is the project's folder", () => {
    const workspace = new Workspace();
    const { folder } = workspace;
    const written = [`"${folder}"`, `"/var${folder}/a"`, `"${folder}-old/a"`, `${folder}/b`, '"\\${pkgs.hello}"'];
    workspace.write({
      "base.nix": `"${folder}/state"`,
      "pond.nix": moduleOf(
        ...written.map((value, index) => option(`a${index}`, `default = ${value};`)),
        option("b", 'default = "${import ./base.nix}/a";'),
        `options.c = lib.mkOption { default = ./.; description = "Such as ${folder}."; };`,
      ),
    });
    const found = optionsOf(workspace, `pond.nix --nixpkgs ${nixpkgs}`);
    expect(defaultsOf(found)).toEqual([...written, `"${folder}/state/a"`, "./."]);
    expect(found.options.c.description).toBe(`Such as ${folder}.`);
  });
});

test("an options file's declarations in the project or the home folder do not say where those lie", () => {
  const [workspace, home] = [new Workspace(), new Workspace()];
  const declarations = [workspace.path("a.nix"), home.path("b.nix")];
  workspace.write({ "options.json": optionsJson({ a: { declarations } }) });
  expect(workspace.shell(`export HOME=${home.folder}; docbuild options.json -o site`).status).toBe(0);
  expect(workspace.html()).toMatch(/>a\.nix<.*>~\/b\.nix</s);
  expect(Object.values(workspace.snapshot()).join()).not.toContain("docbuild-test-");
});
