import { chmodSync, mkdirSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { book, manyOptions, optionsJson, startHeldBuild, Workspace } from "../support/workspace.js";

const TWO = book({ "a.md": "# A {#a}", "b.md": "# B {#b}" });
const stagesIn = (workspace) =>
  workspace.has("site") ? readdirSync(workspace.path("site")).filter((name) => name.includes("stage")) : [];
/** A build lets signals in every 50 files, and may need two such turns to see one. */
const longBook = (text) =>
  book(Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`c${n}.md`, `# C {#c${n}}\n\n${text}`])));

test("a rebuild removes its own stale files and nothing else", async () => {
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}", "b.md": "# B {#b}", "c.md": "# C {#c}" }),
    "site/CNAME": "x",
    "site/.git/HEAD": "x",
  });
  await workspace.build();
  workspace.write({ ...book({ "a.md": "# A {#a}" }), "site/c.html": "mine now", "site/404.html": "mine too" });
  expect((await workspace.build()).faults).toEqual([]);
  expect(workspace.snapshot()).toMatchObject({
    CNAME: "x",
    ".git/HEAD": "x",
    "c.html": "mine now",
    "404.html": "mine too",
  });
  expect(workspace.has("site/b.html")).toBe(false);
});

test("a file that is written in pieces has the bytes and the hash of one that is written whole", async () => {
  const workspace = new Workspace({
    "o.json": optionsJson(manyOptions("größe.😀", 1500)),
    "small.json": optionsJson({ a: {} }),
  });
  await workspace.build({ output: "whole" }, "small.json");
  await workspace.build({}, "o.json");
  await workspace.build({ output: "whole" }, "o.json");
  expect(workspace.json("site/anchors.json").anchors).toHaveLength(1501);
  expect(workspace.snapshot()).toEqual(workspace.snapshot("whole"));
});

test("the user's own _redirects is kept, with a warning", async () => {
  const workspace = new Workspace({
    "manual.md": "# B {#b}",
    "redirects.json": { b: ["index.html#b", "old.html"] },
    "site/_redirects": "mine",
  });
  expect((await workspace.build()).faults).toEqual(["site/_redirects kept-own-file"]);
  expect(workspace.read("site/_redirects")).toBe("mine");
});

test("a manifest of version 1 is read, but cannot reach outside the site", async () => {
  const workspace = new Workspace({ ...TWO, "site/stale.txt": "x", "outside.txt": "x" });
  const hash = "EfatjsUqKYSrqv18";
  symlinkSync(workspace.folder, workspace.path("site/up"));
  workspace.write({
    "site/.docbuild-manifest.json": {
      version: 1,
      files: { "stale.txt": hash, "../outside.txt": hash, "up/outside.txt": hash },
    },
  });
  await workspace.build();
  expect([workspace.has("site/stale.txt"), workspace.has("outside.txt")]).toEqual([false, true]);
});

test.each(["shot 12:30.txt", "a\\b.txt"])("a copy called %s is replaced and removed like any other", async (name) => {
  const workspace = new Workspace(TWO);
  const build = () => workspace.build({ static: workspace.path("static") });
  for (const text of ["old", "new"]) {
    workspace.write({ [`static/${name}`]: text });
    await build();
    expect(workspace.read(`site/${name}`)).toBe(text);
  }
  workspace.remove(`static/${name}`);
  await build();
  expect(workspace.has(`site/${name}`)).toBe(false);
});

test.each([`${"長".repeat(30)}.pdf`, "+.pdf"])("the download %s keeps its extension", async (name) => {
  const workspace = new Workspace({ "README.md": `# A\n\n[Get it](${name})`, [name]: "x" });
  await workspace.build();
  expect(Object.keys(workspace.snapshot("site/media"))).toEqual([expect.stringMatching(/\.pdf$/)]);
});

test("an image keeps the anchor that picks its view", async () => {
  const workspace = new Workspace({ "README.md": "# A\n\n![Home](icons.svg#home)", "icons.svg": "<svg/>" });
  await workspace.build();
  expect(workspace.html()).toMatch(/<img src="media\/\w+\.svg#home"/);
});

test("a folder in the place of a stale file stays, and stops no build", async () => {
  const workspace = new Workspace({ ...TWO, "static/x": "old" });
  await workspace.build({ static: workspace.path("static") });
  workspace.remove("site/x");
  workspace.write({ "site/x/mine": "mine" });
  expect((await workspace.build()).faults).toEqual([]);
  expect(workspace.read("site/x/mine")).toBe("mine");
});

test("unchanged files are not touched", async () => {
  const workspace = new Workspace(TWO);
  await workspace.build();
  const inodes = () => ["a.html", "b.html"].map((name) => statSync(workspace.path(`site/${name}`)).ino);
  const [a, b] = inodes();
  workspace.write({ "b.md": "# B {#b}\n\nNew." });
  await workspace.build();
  expect([inodes()[0] === a, inodes()[1] === b]).toEqual([true, false]);
});

