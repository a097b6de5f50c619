import { once } from "node:events";
import { cpSync, symlinkSync } from "node:fs";
import { createServer } from "node:http";
import { expect, test } from "vitest";
import { book, fence, include, until, Workspace } from "../support/workspace.js";
import { STAND_IN } from "./support.js";

const declaring = (...names) =>
  `{ lib, ... }: { ${names.map((name) => `options.pond.${name} = lib.mkOption { description = "About ${name}."; };`).join(" ")} }`;
const flakeWith = (outputs, more = "") => `{ ${more} outputs = { self, ... }: {\n${outputs}\n}; }`;
const call = (workspace, words) => workspace.call(`${words} --nixpkgs ${STAND_IN}`);
const idsIn = (workspace, site = "site") =>
  Array.from(workspace.html(site).matchAll(/ id="([\w-]*opt-[\w.]+)"/g), ([, id]) => id).sort();
const GIT = "git -c user.name=a -c user.email=a@example.org";

const packageOf = (name, meta = "") => `{ type = "derivation"; name = "${name}"; meta = { ${meta} }; }`;

const POND = {
  "README.md": "# Pond\n\n![A frog](frog.svg) [Fill it](docs/filling.md), then see [the module](system.nix).\n",
  "frog.svg": "<svg/>",
  "CONTRIBUTING.md": "# Unlisted\n",
  "docs/digging.md": "# Digging\n\n## Usage\n\nSet {option}`pond.depth`. [Back](../README.md#pond).\n",
  "docs/filling.md": "# Filling\n\n## Usage\n",
  "docs/fish/carp.md": "# Carp\n",
  "flake.nix": flakeWith(
    `nixosModules = { default = ./system.nix; pond = ./system.nix; "odd \`name\`" = ./odd.nix; example = { }; };
     homeModules.default = ./home.nix;
     homeManagerModules = throw "use homeModules";
     lib = { /** Doubles a number. */ twice = n: 2 * n; };
     packages.aarch64-darwin.other = ${packageOf("other")};
     packages.x86_64-linux = rec {
       gauge = ${packageOf("gauge-1.2", 'description = "Measures <b>depth</b>"; mainProgram = "gauge"; license = [ { spdxId = "MIT"; } "Own" ];')};
       default = gauge;
       notes = ${packageOf("notes")};
     };`,
    'description = "*Not* [a link]\\n{#no-id}";',
  ),
  "system.nix": declaring("depth"),
  "odd.nix": declaring("width"),
  "home.nix": declaring("depth", "volume"),
};

