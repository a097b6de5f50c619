// Evaluates the package, the builder, the flake and the template against the stand-in, in a store of their own.
import { cpSync, existsSync, mkdirSync, symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { book, fence, include, Workspace } from "../support/workspace.js";
import { describeWithEachNixpkgs, homeManagerIn, moduleOf, option, STAND_IN } from "./support.js";

const DOCBUILD = resolve(".");
const MARK = "MADE-UP-MARKER";

function evaluate(project, expression) {
  const store = new Workspace();
  onTestFinished(() => void store.shell("chmod -R u+w ."));
  project.write({ "site.nix": expression });
  const flags = `--store ${store.folder} --option build-users-group '' --eval --strict --json --read-write-mode`;
  const { status, stdout, stderr } = project.shell(`HOME=${project.path("home")} nix-instantiate ${flags} site.nix`);
  expect(status, stderr).toBe(0);
  return { store, value: JSON.parse(stdout) };
}

/** Runs the derivation's script by hand, with this checkout's docbuild. */
function buildWith(project, manual) {
  const { store, value } = evaluate(project, `(${manual}).buildCommand`);
  const build = new Workspace();
  const script = value.replaceAll("/nix/store/", `${store.folder}/nix/store/`);
  const { status, stderr } = build.shell(`set -e; NIX_BUILD_TOP=$PWD out=$PWD/site
    ${script}`);
  expect(status, stderr).toBe(0);
  expect(store.shell(`grep -rl ${MARK} nix/store`).stdout).toBe("");
  return build;
}

const FLAKES = `
  nixpkgs = (import ${STAND_IN}/flake.nix).outputs { };
  docbuild = (import ${DOCBUILD}/flake.nix).outputs { inherit nixpkgs; };`;

test("the flake, default.nix and the overlay give one package", () => {
  const { value, store } = evaluate(
    new Workspace(),
    `let ${FLAKES}
      plain = import ${DOCBUILD} { pkgs = import ${STAND_IN} { }; };
      overlaid = outputs: (import ${STAND_IN} { overlays = [ outputs.overlays.default ]; }).docbuild;
    in {
      packages = map (package: package.drvPath)
        [ docbuild.packages.x86_64-linux.default plain.docbuild (overlaid docbuild) (overlaid plain) ];
      inherit (plain.docbuild) meta src;
      template = toString docbuild.templates.default.path;
    }`,
  );
  expect(value.packages).toEqual(Array(4).fill(expect.stringMatching(/-docbuild-[\d.]+drv$/)));
  expect(new Set(value.packages).size).toBe(1);
  expect(value).toMatchObject({ meta: { mainProgram: "docbuild" }, template: resolve("templates/default") });
  expect(existsSync(`${store.folder}${value.src}/nix/reader/tree.nix`)).toBe(true);
});

test("the template has a shell, and its site is what the command builds", async () => {
  const project = new Workspace();
  cpSync("templates/default", project.folder, { recursive: true });
  const self = `let ${FLAKES}
    self = (import ./flake.nix).outputs { inherit self nixpkgs docbuild; } // { outPath = ./.; }; in self`;
  expect(evaluate(project, `(${self}).devShells.x86_64-linux.default.drvPath`).value).toMatch(/-nix-shell\.drv$/);
  const build = buildWith(project, `(${self}).packages.x86_64-linux.manual`);
  expect(await project.call(`manual -o site --strict --nixpkgs ${STAND_IN}`)).toMatchObject({ status: 0 });
  expect(build.html()).toContain("https://example.org/greeter/blob/main/module.nix#L16");
  expect(build.snapshot()).toEqual(project.snapshot());
});

test("with only self, it builds the command's site of the whole flake, and a man page", async () => {
  const project = new Workspace({
    "README.md": "# Pond\n\n![A frog](frog.svg)\n",
    "frog.svg": "<svg/>",
    ".env": MARK,
    "docs/digging.md": "# Digging\n",
    "docbuild.json": { sourceUrl: "https://github.com/o/pond/blob/{revision}/{path}", inputs: true },
    "flake.nix": `{
      inputs.kiln.url = "path:./kiln";
      outputs = { self, ... }@inputs: {
        nixosModules = { default = ./pond.nix; broken = throw "gone"; };
        modules.homeManager.pond = ./pond.nix;
        darwinModule = { };
        lib = import ./lib.nix;
        packages.x86_64-linux = {
          manual = (import ${DOCBUILD} { }).lib.mkManual { inherit self; name = "pond"; pkgs = import ${STAND_IN} { }; };
          broken = throw "gone";
        };
      };
    }`,
    "pond.nix": moduleOf(option("pond.depth")),
    "lib.nix": "{ /** Doubles a number. */ twice = n: 2 * n; }",
    "kiln/flake.nix": "{ outputs = _: { nixosModules.default = ./kiln.nix; }; }",
    "kiln/kiln.nix": moduleOf(option("kiln.heat")),
  });
  const build = buildWith(
    project,
    `let call = outPath: inputs: let outputs = (import (outPath + "/flake.nix")).outputs (inputs // { inherit self; });
      self = outputs // { inherit outPath inputs outputs; rev = "abc"; }; in self;
    in (call ./. { kiln = call ./kiln { }; }).packages.x86_64-linux.manual`,
  );
  expect(build.html()).toMatch(
    /Digging.*Doubles a number.*About kiln.heat.*blob\/abc\/pond.nix#L2.*github:o\/pond#manual/s,
  );
  expect(build.read("site/share/man/man5/pond.5")).toMatch(/"POND".*About pond/s);
  await project.call(`flake.nix -o site --revision abc --man-page pond --nixpkgs ${STAND_IN}`);
  expect(build.snapshot()).toEqual(project.snapshot());
});

test.each(["manual", "docs/manual"])("with only self, it finds the flake's mdBook in %s", async (folder) => {
  const project = new Workspace({
    "README.md": "# Pond\n",
    [`${folder}/book.toml`]: '[book]\ntitle = "Pond"\n',
    [`${folder}/src/SUMMARY.md`]: "- [Digging](digging.md)\n",
    [`${folder}/src/digging.md`]: "# Digging\n\nTake a spade.\n",
    "flake.nix": "{ outputs = _: { }; }",
  });
  const build = buildWith(
    project,
    `(import ${DOCBUILD} { }).lib.mkManual { self = { outPath = ./.; outputs = { }; }; pkgs = import ${STAND_IN} { }; }`,
  );
  expect(build.read("site/digging.html")).toContain("Take a spade.");
  await project.call(`flake.nix -o site --man-page manual --nixpkgs ${STAND_IN}`);
  expect(build.snapshot()).toEqual(project.snapshot());
});

describeWithEachNixpkgs("the tests of what the builder copies", (nixpkgs) => {
  const build = (project, body) =>
    buildWith(
      project,
      // Only what chooses the files is taken from this Nixpkgs, since its packages are slow to instantiate.
      `(import ${DOCBUILD} { }).lib.mkManual {
        pkgs = import ${STAND_IN} { } // { inherit (import ${nixpkgs} { config = { }; }) lib path nix-gitignore; };
        ${body}
      }`,
    );
  const UNWANTED = {
    ".git/info/exclude": "excluded.md\n",
    ".gitignore": "ignored.md\nkept.md\n",
    ".env": MARK,
    "untracked.txt": MARK,
    "secrets.nix": `"${MARK}"`,
    "doc/untracked.txt": MARK,
    "doc/ignored.md": MARK,
    "doc/excluded.md": MARK,
    "doc/.hidden.md": MARK,
    "doc/README.md~": MARK,
    "doc/deep/.gitignore": "nested.md\n!kept.md\n",
    "doc/deep/nested.md": MARK,
    "pond.nix": moduleOf(option("pond.depth", 'default = throw "Choose";'), "imports = [ ./fish ];"),
    "fish/default.nix": moduleOf(option("pond.fish")),
  };

  test("with only modules, it is those that declare options", () => {
    const site = build(new Workspace(UNWANTED), "modules = [ ./pond.nix ];");
    expect(site.html()).toMatch(/Choose.*About pond\.fish/s);
    expect(Object.keys(site.snapshot("project"))).toEqual(["docbuild-modules.nix", "fish/default.nix", "pond.nix"]);
  });

  test("a folder has its pages, and all that they and its settings name", () => {
    const project = new Workspace({
      ...UNWANTED,
      "doc/README.md": [
        "# Pond\n\n![A frog](green%20frog.svg), the [variables](../.env) and the [fish](../fish).\n",
        include("options", "source: ../pond.nix"),
        include("code", "source: ../listing.txt"),
        include("functions", "source: ../lib", "prefix: lib"),
        `<!--\n${include("code", "source: ../untracked.txt")}${include("options", "source: ../secrets.nix")}-->\n`,
        fence("markdown", "![](untracked.txt)"),
      ].join("\n"),
      "doc/deep/kept.md": "# Kept\n",
      "doc/green frog.svg": "<svg/>",
      "doc/docbuild.json": { static: "../public", sourceRoot: "..", sourceUrl: "https://example.org/{path}" },
      "public/.well-known/a.txt": "known",
      "public/.env": MARK,
      "style.css": "p { color: red }",
      "listing.txt": "A-listing",
      "lib/a.nix": "{ /** A-function. */ a = 1; }",
      "lib/default.nix": "{ inherit (import ../inner.nix) b; }",
      "inner.nix": "{ /** An-import. */ b = 1; }",
      "lib/notes.txt": MARK,
      "NEWS.md": "# The-news\n",
    });
    symlinkSync("../NEWS.md", project.path("doc/news.md"));
    const site = build(project, 'src = ./doc; flags = [ "--stylesheet=style.css" ];');
    for (const text of [
      "About pond.fish",
      "A-listing",
      "A-function",
      "An-import",
      "Kept",
      "The-news",
      '<img src="media/',
    ])
      expect(site.html()).toContain(text);
    expect(site.read("site/.well-known/a.txt")).toBe("known");
  });

  test("a book has the pages that it names, ignored or not", () => {
    const pages = Object.entries(book({ "kept.md": "# Kept {#kept}\n" })).map(([name, text]) => [`doc/${name}`, text]);
    const project = new Workspace({ ...UNWANTED, ...Object.fromEntries(pages), "doc/draft.md": MARK });
    expect(build(project, "src = ./doc; modules = ./pond.nix;").html()).toMatch(/Kept.*About pond\.fish/s);
  });

  test("an mdBook has its chapters, attachments and includes", () => {
    const project = new Workspace({
      ...UNWANTED,
      "guide/book.toml": '[book]\ntitle = "Pond"\n',
      "guide/src/SUMMARY.md": "- [One](one.md)\n",
      "guide/src/one.md": `# One\n\n${fence("text", "{{#include ../../listing.txt:1}}")}`,
      "guide/src/data.csv": "1,2",
      "guide/src/ignored.md": MARK,
      "listing.txt": "A-listing",
    });
    const site = build(project, "src = ./guide;");
    expect(site.html()).toContain("A-listing");
    expect(site.read("site/data.csv")).toBe("1,2");
  });

  test("modules get their hosts and arguments from self, the settings and their blocks", () => {
    const project = new Workspace({
      ...homeManagerIn("input"),
      ...homeManagerIn("block"),
      ".git/HEAD": "",
      "flake.nix": '{ inputs.hm.url = "github:nix-community/home-manager"; outputs = _: { }; }',
      "m.nix": `{ lib, word, ... }: { ${option("pond", 'default = "${lib.hm.name}-${word}";')} }`,
      "all.nix": '{ word = "all"; }',
      "one.nix": '{ word = "one"; }',
      "doc/docbuild.json": { args: "../all.nix" },
      "doc/README.md": [
        "# Pond\n",
        include("options", "source: ..#homeModule", "id-prefix: a-"),
        include("options", "args: ../one.nix", "source: ..#homeModule", "within: ../block"),
      ].join("\n"),
    });
    const self = "{ outPath = ./.; inputs.hm.outPath = ./input; homeModule = ./m.nix; }";
    expect(build(project, `src = ./doc; self = ${self};`).html()).toMatch(/input-all.*block-one/s);
  });

  test("a default that reads the host's config is shown as its source, unless it asks first", () => {
    const project = new Workspace({
      "pond.nix": moduleOf(
        option("services.pond.a", "default = config.networking.hostName;"),
        'config.note = config.networking.domain or "";',
        option("services.pond.b", "default = config.services.nginx.user;"),
        option("services.pond.c", "default = config.services.pond.a;"),
        option("services.pond.d", "default = config.users.count or (20 + 1);"),
        option("services.pond.e", "default = if config ? home then config.home.size else config.services.pond.d * 2;"),
      ),
    });
    const text = build(project, "modules = ./pond.nix;")
      .html()
      .replace(/<[^>]*>/g, "");
    expect(Array.from(text.matchAll(/Default:?\s*([a-z][\w.]*?(?:Name|user|\.a)|\d+)/g), ([, code]) => code)).toEqual([
      "config.networking.hostName",
      "config.services.nginx.user",
      "config.services.pond.a",
      "21",
      "42",
    ]);
  });

  test("paths are shown as the command shows them", () => {
    const project = new Workspace();
    mkdirSync(project.path(".git"));
    project.write({
      "pond.nix": moduleOf(
        option("a", "default = [ ./. ../shared ~/notes (toString ./data) ];"),
        option("b", `default = "${project.path("written")}";`),
      ),
    });
    const text = build(project, "modules = ./pond.nix;")
      .html()
      .replace(/<[^>]*>/g, "");
    expect(text).toMatch(/\.\/\.\s+\.\.\/shared\s+~\/notes\s+(&quot;|")\.\/data/);
    expect(text.split(project.folder)).toEqual([expect.any(String), expect.stringMatching(/^\/written/)]);
  });
});