test("a fault that turns up late leaves the previous site, or no folder at all", async () => {
  const workspace = new Workspace({ "o.json": optionsJson({ a: { description: "Fine." } }) });
  await workspace.build({}, "o.json");
  const before = workspace.snapshot();
  workspace.write({ "o.json": optionsJson({ ...manyOptions("g.o", 300), a: { description: "[](#gone)" } }) });
  for (const output of ["site", "new/deep"])
    expect((await workspace.build({ output, strict: true }, "o.json")).ok).toBe(false);
  expect(workspace.snapshot()).toEqual(before);
  expect(workspace.has("new")).toBe(false);
});

test("no source is overwritten, even when lenient", async () => {
  const workspace = new Workspace({ ...TWO, "static/x.txt": "x", "out/anchors.json": "{}" });
  symlinkSync(workspace.folder, workspace.path("same"));
  mkdirSync(workspace.path("linked"));
  symlinkSync(workspace.path("static"), workspace.path("linked/assets"));
  for (const options of [
    { output: "same" },
    { output: "static", static: workspace.path("static") },
    { output: "linked" },
    { output: "out", manpageUrls: workspace.path("out/anchors.json") },
  ]) {
    expect((await workspace.build({ lenient: true, ...options })).faults).toEqual(["unsafe-output"]);
  }
  expect(workspace.read("out/anchors.json")).toBe("{}");
});

test("a copy of a read-only input is writable", async () => {
  const workspace = new Workspace({ ...TWO, "static/x.txt": "x" });
  chmodSync(workspace.path("static/x.txt"), 0o444);
  await workspace.build({ static: workspace.path("static") });
  expect(statSync(workspace.path("site/x.txt")).mode & 0o200).toBe(0o200);
});

test("what cannot be written is a clear error, and the site stays as it was", async () => {
  const workspace = new Workspace({ ...TWO, file: "" });
  expect((await workspace.call(". -o file/site")).stderr).toMatch(
    /write-failed.*file\/site: a part of the path is a file/,
  );
  await workspace.build();
  const before = workspace.snapshot();
  workspace.write({ "a.md": `# A {#a}\n\n${"words ".repeat(20_000)}` });
  expect(workspace.shell("trap '' XFSZ; ulimit -f 40; docbuild . -o site")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/write-failed.*site\/a.html/),
  });
  expect(workspace.snapshot()).toEqual(before);
  workspace.remove("site/b.html");
  mkdirSync(workspace.path("site/b.html"));
  expect((await workspace.call(". -o site")).stderr).toContain("b.html: it is a folder");
  expect(workspace.read("site/a.html")).toBe(before["a.html"]);
});

test.each(["SIGINT", "SIGTERM", "SIGKILL"])(
  "after %s halfway the old site stands, and the next build recovers",
  async (signal) => {
    const workspace = new Workspace(longBook("Old."));
    await workspace.build();
    const before = workspace.snapshot();
    workspace.write(longBook("New."));
    const { child, ended, release } = await startHeldBuild(workspace, ". -o site");
    expect(stagesIn(workspace)).toHaveLength(1);
    child.kill(signal);
    release();
    expect(await ended).toBe(signal);
    const published = Object.entries(workspace.snapshot()).filter(([name]) => !name.includes("stage"));
    expect(Object.fromEntries(published)).toEqual(before);
    expect(stagesIn(workspace)).toHaveLength(signal === "SIGKILL" ? 1 : 0);
    expect(workspace.run(". -o site").status).toBe(0);
    expect(workspace.read("site/c7.html")).toContain("New.");
    expect(stagesIn(workspace)).toEqual([]);
  },
);

test("a second build into a busy folder stops, and the first ends well", async () => {
  const workspace = new Workspace(book({ "a.md": "# A {#a}\n\n@WHO@" }));
  const first = await startHeldBuild(workspace, ". -o site --define WHO=First.");
  expect(workspace.run(". -o site --define WHO=Second.")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("error[output-busy]"),
  });
  first.release();
  expect(await first.ended).toBe(0);
  expect(workspace.read("site/a.html")).toContain("First.");
  expect(stagesIn(workspace)).toEqual([]);
});

test("Ctrl+C among the last files is not lost, and ends --watch", async () => {
  const workspace = new Workspace(book({ "a.md": "# A {#a}" }));
  const { child, ended, release } = await startHeldBuild(workspace, ". -o site --watch");
  child.kill("SIGINT");
  release();
  expect(await ended).toBe("SIGINT");
  expect(workspace.has("site")).toBe(false);
});