test("a flake is a whole manual, and init writes the same one down", async () => {
  const workspace = new Workspace(POND);
  workspace.shell("git init -q -b trunk && git remote add origin https://me:secret@codeberg.org/o/pond.git");
  const { stderr } = await call(workspace, "flake.nix -o direct --strict");
  expect(stderr.replace(/[\d.]+ s\n/, "").split("\n")).toEqual([
    "Front page: README.md",
    "Guides: docs (3 pages)",
    'Options: nixosModules.default (1 option), nixosModules."odd `name`" (1 option)',
    "Options: homeModules.default (2 options)",
    "No options: nixosModules.example",
    "Functions: lib (1)",
    "Packages: 2",
    "Built 8 pages from a flake, 4 options, 0 warnings, ",
  ]);
  const { stdout } = await call(workspace, "init manual");
  expect(stdout).toContain("Guides: docs (3 pages)");
  expect(await call(workspace, "manual -o site --strict --against direct")).toMatchObject({ status: 0 });
  expect(workspace.json("site/anchors.json")).toEqual(workspace.json("direct/anchors.json"));

  for (const site of ["direct", "site"]) {
    const pages = workspace.pages(site);
    expect(idsIn(workspace, site)).toEqual([
      "home-opt-pond.depth",
      "home-opt-pond.volume",
      "opt-pond.depth",
      "opt-pond.width",
    ]);
    expect(pages["index.html"]).toMatch(/<title>Pond<.*<img src="media\/.*href="docs-filling.html"/s);
    expect(pages["index.html"]).toContain('content="*Not* [a link] {#no-id}"');
    expect(pages["index.html"]).toContain('href="https://codeberg.org/o/pond"');
    expect(pages["index.html"]).toMatch(
      /Filling.*Digging.*Carp.*NixOS options.*Home Manager options.*Functions.*Packages/s,
    );
    expect(pages["docs-digging.html"]).toMatch(
      /href="options-nixos.html#opt-pond.depth".*href="index.html[^"]*">Back/s,
    );
    expect(pages["options-home.html"]).toContain("https://codeberg.org/o/pond/src/trunk/home.nix#L1");
    expect(workspace.html(site)).toMatch(/function-library-lib.twice.*Doubles a number/s);
    const cells = Array.from(pages["packages.html"].matchAll(/<td.*?<\/td>/gs), ([cell]) =>
      cell.replace(/<[^>]*>/g, ""),
    );
    const flake = "https://codeberg.org/o/pond";
    expect(cells).toEqual([
      ...[
        "gauge",
        "1.2",
        expect.stringMatching(new RegExp(`^Measures &.*depth.*nix run git.${flake}#gauge$`, "s")),
        "MIT, Own",
      ],
      ...["notes", "", `nix build git+${flake}#notes`, ""],
    ]);
    expect(JSON.stringify(pages)).not.toMatch(/secret|Unlisted/);
  }

  const before = workspace.snapshot("manual");
  expect(await call(workspace, "init manual")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("file-exists"),
  });
  expect(workspace.snapshot("manual")).toEqual(before);
});

test("an output that fails costs only itself, and a flake that fails is an error", async () => {
  const workspace = new Workspace({
    "flake.nix": flakeWith(
      [
        "nixosModules = { good = ./good.nix; broken = { lib, ... }: lib.nothing; };",
        'darwinModules = abort "no Macs";',
        'lib = throw "no lib";',
        `packages.x86_64-linux = { gauge = ${packageOf("gauge")}; net = self.absent; };`,
      ].join("\n"),
      'description = "Still water";',
    ),
    "good.nix": declaring("depth"),
  });
  const { status, stderr } = await call(workspace, "flake.nix -o site");
  expect(status).toBe(0);
  expect(stderr.match(/^\S+ warning\S+ .*? is left out/gm)).toEqual([
    expect.stringMatching(/^flake.nix:2:.* nixosModules.broken /),
    expect.stringMatching(/^flake.nix:3:.* darwinModules /),
    expect.stringMatching(/^flake.nix:4:.* lib /),
    expect.stringMatching(/^flake.nix:5:.* the package net /),
  ]);
  expect(workspace.html()).toMatch(/Still water.*About depth.*nix build .#gauge/s);
  expect((await call(workspace, "check flake.nix --strict")).status).toBe(1);

  workspace.write({ "flake.nix": "{\n  outputs = ;\n}" });
  for (const words of ["flake.nix -o site", "init manual"])
    expect(await call(workspace, words)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/flake.nix:2:13: error/),
    });
  expect(workspace.has("manual")).toBe(false);
});

test("each option is listed once, in as few lists as show them all", async () => {
  const many = [..."abcdefghi"].map((name) => `${name} = ${declaring(name)};`).join("\n");
  const workspace = new Workspace({
    "flake.nix": flakeWith(`
      nixosModules = { all = ${declaring("a", "b")}; part = ${declaring("a")}; apart = ${declaring("c")}; across = ${declaring("b", "d")}; };
      nixosModule = self.nixosModules.all;
      modules.darwin = self.nixosModules;
      hjemModules = { ${many} };`),
  });
  const { stderr } = await call(workspace, "flake.nix -o site --strict");
  expect(stderr).toContain("Options: hjemModules (9 modules, 9 options)");
  expect(workspace.html()).toContain("NixOS and nix-darwin options");
  expect(idsIn(workspace)).toEqual([
    ...["all-opt-pond.a", "all-opt-pond.b"],
    ...[..."abcdefghi"].map((name) => `hjem-opt-pond.${name}`),
    ...["opt-pond.b", "opt-pond.c", "opt-pond.d"],
  ]);
});

