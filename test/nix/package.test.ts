import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { rootCertificates } from "node:tls";
import { beforeAll, expect, test } from "vitest";
import { book, include, Workspace } from "../support/workspace.js";
import { describeWithNixpkgs, REAL as nixpkgs } from "./support.js";

const run = (program, args, cwd?) => spawnSync(program, args, { cwd, encoding: "utf8" });

function printed({ status, stdout, stderr }) {
  if (status !== 0) throw new Error(stderr);
  return stdout.trim();
}

const evaluate = (expression) =>
  JSON.parse(printed(run("nix-instantiate", ["--eval", "--strict", "--json", "--read-write-mode", "-E", expression])));

function copyOf(names) {
  const workspace = new Workspace();
  for (const name of names) cpSync(name, workspace.path(name), { recursive: true });
  return workspace;
}

test("a stale hash of the dependencies fails the check, which says how to update it", () => {
  const project = copyOf(["scripts/check-nix-package.sh", "nix/dependencies.sh", "nix/dependencies.hash"]);
  const locked = JSON.parse(readFileSync("package-lock.json", "utf8")).packages["node_modules/github-slugger"];
  const manifest = { dependencies: { "github-slugger": locked.version } };
  project.write({
    "package.json": manifest,
    "package-lock.json": { lockfileVersion: 3, packages: { "": manifest, "node_modules/github-slugger": locked } },
  });
  const stale = project.shell("sh scripts/check-nix-package.sh");
  expect(stale.status).toBe(1);
  printed(project.shell(/sh .*--update/.exec(stale.stderr)[0]));
  expect(project.shell("sh scripts/check-nix-package.sh").status).toBe(0);
});

