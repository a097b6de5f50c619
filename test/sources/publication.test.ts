import { execFileSync, execSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { expect, onTestFinished, test, vi } from "vitest";
import { GitIgnore } from "../../src/core/host/git-ignore.js";
import { book, fence, include, optionsJson, SEEDED, startPreview, Workspace } from "../support/workspace.js";

const MARK = "PRIVATEMARK";
const REPOSITORY = { "repo/.git/HEAD": "ref: refs/heads/main\n" };
const SVG = (words) => `<svg xmlns="http://www.w3.org/2000/svg"><text>${words}</text></svg>`;

function link(workspace, name, target) {
  mkdirSync(dirname(workspace.path(name)), { recursive: true });
  symlinkSync(workspace.path(target), workspace.path(name));
}

const inDocs = (files) => Object.fromEntries(Object.entries(files).map(([name, text]) => [`repo/docs/${name}`, text]));

/** Each has the folder that its files are found in, and makes its files from the text of its front page. */
const SOURCES = {
  folder: ["", (text) => ({ "README.md": `# Pond\n\n${text}` })],
  toctree: ["", (text) => ({ ...book({ "a.md": `# Pond {#a}\n\n${text}\n\n${fence("{toctree}", "**")}` }) })],
  functions: [
    "lib/",
    (text) => ({
      "lib/ok.nix": "{ /** Pond. */ f = 1; }",
      "manual.md": `# Pond {#b}\n\n${text}\n\n${include("functions", "source: lib", "prefix: lib")}`,
    }),
  ],
  mdbook: ["src/", (text) => ({ "book.toml": "", "src/SUMMARY.md": "- [A](a.md)", "src/a.md": `# Pond\n\n${text}` })],
  ndg: ["", (text) => ({ "ndg.toml": "", "index.md": `# Pond\n\n${text}` })],
};

const CONTENT = { md: `# ${MARK}\n\n${MARK}`, txt: MARK, svg: SVG(MARK), nix: `{ /** ${MARK} */ g = 1; }` };

/** Each makes a private file, and says whether a link or an image may name it without publishing it. */
const HIDINGS = {
  ignored: (folder, name) => ({ files: { [`${folder}ignored-${name}`]: true } }),
  "in an ignored folder": (folder, name) => ({ files: { [`${folder}private/${name}`]: true } }),
  "ignored by the clone": (folder, name) => ({ files: { [`${folder}local-${name}`]: true } }),
  hidden: (folder, name) => ({ files: { [`${folder}.${name}`]: true }, named: `${folder}.${name}` }),
  "in a hidden folder": (folder, name) => ({
    files: { [`${folder}.cache/${name}`]: true },
    named: `${folder}.cache/${name}`,
  }),
  backup: (folder, name) => ({ files: { [`${folder}${name}~`]: true, [`${folder}${name}.orig`]: true } }),
  "linked from outside": (folder, name) => ({
    link: [`${folder}out-${name}`, `outside/${name}`],
    named: `${folder}out-${name}`,
  }),
  "linked from a hidden file": (folder, name) => ({
    link: [`${folder}dot-${name}`, `repo/docs/.${name}`],
    named: `${folder}dot-${name}`,
  }),
  "in a linked folder": (folder, name) => ({
    link: [`${folder}dir-${name}.d`, "outside"],
    files: { [`outside/${name}`]: true },
    named: `${folder}dir-${name}.d/${name}`,
  }),
};

test("no private file reaches any output of any kind of source", async () => {
  const secret = fc.record({
    hiding: fc.constantFrom(...Object.keys(HIDINGS)),
    extension: fc.constantFrom(...Object.keys(CONTENT)),
    below: fc.constantFrom("", "deep/", "deep/er/"),
    isStatic: fc.boolean(),
    isNamed: fc.boolean(),
  });
  let run = 0;
  const kinds = Object.keys(SOURCES);
  const property = fc.asyncProperty(fc.array(secret, { minLength: 4, maxLength: 10 }), async (secrets) => {
    const [found, filesOf] = SOURCES[kinds[run % kinds.length]];
    const top = `repo/docs/${found}`;
    const workspace = new Workspace({
      ...REPOSITORY,
      "repo/.gitignore": "ignored-*\r\nprivate/\r\n",
      "repo/.git/info/exclude": "local-*\n",
      "repo/static/robots.txt": "Pond",
    });
    const mentions = [];
    for (const [index, { hiding, extension, below, isStatic, isNamed }] of secrets.entries()) {
      // A static folder may hold generated files, so git has no say there.
      const folder = (isStatic && !hiding.includes("ignored") ? "repo/static/" : top) + below;
      const made = HIDINGS[hiding](folder, `s${index}.${extension}`);
      for (const name of [...Object.keys(made.files ?? {}), made.link?.[1] ?? []].flat())
        if (name !== "outside") workspace.write({ [name]: CONTENT[extension] });
      if (made.link) link(workspace, ...made.link);
      const way = made.named?.replace(found === "src/" ? top : "repo/docs/", "");
      if (isNamed && way && way !== made.named) mentions.push(`[link](${way}) ![image](${way})`);
    }
    workspace.write(inDocs(filesOf(mentions.join("\n\n"))));
    const settings = {
      lenient: true,
      llms: true,
      static: workspace.path("repo/static"),
      release: "1.0",
      alias: "stable",
    };
    expect((await workspace.build(settings, "repo/docs")).ok).toBe(true);
    const outputs = Object.values(workspace.snapshot());
    // Exports are slow, so each kind of source is exported once.
    if (run++ < kinds.length) {
      for (const file of ["out.md", "out.epub"])
        expect((await workspace.call(`export repo/docs --lenient -o ${file}`)).status).toBe(0);
      const parts = Object.values(unzipSync(readFileSync(workspace.path("out.epub"))));
      outputs.push(workspace.read("out.md"), ...parts.map((part) => Buffer.from(part).toString()));
    }
    expect(outputs.join()).toContain("Pond");
    expect(outputs.join().toUpperCase()).not.toContain(MARK);
  });
  await fc.assert(property, { ...SEEDED, numRuns: 50 });
});

test("the preview serves no ignored file, and follows .gitignore", async () => {
  const workspace = new Workspace({ ...SOURCES.mdbook[1](""), ".git/HEAD": "", "src/key.txt": MARK });
  const { url } = await startPreview(workspace);
  expect((await fetch(`${url}key.txt`)).status).toBe(200);
  workspace.write({ ".gitignore": "key.txt" });
  expect((await fetch(`${url}key.txt`)).status).toBe(404);
});

test("the rules are git's own, for nested files, negations and files that were added by force", () => {
  const folders = ["", "a/", "a/b[1]/", "c/"];
  const files = folders.flatMap((folder) => ["x.md", "y.txt", "Z.md"].map((name) => folder + name));
  const pattern = fc.constantFrom(
    "*.md",
    "!x.md",
    "/x.md",
    "a/",
    "b*/",
    "a/*.txt",
    "**/y.txt",
    "!*/",
    "*",
    "z.md",
    "c",
    "!c/y.txt",
  );
  const workspace = new Workspace(Object.fromEntries(files.map((file) => [file, ""])));
  const git = (...args) => execFileSync("git", args, { cwd: workspace.folder, encoding: "utf8" });
  git("init", "--quiet");
  git("add", "a/b[[]1]/y.txt", "c/Z.md");
  const rules = fc.array(fc.array(pattern, { maxLength: 3 }), { minLength: 4, maxLength: 4 });
  const property = fc.property(rules, fc.constantFrom("2", "4"), (patterns, version) => {
    workspace.write(
      Object.fromEntries(folders.map((folder, index) => [`${folder}.gitignore`, patterns[index].join("\n")])),
    );
    git("update-index", "--index-version", version);
    const wanted = git("ls-files", "--others", "--ignored", "--exclude-standard").split("\n");
    const ours = new GitIgnore(workspace.folder);
    expect(files.filter((file) => ours.ignores(workspace.path(file), false))).toEqual(
      files.filter((file) => wanted.includes(file)),
    );
  });
  fc.assert(property, { ...SEEDED, numRuns: 80 });
});

test.each([
  ["\ufeffa.md \r\nvoilà\r\n", "", ["a.md", "d/a.md", "voilà"]],
  ["?.md", "", ["a.md", "B.md", "d/a.md"]],
  ["[éx]?.md\n[^a].m[d]", "", ["B.md", "é.md"]],
  ["b.MD", "ignoreCase", ["B.md"]],
  ["", 'excludesFile = "my #list" ; mine\r', ["B.md"]],
  ["", '[other]\nexcludesFile = "my #list"', []],
  ["", "[include] path = ../more.config # mine", ["B.md"]],
  ["", '[includeIf "gitdir:docbuild-[t]est-*/"]\npath = ../more.config', ["B.md"]],
  ["", '[includeIf "gitdir/i:/**/DOCBUILD-*/.git"]\npath = ../more.config', ["B.md"]],
  ...Object.entries({
    "gitdir:DOCBUILD-*/": false,
    "gitdir:docbuild-[!x]est-*/.git": true,
    "gitdir:docbuild-test-*": false,
    "onbranch:work/pond(2)": true,
    "onbranch:work/": true,
    "onbranch:w*/p*": true,
    "onbranch:work": false,
    "onbranch:pond*": false,
    "onbranch:*": false,
    "onbranch:{work,play}/*": false,
    "hasconfig:remote.*.url:https://example.org/**": true,
    "hasconfig:remote.*.url:**/mill/*": true,
    "hasconfig:remote.*.url:git@example.org:*/**": true,
    "hasconfig:remote.*.url:https://example.org/*": false,
    "hasconfig:remote.*.url:https://example.org/": false,
  }).map(([condition, holds]) => ["", `[includeIf "${condition}"]\npath = ../more.config`, holds ? ["B.md"] : []]),
])("the rules %j with the configuration %j ignore what git does", (rules, config, wanted) => {
  const files = ["a.md", "B.md", "d/a.md", "é.md", "voilà"];
  const workspace = new Workspace({
    ...Object.fromEntries(files.map((file) => [file, ""])),
    ".gitignore": rules,
    "my #list": "B.md",
    "more.config": '[core]\n\texcludesfile = my" #"list',
  });
  const git = (...args) => execFileSync("git", args, { cwd: workspace.folder, encoding: "utf8" });
  git("init", "--quiet");
  const remote = '[remote "origin"]\nurl = https://example.org/mill/pond.git\nurl = git@example.org:lake/pond.git';
  workspace.write({ ".git/config": `[core]\n${config}\n${remote}\n`, ".git/HEAD": "ref: refs/heads/work/pond(2)\n" });
  const ignored = git("ls-files", "-z", "--others", "--ignored", "--exclude-standard").split("\0");
  expect(files.filter((file) => ignored.includes(file))).toEqual(wanted);
  const ours = new GitIgnore(workspace.folder);
  expect(files.filter((file) => ours.ignores(workspace.path(file), false))).toEqual(wanted);
});

test.each(["GIT_CONFIG_GLOBAL", "GIT_CONFIG_SYSTEM"])("the configuration that %s names counts", (name) => {
  const workspace = new Workspace({ ".git/HEAD": "", list: "a.md", config: "[core]\nexcludesFile = list" });
  vi.stubEnv(name, workspace.path("config"));
  onTestFinished(() => vi.unstubAllEnvs());
  expect(new GitIgnore(workspace.folder).ignores(workspace.path("a.md"), false)).toBe(true);
});

test("a submodule has only its own rules, and another clone those of both repositories", () => {
  const files = ["module", "clone"].flatMap((folder) => [`${folder}/d/own.md`, `${folder}/d/outer.md`]);
  const workspace = new Workspace({ ...Object.fromEntries(files.map((file) => [file, ""])), ".gitignore": "outer.md" });
  const git = (...args) => execFileSync("git", args, { cwd: workspace.folder });
  for (const folder of [".", "module", "clone"]) git("init", "--quiet", folder);
  git("update-index", "--add", "--cacheinfo", `160000,${"1".repeat(40)},module`);
  workspace.write({ "module/.git/info/exclude": "own.md", "clone/.git/info/exclude": "own.md" });
  const ours = new GitIgnore(workspace.folder);
  expect(files.filter((file) => !ours.ignores(workspace.path(file), false))).toEqual(["module/d/outer.md"]);
});

test("git's rules hold for a source folder that is reached through a link", async () => {
  const workspace = new Workspace({
    ...REPOSITORY,
    "repo/.gitignore": "/docs/notes.md",
    ...inDocs({ "README.md": "# Pond", "notes.md": `# ${MARK}` }),
  });
  link(workspace, "manual", "repo/docs");
  await workspace.build({}, "manual");
  expect(workspace.html()).toContain("Pond");
  expect(workspace.html()).not.toContain(MARK);
});

test("what the book names is published though git ignores it, and the rest is counted", async () => {
  const workspace = new Workspace({
    ".git/HEAD": "",
    ".gitignore": "generated/\nnotes.md\n",
    "README.md": "# Pond\n\n[Options](generated/options.md) ![Logo](.github/logo.svg)",
    "generated/options.md": "# Depth\n\n[More](more.md)",
    "generated/more.md": "# Width",
    "generated/private.md": `# ${MARK}`,
    "notes.md": `# ${MARK}`,
    ".github/logo.svg": SVG("logo"),
  });
  expect((await workspace.call(". -o site")).stderr).toMatch(
    /^Built 3 pages from a plain folder, 0 options, 2 paths left out, 0 warnings/,
  );
  expect(workspace.html()).toMatch(/Depth.*Width|Width.*Depth/s);
  expect(Object.values(workspace.snapshot()).join()).not.toContain(MARK);
  expect(JSON.parse((await workspace.call("check --format json -o site")).stdout).leftOut).toEqual(
    [
      { file: "generated/private.md", reason: "ignored" },
      { file: "notes.md", reason: "ignored" },
    ].toReversed(),
  );
});

test("an ignored file that an mdBook links to keeps its own address", async () => {
  const files = SOURCES.mdbook[1]("[Plan](out/plan.txt) [Draft](draft.md)");
  const workspace = new Workspace({
    ...files,
    ".git/HEAD": "",
    ".gitignore": "out/",
    "src/out/plan.txt": "A plan.",
    "src/out/key.txt": MARK,
    "src/draft.md": MARK,
  });
  expect((await workspace.build()).faults).toEqual(["src/a.md:3:22 dead-link"]);
  expect(workspace.read("site/out/plan.txt")).toBe("A plan.");
  expect(Object.values(workspace.snapshot()).join()).not.toContain(MARK);
});

test("a rule that ignores the source folder itself does not count, and the others do", async () => {
  const workspace = new Workspace({
    ".git/HEAD": "",
    ".gitignore": "build/**\n*.local.md",
    "build/docs/README.md": "# Pond",
    "build/docs/a.md": "# Reeds",
    "build/docs/b.local.md": `# ${MARK}`,
  });
  expect((await workspace.build({}, "build/docs")).pages).toBe(2);
  expect(workspace.html()).toContain("Reeds");
});

test("an include stays in the repository, unless --confine widens it; a setting may name any file", async () => {
  const workspace = new Workspace({
    ...REPOSITORY,
    ...inDocs(book({}, include("code", "source: ../../private.txt"))),
    "private.txt": MARK,
    "style.css": "p {}",
  });
  const stylesheet = workspace.path("style.css");
  expect((await workspace.build({ stylesheet }, "repo/docs")).faults).toEqual([
    "repo/docs/manual.md:7:1 outside-confinement",
  ]);
  expect((await workspace.build({ stylesheet, confine: workspace.folder }, "repo/docs")).faults).toEqual([]);
  expect(workspace.html()).toContain(MARK);
});

test("a page may be a link to a file elsewhere in the repository", async () => {
  const workspace = new Workspace({
    ...REPOSITORY,
    "repo/README.md": "# Pond",
    "repo/.github/CONTRIBUTING.md": "# Helping",
  });
  link(workspace, "repo/docs/index.md", "repo/README.md");
  link(workspace, "repo/docs/helping.md", "repo/.github/CONTRIBUTING.md");
  expect(await workspace.build({}, "repo/docs")).toMatchObject({ pages: 2, faults: [] });
});

test.each([
  [
    "a prose SUMMARY.md",
    { "SUMMARY.md": "# Audit\n\nAll is well in [the setup](setup.md).\n\n- [Setup](setup.md)" },
    [],
    "3 pages from a plain folder",
  ],
  ["a manual.md without includes", { "manual.md": "# By hand" }, [], "3 pages from a plain folder"],
  ["a SUMMARY.md of chapters", { "SUMMARY.md": "# S\n\n## Part\n\n- [Setup](setup.md)" }, [], "2 pages from an mdBook"],
  [
    "a kind that is named",
    { "SUMMARY.md": "- [Setup](setup.md)", "book.toml": "" },
    ["--source-kind", "folder"],
    "3 pages from a plain folder",
  ],
  ["ndg.toml", { "ndg.toml": "" }, [], "2 pages from a folder for ndg"],
])("the kind of source, with %s", async (_, files, flags, summary) => {
  const workspace = new Workspace({ "README.md": "# Pond", "setup.md": "# Setup", ...files });
  expect((await workspace.call(["check", ...flags])).stderr).toContain(`Checked ${summary}`);
});

test("an empty SUMMARY.md is an error, so the site stays", async () => {
  const workspace = new Workspace({ ...SOURCES.mdbook[1](""), "src/SUMMARY.md": "" });
  expect((await workspace.build()).faults).toEqual(["src/SUMMARY.md:1:1 invalid-nav"]);
});

test.each([
  `<p hidden id="kept">${MARK}</p>`,
  `A <span id="kept" class="x hidden">${MARK} *${MARK}*</span>.`,
  `A <b id="kept" style="color: red; DISPLAY : none">${MARK}</b>.`,
  `<div id="kept" style="visibility:hidden">\n\n## ${MARK}\n\n${MARK}\n\n</div>`,
  `<template id="kept"><p>${MARK}</p></template>`,
])("text that HTML hides is in no file, and its id stays: %s", async (html) => {
  const workspace = new Workspace(SOURCES.mdbook[1](`${html}\n\n[Shown](#kept)`));
  expect((await workspace.build({ llms: true })).faults).toEqual([]);
  expect(workspace.html()).toContain("Shown");
  expect(Object.values(workspace.snapshot()).join().toUpperCase()).not.toContain(MARK);
});

test("an exclusion that leaves nothing out is named", async () => {
  const workspace = new Workspace({
    ...book({}, include("options", "source: o.json", "exclude: kiln.secrte _module")),
    "o.json": optionsJson({ "kiln.secret": {} }),
    "drafts/a.md": "",
  });
  const { faults, diagnostics } = await workspace.check({ exclude: ["drafts/**", "darfts/**", "**/*.wip.md"] });
  expect(faults.sort()).toEqual(["darfts missing-file", "manual.md:8:1 empty-include"]);
  expect(diagnostics.map(({ hint }) => hint)).toContain('did you mean "kiln.secret"?');
});

test("a Markdown export in a plain folder is no page of it", async () => {
  const workspace = new Workspace({ "README.md": "# Pond", "a.md": "# Reeds" });
  for (const _ of [1, 2]) expect((await workspace.call("export -o all.md")).status).toBe(0);
  expect((await workspace.call("check")).stderr).toContain("Checked 2 pages");
});

test("a file that was added by force counts in a repository with SHA-256", () => {
  const workspace = new Workspace({ ".gitignore": "*.md", "a.md": "", "b.md": "", "c.md": "" });
  execSync("git init -q --object-format=sha256 && git add -f a.md c.md", { cwd: workspace.folder });
  const ours = new GitIgnore(workspace.folder);
  expect(["a.md", "b.md", "c.md"].filter((file) => ours.ignores(workspace.path(file), false))).toEqual(["b.md"]);
});