test("an mdBook keeps its addresses and its front page, and init adds the chapters to it", async () => {
  const workspace = new Workspace({
    ...POND,
    "doc/book.toml": '[output.html]\nedit-url-template = "https://example.org/edit/doc/{path}"\n',
    "doc/src/SUMMARY.md": "- [Start](README.md)\r\n- [Ours](packages.md)",
    "doc/src/README.md": "# The start\n",
    "doc/src/packages.md": "# Our packages\n",
  });
  expect(await call(workspace, "flake.nix -o direct --strict")).toMatchObject({ status: 0 });
  expect(workspace.read("direct/index.html")).toMatch(/The start.*https:\/\/example.org\/edit\/doc\/src\/README.md/s);
  expect(workspace.read("direct/packages.html")).toContain("Our packages");
  expect(workspace.read("direct/packages-1.html")).toContain("gauge");

  expect((await call(workspace, "init manual")).stdout).toContain('"docbuild init doc" adds these chapters');
  expect((await call(workspace, "init doc")).stdout).toContain("Added to doc/src/SUMMARY.md");
  expect(workspace.read("doc/src/SUMMARY.md")).toContain(
    "(packages.md)\r\n\r\n---\r\n\r\n- [NixOS options](options-nixos.md)\r\n",
  );
  for (const source of ["doc", "flake.nix"]) {
    expect(await call(workspace, `${source} -o site --strict --against direct`)).toMatchObject({ status: 0 });
    expect(idsIn(workspace)).toEqual(idsIn(workspace, "direct"));
  }
});

test("a book's pages of options, which its own build makes, get the options of their modules", async () => {
  const workspace = new Workspace({
    "flake.nix": flakeWith(
      `nixosModules = { host = ${declaring("a")}; guest = ${declaring("b")}; more = ${declaring("c")}; };`,
    ),
    "book.toml": "",
    "src/SUMMARY.md": "- [Hosts](ref/host-options.md)\n- [Guest options](guest.md)\n- [Later](host.md)\n",
  });
  expect((await call(workspace, "flake.nix -o direct")).stderr.match(/no file \S+/g)).toEqual(["no file src/host.md,"]);
  workspace.write({ ".gitignore": "*-options.md" });
  expect((await call(workspace, "init .")).stdout.match(/git ignores \S+/g)).toEqual([
    "git ignores src/ref/host-options.md.",
  ]);
  await call(workspace, ". -o site");
  for (const site of ["direct", "site"]) {
    const pages = ["ref/host-options", "guest", "options-nixos"].map((page) => workspace.read(`${site}/${page}.html`));
    expect(pages.map((page) => page.match(/About \w\./g))).toEqual([["About a."], ["About b."], ["About c."]]);
  }
});

test("a manual in the Nixpkgs dialect is only named, and guides that list the options get no second list", async () => {
  const chapters = Object.entries(book({ "a.md": "# Hidden {#a}\n" })).map(([name, text]) => [
    `doc/manual/${name}`,
    text,
  ]);
  const workspace = new Workspace({
    ...POND,
    ...Object.fromEntries(chapters),
    "docs/options.md": `# Options\n\n${include("options", "source: ..#nixosModules.default")}`,
  });
  const { stderr } = await call(workspace, "flake.nix -o site --strict");
  expect(stderr).toContain('Left out: doc, with a book that "docbuild doc/manual -o site" builds');
  expect(stderr).toContain("No chapter of options");
  expect(idsIn(workspace)).toEqual(["opt-pond.depth"]);
  expect(workspace.html()).not.toContain("Hidden");
});