describeWithNixpkgs("the builds of the Nix package", { timeout: 600_000 }, () => {
  const ON_THIS_MACHINE = Object.entries({ sandbox: "false", "build-users-group": "", substituters: "" }).flatMap(
    (option) => ["--option", ...option],
  );
  const LINKS = `flags = [ "--source-url" "https://example.org/{revision}/{path}" ];`;
  const MODULE = `{ lib, pkgs, ... }:
{
  options.demo.port = lib.mkOption {
    type = lib.types.port;
    description = "The port.";
  };
  options.demo.command = lib.mkOption {
    default = "\${pkgs.hello}/bin/hello";
    description = "The command.";
  };
  options.demo.file = lib.mkOption {
    default = [ ./module.nix ];
    description = "The file.";
  };
}
`;
  let system: string;
  let docbuild: Workspace;
  let host: Workspace;

  beforeAll(() => {
    system = evaluate("builtins.currentSystem");
    // A flake in this folder would be copied with its node_modules.
    docbuild = copyOf(
      "flake.nix default.nix nix templates package.json package-lock.json tsconfig.json locales scripts src theme".split(
        " ",
      ),
    );
    const extra = process.env.NODE_EXTRA_CA_CERTS;
    host = new Workspace({
      "host-pkgs.nix": readFileSync("test/nix/host-pkgs.nix"),
      "certificates.pem": [...rootCertificates, extra ? readFileSync(extra, "utf8") : ""].join("\n"),
      "default.nix": `nixpkgs: import ./host-pkgs.nix {
        inherit nixpkgs; system = "${system}"; node = "${process.execPath}"; certificates = ./certificates.pem;
      }`,
      "flake.nix": `{
        inputs.real.url = "path:${nixpkgs}";
        outputs = { real, ... }: { inherit (real) lib; legacyPackages.${system} = import ./. real.outPath; };
      }`,
    });
    // Or `flake init`, which cannot override an input, would fetch Nixpkgs.
    const empty = new Workspace({ "flake.nix": "{ outputs = _: { }; }" });
    printed(flake(docbuild, "flake lock", { nixpkgs: empty.folder }));
  });

  const flake = (project, command, inputs = {}) =>
    run(
      "nix",
      [
        ...["--extra-experimental-features", "nix-command flakes", "--option", "flake-registry", ""],
        ...ON_THIS_MACHINE,
        ...command.split(" "),
        ...Object.entries(inputs).flatMap(([name, path]) => ["--override-input", name, `path:${path}`]),
      ],
      project.folder,
    );

  function template(nixpkgs) {
    const project = new Workspace();
    printed(flake(project, `flake init --template path:${docbuild.folder}`));
    printed(flake(project, "flake lock", { nixpkgs, docbuild: docbuild.folder }));
    return project;
  }

  function build(project, body) {
    project.write({
      "site.nix": `let pkgs = import ${host.folder} <nixpkgs>; in
        (import ${docbuild.folder} { }).lib.mkManual { inherit pkgs; ${body} }`,
    });
    return run("nix-build", ["site.nix", "-o", "site", ...ON_THIS_MACHINE], project.folder);
  }

  function expectOptions(project, path = "module.nix") {
    expect(project.html()).toContain('id="opt-demo.port"');
    expect(project.html()).toContain(`href="https://example.org/master/${path}#L3"`);
    expect(Object.values(project.snapshot()).join()).not.toMatch(/\/nix\/store|nix-build-|\/project\/|@docbuild/);
  }

  test("the package, the overlay and the template instantiate, with one set of dependencies for all systems", () => {
    const on = (system) => `(import <nixpkgs> {
      system = "${system}"; overlays = [ (import ./. { }).overlays.default ];
    }).docbuild`;
    const [linux, darwin] = ["x86_64-linux", "aarch64-darwin"].map((system) =>
      evaluate(`[ ${on(system)}.drvPath ${on(system)}.dependencies.outPath ]`),
    );
    expect(linux[0]).not.toBe(darwin[0]);
    expect(linux[1]).toBe(darwin[1]);
    expect(printed(run("nix-instantiate", []))).toMatch(/-docbuild-[\d.]+drv$/);
    const project = template(nixpkgs);
    for (const output of [`packages.${system}.manual`, `devShells.${system}.default`])
      expect(printed(flake(project, `eval --raw .#${output}.drvPath`))).toMatch(/\.drv$/);
  });

  test("the package has the programs of npm run build, which need no environment", () => {
    const project = new Workspace();
    printed(flake(project, `build path:${docbuild.folder}`, { nixpkgs: host.folder }));
    for (const name of ["docbuild", "docbuild-nrd", "program"]) {
      const code = (file) => readFileSync(file, "utf8").replace(/^#!.*/, "");
      expect(code(project.path(`result/lib/docbuild/dist/${name}.cjs`)) === code(resolve(`dist/${name}.cjs`))).toBe(
        true,
      );
    }
    printed(project.shell("env -i result/bin/docbuild init manual && env -i result/bin/docbuild manual -o site"));
  });

  test("the template's site, in pure evaluation, is what the command builds", () => {
    const project = template(host.folder);
    printed(flake(project, "build .#manual"));
    printed(project.run(`manual -o site --strict --nixpkgs ${nixpkgs}`));
    expect(project.html("result")).toContain("https://example.org/greeter/blob/main/module.nix#L16");
    expect(project.snapshot("result")).toEqual(project.snapshot("site"));
  });

  test("a whole flake, with structured attributes and in pure evaluation, is what the command builds", () => {
    const project = new Workspace({
      "README.md": "# Demo\n",
      "module.nix": MODULE.replace("[ ./module.nix ]", "config.networking.hostName").replace("lib,", "config, lib,"),
      "flake.nix": `{
        outputs = { self, nixpkgs, docbuild }: {
          nixosModules.default = ./module.nix;
          lib = { /** Doubles a number. */ twice = n: 2 * n; };
          packages.${system}.manual =
            (docbuild.lib.mkManual { inherit self; pkgs = nixpkgs.legacyPackages.${system}; }).overrideAttrs { __structuredAttrs = true; };
        };
        inputs = { nixpkgs.url = "path:${host.folder}"; docbuild.url = "path:${docbuild.folder}"; docbuild.inputs.nixpkgs.follows = "nixpkgs"; };
      }`,
    });
    printed(flake(project, "build .#manual"));
    expect(project.html("result")).toMatch(/Doubles a number.*config.*networking.*nix build .#manual/s);
    printed(project.run(`flake.nix -o site --man-page manual --nixpkgs ${nixpkgs}`));
    expect(project.snapshot("result")).toEqual(project.snapshot("site"));
  });

  test.each([
    "[ ./module.nix ]",
    "import ./module.nix",
    "pkgs.lib.evalModules { modules = [ ./module.nix ]; specialArgs.pkgs = import <nixpkgs> { }; }",
  ])("modules = %s gives a site of options", (modules) => {
    const project = new Workspace({ "module.nix": MODULE });
    printed(build(project, `modules = ${modules}; ${LINKS}`));
    expectOptions(project);
  });

  test("a manual names a module outside its folder, and ignored files stay out of the store", () => {
    const project = new Workspace({
      ".git/HEAD": "",
      ".gitignore": "secret.md\n",
      "nix/module.nix": MODULE,
      "nix/doc/README.md": `# Demo\n\n${include("options", "source: ../module.nix")}`,
      "nix/doc/secret.md": "# Secret\n",
    });
    printed(build(project, `src = ./nix/doc; ${LINKS}`));
    expectOptions(project, "nix/module.nix");
    expect(project.html()).not.toContain("Secret");
  });

  test.each([
    ["a book", book({ "a.md": "# Words {#words}\n" })],
    ["a plain folder", { "index.md": "# Words\n", "b.md": "# More\n" }],
    ["a book with options.md", book({ "options.md": "# Words {#words}\n" })],
  ])("modules join %s", (_, files) => {
    const inDoc = Object.entries(files).map(([name, text]) => [`doc/${name}`, text]);
    const project = new Workspace({ "module.nix": MODULE, ...Object.fromEntries(inDoc) });
    printed(build(project, `src = ./doc; modules = [ ./module.nix ]; ${LINKS}`));
    expectOptions(project);
    expect(project.html()).toContain("Words");
  });

  test.each(["..#nixosModules", "../flake.nix#nixosModules.default", "../set#a", '../set/default.nix#"b.c"', "../dir"])(
    "source: %s is read as the command reads it",
    (source) => {
      const project = new Workspace({
        "flake.nix": "{ outputs = _: { }; }",
        "set/default.nix": '{ a = ../dir; "b.c" = [ ../dir ]; }',
        "dir/default.nix": MODULE,
        "doc/manual.md": `# Demo {#demo}\n\n${include("options", `source: ${source}`)}`,
      });
      printed(
        build(project, `src = ./doc; self = { outPath = ./.; inputs = { }; nixosModules.default = ./dir; }; ${LINKS}`),
      );
      expectOptions(project, "dir/default.nix");
    },
  );

  test("a description may speak of the project's folder", () => {
    const project = new Workspace();
    project.write({ "module.nix": MODULE.replace("The port.", project.path("port")) });
    printed(build(project, "modules = ./module.nix;"));
    expect(project.html()).toContain(project.path("port"));
  });

  test("a default that throws is shown as it is written", () => {
    const project = new Workspace({ "module.nix": MODULE.replace("[ ./module.nix ]", 'throw "Choose one"') });
    printed(build(project, "modules = ./module.nix;"));
    expect(project.html()).toContain("Choose one");
  });

  test("a fault in a description fails the build, at its line", () => {
    const project = new Workspace({
      "module.nix": MODULE.replace("The port.", "See [](#nowhere)."),
      "doc/manual.md": `# Demo {#demo}\n\n${include("options", "source: ../module.nix")}`,
    });
    const { status, stderr } = build(project, "src = ./doc;");
    expect(status).not.toBe(0);
    expect(stderr).toMatch(/\smodule\.nix:5:/);
  });

  test.each([
    ["", "give self"],
    ["src = ./doc/manual.md;", "is no folder"],
    ["src = pkgs.emptyDirectory;", "src is a derivation"],
    ["src = ./doc;", 'add "inherit self;"'],
    ["src = ./doc; self = { outPath = ./doc; };", "another flake"],
    ["src = ./doc; self = { outPath = ./.; };", "does not exist"],
  ])("{ %s } is refused with a remedy", (body, remedy) => {
    const project = new Workspace({
      "flake.nix": "",
      "doc/manual.md": include("options", "source: ..#nixosModules.default"),
    });
    expect(build(project, body).stderr).toContain(remedy);
  });
});
