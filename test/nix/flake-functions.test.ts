import { expect, test } from "vitest";
import { load } from "../../src/index.js";
import { include, startPreview, until, Workspace } from "../support/workspace.js";
import { STAND_IN } from "./support.js";

const flakeWith = (lib, files = {}, ...keys) =>
  new Workspace({
    "doc/manual.md": `# A {#a}\n\n${include("functions", "source: ..#lib", "prefix: lib", ...keys)}`,
    "flake.nix": `{\n  outputs = { self, nixpkgs }: {\n    lib = ${lib};\n  };\n}`,
    ...files,
  });

/** Each entry's names, and the faults. */
async function read(workspace) {
  const { manual, diagnostics } = await load(workspace.path("doc"), { nixpkgs: STAND_IN });
  const names = manual.functions.map(({ name, aliases }) => [name, ...aliases].join(" "));
  return { names, faults: diagnostics.map(({ code, message }) => `${code}: ${message}`) };
}

test("names come from the evaluation, and comments from wherever the definition is", async () => {
  const workspace = flakeWith("let lib = import ./lib lib; in lib", {
    "lib/default.nix": `self: let /** Local. */ local = x: x; in {
      inherit local;
      /** Dotted. */ net.ip.parse = x: x;
      /** Beside it. */ net.ip.show = x: x;
      \${"str" + "ings"} = import ./strings.nix;
      inherit (self.strings) trim;
      inherit (import ./inner.nix) quack;
      dig = import ./dig.nix { };
      wrapped = builtins.mapAttrs (_: f: f) { /** Mapped. */ mapped = x: x; };
      loaded = builtins.mapAttrs (name: _: import ./loaded/\${name}.nix) { fill = null; };
      /** Replaced. */ gone = x: x;
    } // { gone = 1; }`,
    "lib/strings.nix": "{ /** Trims. */ trim = x: x; }",
    "lib/inner.nix": "{ /** Quacks. */ quack = x: x; /** Private. */ breathe = x: x; }",
    "lib/dig.nix": "{ }: /** Digs. */ depth: depth",
    "lib/loaded/fill.nix": "/** Fills. */ pond: pond",
  });
  const { names, faults } = await read(workspace);
  expect(faults).toEqual([]);
  expect(names.sort()).toEqual([
    "lib.dig",
    "lib.loaded.fill",
    "lib.local",
    "lib.net.ip.parse",
    "lib.net.ip.show",
    "lib.quack",
    "lib.strings.trim lib.trim",
    "lib.wrapped.mapped",
  ]);
});

test("what is foreign, endless, opaque or huge is left out, and one system stands for all", async () => {
  const own = `rec {
    /** Own. */ own = x: x;
    again = self.lib;
    endless = let grow = n: { \${"a" + toString n} = grow (n + 1); }; in grow 0;
    type = { _type = "option-type"; /** In a type. */ check = x: x; };
    package = { outPath = abort "built"; /** In a package. */ override = x: x; };
    huge = builtins.listToAttrs (builtins.genList (n: { name = "n\${toString n}"; value = abort "forced"; }) 1001);
    /** Left out. */ secret = x: x;
    aarch64-darwin = abort "another system";
    x86_64-linux = { /** Runs. */ run = x: x; };
  }`;
  const workspace = flakeWith(`nixpkgs.lib // ${own}`, {}, "exclude: secret");
  expect(await read(workspace)).toEqual({ names: ["lib.own", "lib.<system>.run"], faults: [] });
});

test("a member that fails costs only itself", async () => {
  const lib = '{ /** A. */ a = { }.missing; old = throw "removed"; set = import ./gone.nix; /** Z. */ z = x: x; }';
  const { names, faults } = await read(flakeWith(lib));
  expect(names).toEqual(["lib.a", "lib.z"]);
  expect(faults).toEqual([
    expect.stringMatching(/^unevaluated-field: lib\.a does not evaluate/),
    expect.stringMatching(/^unevaluated-field: lib\.set does not evaluate/),
  ]);
});

test.each([
  ["pkgs: { /** A. */ a = x: x; }", /^empty-include/],
  ["{ a = x: x; }", /^empty-include/],
  ['throw "no lib"', /^invalid-module: lib does not evaluate: no lib/],
])("the lib %s has no entry", async (lib, fault) => {
  expect(await read(flakeWith(lib))).toEqual({ names: [], faults: [expect.stringMatching(fault)] });
});