test("a README that is a link is one page, whose links start where its text lies", async () => {
  const workspace = new Workspace({
    "flake.nix": flakeWith(""),
    "docs/index.md": "# Pond\n\n[Dig](dig.md)",
    "docs/dig.md": "# Dig",
  });
  symlinkSync("docs/index.md", workspace.path("README.md"));
  expect((await call(workspace, "flake.nix -o site")).stderr).toContain(
    "Built 2 pages from a flake, 0 options, 0 warnings",
  );
});

test("an input in the store shows its paths from its own top", async () => {
  const kiln = new Workspace({
    "flake.nix": flakeWith("nixosModule = ./m.nix; lib = import ./lib.nix;"),
    "m.nix": '{ lib, ... }: { options.a = lib.mkOption { default = ./lib.nix; description = "A."; }; }',
    "lib.nix": "{ /** Fires it. */ fire = x: x; }",
  });
  const workspace = new Workspace({ "flake.nix": flakeWith("", `inputs.kiln.url = "path:${kiln.folder}";`) });
  workspace.shell(
    "nix --extra-experimental-features 'nix-command flakes' flake lock --option flake-registry '' path:.",
  );
  const { stderr } = await call(
    workspace,
    "flake.nix -o site --inputs --edit-url https://example.org/edit/{revision}/{path}",
  );
  expect(stderr).toContain("1 option, 0 warnings");
  expect(workspace.html().replace(/<[^>]*>/g, "")).toMatch(/Defined in lib.nix.*Default\s*.\/lib.nix/s);
  expect(JSON.stringify(workspace.snapshot())).not.toContain("nix/store");
});

test("--inputs adds a part for each input that is a flake, and one that is missing costs only itself", async () => {
  const workspace = new Workspace({
    "flake.nix": flakeWith(
      `nixosModules.default = ${declaring("depth")};`,
      `inputs.kiln.url = "path:./kiln"; inputs.gone.url = "path:./gone"; inputs.data = { url = "path:./none"; flake = false; };`,
    ),
    "kiln/flake.nix": flakeWith(
      `nixosModules.default = ${declaring("heat")}; lib = { /** Fires it. */ fire = x: x; };`,
    ),
  });
  expect((await call(workspace, "flake.nix -o own")).stderr).toContain("1 option, 0 warnings");
  expect((await call(workspace, "flake.nix -o direct --inputs")).stderr).toMatch(
    /inputs.gone is left out.*2 options, 1 warning/s,
  );
  expect(idsIn(workspace, "direct")).toEqual(["kiln-opt-pond.heat", "opt-pond.depth"]);
  expect(workspace.html("direct")).toMatch(/inputs.kiln.lib.fire.*Fires it/s);
  await call(workspace, "init manual --inputs");
  expect(await call(workspace, "manual -o site --strict")).toMatchObject({ status: 0 });
  expect(workspace.json("site/anchors.json")).toEqual(workspace.json("direct/anchors.json"));
});

