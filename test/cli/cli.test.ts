import { renameSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { book, include, manyOptions, optionsJson, until, Workspace } from "../support/workspace.js";

const FAULTY = book({ "a.md": "# A {#sec-tls}\n\nSee [](#sec-tsl) first." });

test("a fault is shown with its line and its remedy, in each format", async () => {
  const workspace = new Workspace(FAULTY);
  expect(workspace.run("check -q")).toMatchObject({
    status: 1,
    stdout: "",
    stderr:
      'a.md:3:5: error[unknown-id]: nothing has the id "sec-tsl"\n  3 | See [](#sec-tsl) first.\n    |     ^^^^^^^^^^^^\n  did you mean "sec-tls"?\n',
  });
  expect(JSON.parse((await workspace.call("check --format json")).stdout).diagnostics).toMatchObject([
    { severity: "error", code: "unknown-id", file: "a.md", line: 3, column: 5 },
  ]);
  expect((await workspace.call("check --format github")).stdout).toBe(
    '::error file=a.md,line=3,col=5,title=unknown-id::nothing has the id "sec-tsl"%0Adid you mean "sec-tls"?\n',
  );
  expect(Object.keys(workspace.snapshot("."))).toEqual(["a.md", "manual.md"]);
});

test.each([
  [". -o site --revison x", "--revision"],
  ["chekc .", '"check"'],
  [". --output=", "empty"],
  [".", "-o DIR"],
  [". -o site --layout signle", '"single"'],
  [". -o site --ignore dead-lnk", '"dead-link"'],
  [". -o site --index ../x.html", "file name"],
  [". -o site --define X", "NAME=TEXT"],
  [". -o site --strict --lenient", "cannot be used with"],
  [". -o site --source-url javascript:{path}", "https://"],
  ["redirects add-content x", "PAGE"],
])("docbuild %s is a wrong call", async (args, hint) => {
  expect(await new Workspace(FAULTY).call(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(hint) });
});

test("flags win over docbuild.json, whose mistakes have a place", async () => {
  const workspace = new Workspace({
    "m/manual.md": "# @A@ @B@",
    "m/docbuild.json": { define: { A: "1", B: "2" }, output: "../site" },
  });
  expect(workspace.run("m --define B=3").stderr).toMatch(
    /^Built 1 page from a book, 0 options, 0 warnings, [\d.]+ s\n$/,
  );
  expect(workspace.read("site/index.html")).toContain("<title>1 3</title>");
  workspace.write({ "m/docbuild.json": { titel: "x", quiet: "2", jobs: 2 } });
  expect((await workspace.call("check m")).stderr).toMatch(
    /docbuild.json:2:3.*mean "title".*docbuild.json:3:3.*true or false\nFailed: 2 errors/s,
  );
});

test("a closed pipe is no fault", () => {
  const workspace = new Workspace({ "o.json": optionsJson(manyOptions("o", 9000)) });
  expect(workspace.shell("(docbuild options o.json; echo status $? >&2) | head -c 5")).toMatchObject({
    stdout: "## o0",
    stderr: "status 0\n",
  });
});

test("a file that is standard output is written to, not replaced", () => {
  const workspace = new Workspace({ "o.json": optionsJson({ a: {} }) });
  workspace.shell("(echo before; docbuild options o.json -o /dev/stdout; echo after) > log");
  expect(workspace.read("log")).toBe("before\n## a\nafter\n");
});

test("init writes a manual without a warning, and overwrites nothing", async () => {
  const workspace = new Workspace();
  expect((await workspace.call("init docs")).stdout).toContain("docbuild serve docs");
  expect((await workspace.call("docs -o site --strict")).status).toBe(0);
  expect((await workspace.call("redirects sync docs")).stderr).toContain("up to date");
  workspace.write({ "other/options.md": "mine" });
  expect((await workspace.call("init other")).status).toBe(1);
  expect(workspace.snapshot("other")).toEqual({ "options.md": "mine" });
});

test("--watch builds again, outlives a fault, and is not held back by a missing redirect", async () => {
  const workspace = new Workspace({ ...FAULTY, "redirects.json": {} });
  const watch = workspace.start(". -o site --watch");
  await until(() => watch.output.includes("Failed"));
  for (const word of ["first", "second"]) {
    watch.output = "";
    // A save by renaming starts one build, where writing in place may start two.
    workspace.write({ "saved.tmp": `# A {#a}\n\n${word}` });
    renameSync(workspace.path("saved.tmp"), workspace.path("a.md"));
    await until(() => watch.output.includes("Built"));
    expect(workspace.read("site/a.html")).toContain(word);
  }
  watch.child.kill("SIGINT");
  expect(await watch.ended).toBe("SIGINT");
});

describe("docbuild-nrd", () => {
  const files = {
    ...book(
      { "a.md": "# A {#a}\n\n## S {#s}\n\n```nix\nlet\n```\n\n![x](x.svg)" },
      include("appendix html:into-file=//z.html", "z.md"),
    ),
    "z.md": "# Z {#z}",
    "x.svg": "",
    "u.json": "{}",
    "head.html": "<header>Mine</header>",
    "docbuild.json": "not read",
  };

  test("writes the declared pages in a plain shell, from abbreviated flags", () => {
    const workspace = new Workspace(files);
    const { status, stderr } = workspace.run(
      "-j 0 manual html --man u.json --revision=r --style a.css --scr b.js --toc-depth 2 --header head.html --media-dir img manual.md out/start.html",
      "docbuild-nrd",
    );
    expect([status, stderr]).toEqual([0, ""]);
    expect(Object.keys(workspace.snapshot("out"))).toEqual([
      ".docbuild-manifest.json",
      "anchors.json",
      expect.stringMatching(/^img\//),
      "start.html",
      "z.html",
    ]);
    for (const part of [
      'href="a.css"',
      'src="b.js"',
      "<body><header>Mine</header>",
      '<div class="book">',
      '<span class="section"><a href="#s">S',
      '<code class="programlisting nix">let\n',
      'accesskey="n" href="z.html"',
    ]) {
      expect(workspace.read("out/start.html")).toContain(part);
    }
  });

  test("refuses an ambiguous flag, and has the help text that callers match", async () => {
    const workspace = new Workspace(files);
    expect(workspace.run("manual html --s x manual.md out/i.html", "docbuild-nrd")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("--s could mean"),
    });
    expect((await workspace.call("manual html --help", "docbuild-nrd")).stdout).toMatch(/^\s+--redirects\s/m);
  });

  test("writes a man page between the caller's header and footer, and nothing else", async () => {
    const workspace = new Workspace({ "o.json": optionsJson({ a: {} }), h: ".TH H 5\n", f: ".SH F\n" });
    await workspace.call("options manpage --revision r --header h --footer f o.json out/o.5", "docbuild-nrd");
    expect(workspace.snapshot("out")).toEqual({ "o.5": ".TH H 5\n.PP\n\\fBa\\fR\n.RS 4\n.RE\n.SH F\n" });
  });
});

test.each(["test", "diff .", "export -o out.md", "redirects sync", "check"])(
  "%s takes every setting of a source",
  async (command) => {
    const workspace = new Workspace({
      "manual.md": "# B {#book}\n\n```{=include=} chapters\n@FILE@\n```\n",
      "a.md": "# A {#a}",
      "drafts/b.md": "",
    });
    const { status, stderr } = await workspace.call(
      `${command} . --define FILE=a.md --exclude drafts --source-kind book`,
    );
    expect(status, stderr).toBe(0);
  },
);

test("a link may name a file that the site makes, and only if it does", async () => {
  const workspace = new Workspace({ "README.md": "# Pond\n\n[a](llms.txt) [b](sitemap.xml) [c](anchors.json)" });
  expect((await workspace.check()).faults).toEqual(["README.md:3:1 dead-link", "README.md:3:15 dead-link"]);
  expect((await workspace.check({ llms: true, baseUrl: "https://example.org/" })).faults).toEqual([]);
});