test("# lines document a function, unless they are for maintainers", async () => {
  const comments = {
    fill: "# Fills a pond.\n#\n# fill :: Pond -> Pond\n#\n# It gives:\n#   { a = 1;\n#     b = 2; }\n#\n# TODO: make\n# it faster",
    apart: "# Stands apart from it.\n",
    todo: "# TODO: remove this one",
    heading: "# legacy aliases",
    banner: "# ---- More of them ----",
    code: "# code = x: 1;",
    cited: "# Needed until https://example.org/pull/1 is merged",
    _private: "# Is only for this file.",
  };
  const functions = Object.entries(comments).map(([name, comment]) => `${comment}\n${name} = x: x;`);
  const workspace = flakeWith(`{\n${functions.join("\n")}\n# Is not a function.\ndata = 1;\n}`);
  expect(await read(workspace)).toEqual({ names: ["lib.fill"], faults: [] });
  workspace.shell(`docbuild export doc -o all.md --nixpkgs '${STAND_IN}'`);
  const text = workspace.read("all.md");
  expect(text).toMatch(/It gives:\n\n```\n\{ a = 1;\n {2}b = 2; \}\n```\n\n.*Type\n\n```\nfill :: Pond -> Pond\n```/);
  expect(text).not.toContain("faster");
});

test.each([":: Pond -> Int", ": Pond -> Int"])("the line %s is a type without a name", async (line) => {
  const workspace = flakeWith(`{\n# ${line}\n# Measures a pond.\ngauge = x: x;\n}`);
  workspace.shell(`docbuild export doc -o all.md --nixpkgs '${STAND_IN}'`);
  expect(workspace.read("all.md")).toMatch(/\n\nMeasures a pond.\n\n.*Type\n\n```\n:+ Pond -> Int\n```/);
});

test("examples are evaluated with the flake's inputs, and an input's lib is a source too", () => {
  const example = (line) => `/**\n\`\`\`nix\n${line}\n\`\`\`\n*/`;
  const kiln = new Workspace({
    "flake.nix": `{ outputs = _: { lib = { ${example("heat 1 => 901")} heat = n: n + 900; }; }; }`,
  });
  const { stdout } = kiln.shell("nix-hash --type sha256 --base32 .");
  const { stdout: hash } = kiln.shell(
    `nix --extra-experimental-features nix-command hash to-sri --type sha256 ${stdout}`,
  );
  const original = { type: "path", path: kiln.folder };
  const nodes = {
    root: { inputs: { kiln: "kiln" } },
    kiln: { original, locked: { ...original, narHash: hash.trim() } },
  };
  const workspace = new Workspace({
    "manual.md": `# A {#a}\n\n${include("functions", "source: .#lib", "prefix: lib")}\n${include("functions", "source: .#inputs.kiln.lib", "prefix: kiln.lib")}`,
    "flake.lock": JSON.stringify({ version: 7, root: "root", nodes }),
    "flake.nix": `{ inputs.kiln.url = "path:${kiln.folder}"; outputs = { kiln, ... }: { lib = {
      ${example("lib.fire 1 => 1802\nfire 2 => 0")} fire = n: 2 * kiln.lib.heat n;
    }; }; }`,
  });
  const { stderr } = workspace.shell(`docbuild test . --nixpkgs '${STAND_IN}'`);
  expect(stderr.match(/^\S+: (error|warning).*/gm)).toEqual([
    "flake.nix:5:11: error[wrong-result]: the result is 1804",
  ]);
  expect(stderr).toMatch(/Checked 3 /);
  workspace.shell(`docbuild . -o site --nixpkgs '${STAND_IN}'`);
  const { stdout: pages } = workspace.shell("cat site/*.html");
  expect(pages).toContain('id="function-library-kiln.lib.heat"');
  expect(pages).not.toContain("/nix/store");
});

test("the preview follows new names, and a set's comment opens its section", async () => {
  const workspace = flakeWith("import ./lib.nix", {
    "manual.md": `# A {#a}\n\n${include("functions", "source: .#lib", "prefix: lib", "title: All", "id: all")}`,
    "lib.nix": "{ /** About nets. */ net = { /** A. */ a = x: x; }; }",
  });
  const { url } = await startPreview(workspace, `--port 0 --nixpkgs ${STAND_IN}`);
  const page = async () => (await fetch(new URL("all.html", url))).text();
  expect(await page()).toMatch(/lib\.net: All.*About nets\..*id="function-library-lib\.net\.a"/s);
  expect(await page()).not.toContain('id="function-library-lib.net"');
  workspace.write({ "lib.nix": "{ /** B. */ b = x: x; }" });
  await until(async () => (await (await fetch(url)).text()).includes("lib.b"));
});

test("a loader's functions are also looked for in src/", async () => {
  const lib = 'builtins.mapAttrs (name: _: import (./src + "/${name}.nix") { }) { dig = 1; }';
  const { names } = await read(flakeWith(lib, { "src/dig.nix": "{ ... }:\n/** Digs. */\ndepth: depth" }));
  expect(names).toEqual(["lib.dig"]);
});