test("a worktree of a tag is that release, and the other commands take a flake too", async () => {
  const workspace = new Workspace({
    "pond/README.md": `# Pond\n\n${fence("nix", "{ pond.depth = 2; }")}`,
    "pond/flake.nix": flakeWith("nixosModules.default = ./system.nix;"),
    "pond/system.nix": declaring("depth", "width"),
  });
  workspace.shell(`cd pond && git init -q -b main && git remote add origin git@github.com:o/pond.git && git add . &&
    ${GIT} commit -qm a && git tag v1 && git worktree add -q ../old v1`);
  workspace.write({ "pond/system.nix": declaring("deep", "width") });
  const commit = workspace.shell(`cd pond && ${GIT} commit -qam b && git rev-parse HEAD`).stdout.trim();
  await call(workspace, "old/flake.nix -o site --release 1");
  expect(await call(workspace, "pond/flake.nix -o site --release 2")).toMatchObject({ status: 0 });
  expect(workspace.html("site/1")).toContain("https://github.com/o/pond/blob/v1/system.nix#L1");
  expect(workspace.html("site/2")).toMatch(new RegExp(`Removed options.*/blob/${commit}/system.nix`, "s"));
  expect((await call(workspace, "diff old/flake.nix pond/flake.nix")).stdout).toContain("pond.deep");
  expect((await call(workspace, "test old/flake.nix")).status).toBe(0);
  expect((await call(workspace, "test pond/flake.nix")).stderr).toMatch(/README.md:4:.*pond.depth/);
  await call(workspace, "export pond/flake.nix -o pond.md");
  expect(workspace.read("pond.md")).toMatch(/# Pond.*About deep/s);
  expect((await call(workspace, "options pond/flake.nix --format man")).stdout).toContain("About deep");
  await call(workspace, "init pond/manual");
  await call(workspace, "pond/manual -o site --release 3");
  expect(workspace.html("site/3")).toContain(`/blob/${commit}/system.nix`);
  await call(workspace, "pond/manual -o site --release 4 --revision main");
  expect(workspace.html("site/4")).toContain("/blob/main/system.nix");
});

test("the preview follows the outputs, the modules and the guides", async () => {
  const workspace = new Workspace({ "flake.nix": flakeWith("nixosModule = ./a.nix;"), "a.nix": declaring("depth") });
  const preview = workspace.start(`serve flake.nix --port 0 --nixpkgs ${STAND_IN}`);
  const url = await until(() => /http:\S+/.exec(preview.output)?.[0]);
  const shows = (page, words) => until(async () => (await (await fetch(url + page)).text()).includes(words));
  await shows("options-nixos.html", "About depth");
  workspace.write({ "a.nix": declaring("width") });
  await shows("options-nixos.html", "About width");
  workspace.write({ "flake.nix": flakeWith("homeModule = ./a.nix;"), "docs/new.md": "# Fresh" });
  await shows("options-home.html", "About width");
  expect(await shows("docs-new.html", "Fresh")).toBe(true);
});

test("a flake with nothing to show gets the sample from init", async () => {
  const workspace = new Workspace({ "flake.nix": "{ outputs = _: { }; }", "README.org": "* Pond" });
  expect((await call(workspace, "check flake.nix")).stderr).toMatch(/warning\[no-source\].*not Markdown: README.org/s);
  expect((await call(workspace, "init manual")).stdout).toContain("getting-started.md");
});

test.each(["--args gone.nix", "--within ./gone"])("a flake is not built without its options for %s", async (flag) => {
  const workspace = new Workspace({
    "flake.nix": flakeWith("nixosModules.default = ./a.nix;"),
    "a.nix": declaring("depth"),
  });
  const { status, stderr } = await call(workspace, `flake.nix -o site ${flag}`);
  expect([status, workspace.has("site")]).toEqual([1, false]);
  expect(stderr).toMatch(/error.invalid-config.: there is no (file|folder) gone/);
});

test("without descriptions, the packages' column is named for its commands", async () => {
  const workspace = new Workspace({ "flake.nix": flakeWith(`packages.x86_64-linux.net = ${packageOf("net")};`) });
  await call(workspace, "flake.nix -o site");
  const cells = workspace.read("site/packages.html").match(/<t[hd][ >].*?<\/t[hd]>/gs);
  expect(cells.map((cell) => cell.replace(/<[^>]*>/g, ""))).toEqual(["Name", "Command", "net", "nix build .#net"]);
});

test.each([
  ["git@github.com:o/pond.git", "github:o/pond/v1#net"],
  ["https://codeberg.org/o/pond.git", "git+https://codeberg.org/o/pond?ref=v1#net"],
])("the commands in a release of %s name its revision", async (remote, installable) => {
  const workspace = new Workspace({ "flake.nix": flakeWith(`packages.x86_64-linux.net = ${packageOf("net")};`) });
  workspace.shell(`git init -q && git remote add origin ${remote}`);
  await call(workspace, "flake.nix -o site --release 1 --revision v1");
  expect(workspace.read("site/1/packages.html")).toContain(installable);
});

test("init documents the project's flake, and not the one that builds its guides", async () => {
  const workspace = new Workspace({
    "flake.nix": flakeWith("lib = { /** Doubles a number. */ twice = n: 2 * n; };"),
    "docs/flake.nix": flakeWith(`packages.x86_64-linux.site = ${packageOf("site")};`),
    "docs/book.toml": "",
    "docs/src/SUMMARY.md": "- [A](a.md)\n",
    "docs/src/a.md": "# A\n",
  });
  await call(workspace, "init docs");
  expect(workspace.read("docs/src/SUMMARY.md").match(/\w+\.md/g)).toEqual(["a.md", "functions.md"]);
});

test.each([
  ["Still water.\n\n## Use", "pond", "Still water"],
  [undefined, "pond", "A long sentence."],
  ["<div><div><h1>The Pond</h1></div></div>\n\nStill water.", "The Pond", "Still water"],
])("the README %j gives the title %s, also after init", async (readme, title, words) => {
  const workspace = new Workspace({
    "flake.nix": flakeWith(`nixosModule = ${declaring("a")};`, 'description = "A long sentence.";'),
    ...(readme && { "README.md": readme }),
  });
  workspace.shell("git init -q -b main && git remote add origin https://github.com/o/pond.git");
  await call(workspace, "flake.nix -o direct");
  await call(workspace, "init manual");
  expect(await call(workspace, "manual -o site --strict --against direct")).toMatchObject({ status: 0 });
  for (const site of ["direct", "site"])
    expect(workspace.read(`${site}/index.html`)).toMatch(new RegExp(`<title>${title}<.*</h1>.*${words}`, "s"));
  expect(workspace.read("direct/options-nixos.html")).not.toContain("Edit this page");
});

test("a description links to an option of its own list by name, slug or opt-, and a guide from its folder", async () => {
  const links = ["pond.maxDepth", "pond.maxdepth", "pondmaxdepth", "opt-pond.maxDepth", "pond.gone"];
  const workspace = new Workspace({
    "flake.nix": flakeWith(`nixosModule = ${declaring("a")}; homeModule = ./home.nix;`),
    "home.nix": `{ lib, ... }: {
      options.pond.maxDepth = lib.mkOption { description = "Deep."; };
      options.pond.b = lib.mkOption { description = "${links.map((id) => `[see](#${id})`).join(" ")}"; };
    }`,
    "docs/fish/carp.md": "# Carp\n\n[Dig](/work/dig#spade) [Blog](/blog)",
    "docs/work/dig/index.md": "# Dig\n\n## Spade",
  });
  expect((await call(workspace, "flake.nix -o site")).stderr.match(/nothing has the id "[^"]*"/g)).toEqual([
    'nothing has the id "pond.gone"',
  ]);
  expect(workspace.read("site/options-home.html").match(/#home-opt-pond.maxDepth"[^>]*>see/g)).toHaveLength(4);
  expect(workspace.read("site/docs-fish-carp.html")).toMatch(/"docs-work-dig.html#spade">Dig.*"\/blog">Blog/s);
});

test("systems share a chapter though each declares the same options in a file of its own", async () => {
  const workspace = new Workspace({
    "flake.nix": flakeWith("nixosModule = ./a.nix; homeModule = ./b.nix;"),
    "a.nix": declaring("depth"),
    "b.nix": declaring("depth"),
  });
  await call(workspace, "flake.nix -o site");
  expect(idsIn(workspace)).toEqual(["opt-pond.depth"]);
  expect(workspace.html()).toContain("NixOS and Home Manager options");
});

test("among many modules, one that fails does not make the others repeat what they import", async () => {
  const names = [..."abcdefghi"];
  const many = names.map((name) => `${name}.imports = [ ./water.nix (${declaring(name)}) ];`).join("\n");
  const workspace = new Workspace({
    "flake.nix": flakeWith(`nixosModules = { ${many} water = ./water.nix; old = throw "gone"; };`),
    "water.nix": declaring("water.cold", "water.warm"),
  });
  expect((await call(workspace, "flake.nix -o site")).stderr).toContain("11 options, 1 warning");
  expect(idsIn(workspace)).toEqual([...names, "water.cold", "water.warm"].map((name) => `opt-pond.${name}`));
  expect(workspace.read("site/options-nixos.html")).toMatch(/nixosModules.water<.*About water.cold/s);
});

test("a version has neither the made-up date of self nor a whole commit", async () => {
  const versions = [
    "1.2+${builtins.substring 0 8 self.lastModifiedDate}.${self.dirtyShortRev}",
    "${self.dirtyRev}",
    `0-git+${"5a".repeat(20)}`,
  ];
  const packages = versions.map((version, at) => `p${at} = ${packageOf("p")} // { version = "${version}"; };`);
  const workspace = new Workspace({ "flake.nix": flakeWith(`packages.x86_64-linux = { ${packages.join(" ")} };`) });
  await call(workspace, "flake.nix -o site");
  const cells = workspace.read("site/packages.html").match(/<td.*?<\/td>/gs);
  expect(cells.filter((_, at) => at % 3 === 1)).toEqual(["<td>1.2</td>", "<td></td>", "<td>0-git+5a5a5a5</td>"]);
});

test("test takes the host's services beside the flake's own for no errors, but still a misspelling", async () => {
  const declared = ["carp.enable", "koi", "pump.lowNoise.enable"].map(
    (name) => `options.services.${name} = lib.mkOption { description = "A."; };`,
  );
  const set = ["carp.enable", "openssh.enable", "pump.enable", "pump.filter.enable", "pump.lowNoize.enable"];
  const workspace = new Workspace({
    "flake.nix": flakeWith(`nixosModule = { lib, ... }: { ${declared.join(" ")} };`),
    "README.md": `# Pond\n\n${fence("nix", `{ ${set.map((name) => `services.${name} = true;`).join("\n")} }`)}`,
  });
  expect((await call(workspace, "test flake.nix")).stderr.match(/error\[.*/g)).toEqual([
    "error[unknown-option]: there is no option services.pump.lowNoize.enable",
  ]);
});

test("warnings name what the author can mend, and no line of Nixpkgs", async () => {
  const workspace = new Workspace({
    "nixpkgs/nixos/modules/pump.nix":
      '{ lib, config, ... }: { options.pump.name = lib.mkOption { description = "A."; default = config.system.name; }; }',
    "nixpkgs/pkgs/top-level/aliases.nix":
      'let retire = name: throw "${name} is gone"; in { spade = { a = retire "spade"; }.a + 1; }',
    "pond/flake.nix": flakeWith(
      `nixosModule = { modulesPath, ... }: { imports = [ (modulesPath + "/pump.nix") ]; };
       packages.x86_64-linux = { a = ${packageOf("a")}; b = (import ../nixpkgs/pkgs/top-level/aliases.nix).spade; };`,
    ),
  });
  cpSync(STAND_IN, workspace.path("nixpkgs"), { recursive: true });
  const { stderr } = await workspace.call("pond/flake.nix -o site --nixpkgs ./nixpkgs");
  expect(stderr.match(/^\S+ warning.*?:/gm)).toEqual([expect.stringMatching(/^pond\/flake.nix.*unevaluated-output/)]);
  expect(workspace.html().replace(/<[^>]*>/g, "")).toContain("config.system.name");
});

test("a download that fails is not blamed on the flake's code", async () => {
  const server = createServer((_, response) => response.writeHead(404).end()).listen(0, "127.0.0.1");
  await once(server, "listening");
  const url = `http://127.0.0.1:${server.address().port}/pins.tar.gz`;
  const workspace = new Workspace({ "flake.nix": flakeWith(`packages = import (fetchTarball "${url}");`) });
  const { stderr } = await call(workspace, "flake.nix -o site").finally(() => server.close());
  expect(stderr).toMatch(/packages is left out.*connect to the network, or correct that address/s);
});
