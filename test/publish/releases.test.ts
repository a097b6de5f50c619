import { cpSync, readdirSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { currentOf } from "../../src/features/releases/list.js";
import { compareReleases, refuseReleaseName } from "../../src/features/releases/names.js";
import { book, startHeldBuild, until, Workspace } from "../support/workspace.js";

const ONE = book({ "a.md": "# A {#a}" });
const TWO = book({ "a.md": "# A {#a}", "b.md": "# B {#b}" });
const leadsTo = (workspace, page) => /data-to="([^"]*)"/.exec(workspace.read(`site/${page}`))?.[1];
const namesIn = (workspace) => workspace.json("site/releases.json").releases.map(({ name }) => name);
const published = (workspace) =>
  Object.fromEntries(Object.entries(workspace.snapshot()).filter(([name]) => !name.includes("stage")));

async function siteWith(files, ...releases) {
  const workspace = new Workspace(files);
  for (const [release, ...alias] of releases.map((names) => names.split(" ")))
    expect((await workspace.build({ release, alias })).faults).toEqual([]);
  return workspace;
}

test("releases are in version order", () => {
  const order =
    "0.9 1.0 1.0.1 v1.2 1.9 1.10 2.0-beta.2 2.0-rc1 2.0-rc10 2.0 2.0+fix 25.05 25.11pre 25.11 release-26.05 nixos-26.11 main pr-123 unstable";
  expect(order.split(" ").reverse().sort(compareReleases).join(" ")).toBe(order);
});

test("a name is one safe folder", async () => {
  const bad = ["", "..", "../up", "a/b", "a\\b", ".git", "1.", "a b", "Assets", "media", "a.html", "NUL", "_redirects"];
  expect(bad.filter((name) => !refuseReleaseName(name))).toEqual([]);
  const workspace = new Workspace(ONE);
  for (const call of [". -o site --release a/b", "releases site alias .. 1"])
    expect((await workspace.call(call)).status).toBe(2);
  expect((await workspace.call(". -o site --release x --alias X")).stderr).toContain("cannot tell it from");
});

test("a new release touches no other, and the root follows stable, or else the newest", async () => {
  const workspace = await siteWith(ONE, "1.9");
  const before = workspace.snapshot("site/1.9");
  await workspace.build({ release: "1.10" });
  expect(leadsTo(workspace, "a.html")).toBe("1.10/a.html");
  workspace.write(TWO);
  await workspace.build({ release: "1.11", alias: "stable" });
  await workspace.build({ release: "main", alias: "dev" });
  expect(["b.html", "stable/b.html", "dev/index.html"].map((page) => leadsTo(workspace, page))).toEqual([
    "1.11/b.html",
    "../1.11/b.html",
    "../main/index.html",
  ]);
  expect(workspace.snapshot("site/1.9")).toEqual(before);
  expect(workspace.json("site/releases.json")).toEqual({
    version: 1,
    releases: [
      { name: "1.9", aliases: [] },
      { name: "1.10", aliases: [] },
      { name: "1.11", aliases: ["stable"] },
      { name: "main", aliases: ["dev"] },
    ],
    removed: [],
  });
});

test("a release is held to the one before it in version order, in a check and under --confine too", async () => {
  const workspace = await siteWith(ONE, "1.0");
  workspace.write(TWO);
  await workspace.build({ release: "2.0" });
  workspace.write({ ...ONE, "source/manual.md": "# Book {#book}" });
  const before = workspace.snapshot();
  expect((await workspace.build({ release: "2.1" })).faults).toEqual(["site/2.0 lost-address"]);
  expect((await workspace.call("check . -o site --release 2.1")).stderr).toContain("error[lost-address]");
  const confined = await workspace.build({ release: "1.1", confine: workspace.path("source") }, "source");
  expect(confined.faults).toEqual(["site/1.0 lost-address"]);
  expect(workspace.snapshot()).toEqual(before);
  for (const options of [
    { release: "1.0.1" },
    { release: "1.0" },
    { release: "3", against: workspace.path("site/1.0") },
  ])
    expect((await workspace.build(options)).faults).toEqual([]);
});

test("a plain site keeps its addresses when it gets its first release, and then takes no plain build", async () => {
  const workspace = new Workspace({ ...TWO, "static/CNAME": "x", "static/own.html": "mine" });
  await workspace.build({ static: workspace.path("static") });
  workspace.write(ONE);
  expect((await workspace.build({ release: "1.0" })).faults).toEqual(["site lost-address"]);
  workspace.write({ "a.md": "# A {#a}\n\n## B {#b}" });
  for (const release of ["1.0", "1.0", "1.1"]) expect((await workspace.build({ release })).faults).toEqual([]);
  expect([leadsTo(workspace, "a.html"), leadsTo(workspace, "b.html")]).toEqual(["1.1/a.html", "1.1/b.html"]);
  const before = workspace.snapshot();
  expect(before).toMatchObject({ CNAME: "x", "own.html": "mine", ".nojekyll": "" });
  expect(before["assets/docbuild.js"]).toBeUndefined();
  expect((await workspace.build({ lenient: true })).faults).toEqual(["unsafe-output"]);
  expect(workspace.snapshot()).toEqual(before);
});

test("a name that is in other use, in any letter case, changes nothing", async () => {
  const workspace = await siteWith({ ...ONE, "site/mine/x.txt": "x", "elsewhere/x.txt": "x" }, "v1 stable");
  symlinkSync(workspace.path("elsewhere"), workspace.path("site/linked"));
  const before = workspace.snapshot();
  const clashes = [["stable"], ["Stable"], ["V1"], ["mine"], ["linked"], ["2", "v1"], ["2", "MINE"], ["2", "2"]];
  for (const [release, ...alias] of clashes)
    expect((await workspace.build({ release, alias })).faults).toEqual(["unsafe-output"]);
  expect((await workspace.build({ alias: "x" })).faults).toEqual(["invalid-config"]);
  expect(workspace.snapshot()).toEqual(before);
});

test.each([
  ["{", "damaged"],
  [{ version: 1, releases: [{ name: "../up", aliases: [] }], removed: [] }, "damaged"],
  [{ version: 2 }, "a later docbuild"],
])("the list %j is refused", async (list, words) => {
  const { diagnostics } = await new Workspace({ ...ONE, "site/releases.json": list }).build({ release: "1" });
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
});

test("a site that is copied in is an earlier release", async () => {
  const workspace = new Workspace(TWO);
  await workspace.build({ output: "old", index: "start.html" });
  cpSync(workspace.path("old"), workspace.path("site/0.9"), { recursive: true });
  expect((await workspace.build({ release: "1.0" })).faults).toEqual([]);
  expect((await workspace.call("releases site alias stable 0.9")).stdout).toBe("0.9  stable  (current)\n1.0\n");
  expect(leadsTo(workspace, "index.html")).toBe("0.9/start.html");
  expect(workspace.snapshot("site/0.9")).toEqual(workspace.snapshot("old"));
});

test("a removed release leads to the next, which gets its aliases", async () => {
  const workspace = await siteWith(ONE, "1.0 old", "1.1", "1.2");
  expect((await workspace.call("releases site remove 1.0")).stdout).toBe(
    "1.1  old\n1.2  (current)\n1.0  (removed, leads to 1.1)\n",
  );
  expect(readdirSync(workspace.path("site/1.0")).sort()).toEqual([".docbuild-manifest.json", "a.html", "index.html"]);
  await workspace.call("releases site remove 1.1");
  expect([leadsTo(workspace, "1.0/a.html"), leadsTo(workspace, "old/a.html")]).toEqual(Array(2).fill("../1.2/a.html"));
  expect(await workspace.call("releases site remove 1.2")).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/only/),
  });
  expect((await workspace.call("releases site remove 7")).stderr).toContain("its releases are 1.2");
  await workspace.build({ release: "1.1" });
  expect([namesIn(workspace), leadsTo(workspace, "1.0/a.html")]).toEqual([["1.1", "1.2"], "../1.1/a.html"]);
});

test("hosts and search engines are sent to the current release", async () => {
  const workspace = new Workspace(ONE);
  workspace.write({ "redirects.json": { book: ["index.html#book"], a: ["index.html#a", "z.html"] } });
  await workspace.build({ release: "1.0", baseUrl: "https://example.org/docs" });
  await workspace.build({ release: "1.1", alias: "stable" });
  const canonical = (page) => /"canonical" href="([^"]*)"/.exec(workspace.read(`site/${page}`))?.[1];
  expect(canonical("1.0/a.html")).toBe("https://example.org/docs/a.html");
  expect(canonical("a.html")).toBe("https://example.org/docs/1.1/a.html");
  expect(workspace.read("site/sitemap.xml").match(/https:[^<]*/g)).toEqual(
    ["index.html", "a.html"].map((page) => `https://example.org/docs/1.1/${page}`),
  );
  expect(workspace.read("site/404.html")).toContain('<base href="/docs/1.1/"/>');
  expect(workspace.read("site/_redirects").split("\n")).toEqual([
    "/docs/1.0/z.html /docs/1.0/a.html 301",
    "/docs/1.1/z.html /docs/1.1/a.html 301",
    "/docs/z.html /docs/1.1/a.html 302",
    "/docs/stable/* /docs/1.1/:splat 302",
    "",
  ]);
});

test("while a release is written, other writers stop, and nothing of it shows", async () => {
  const workspace = await siteWith(ONE, "1.0");
  const before = workspace.snapshot();
  const first = await startHeldBuild(workspace, ". -o site --release 1.1");
  expect((await workspace.build({ release: "1.2" })).faults).toEqual(["output-busy"]);
  expect(workspace.run("releases site alias stable 1.0").stderr).toContain("output-busy");
  expect(published(workspace)).toEqual(before);
  first.release();
  expect(await first.ended).toBe(0);
  expect(namesIn(workspace)).toEqual(["1.0", "1.1"]);
});

test("a kill or a full disk leaves the site as it was, and the next build recovers", async () => {
  const workspace = await siteWith(ONE, "1.0 stable");
  const before = workspace.snapshot();
  const { child, ended } = await startHeldBuild(workspace, ". -o site --release 1.1 --alias stable");
  child.kill("SIGKILL");
  await ended;
  expect(published(workspace)).toEqual(before);
  workspace.write({ "a.md": `# A {#a}\n\n${"words ".repeat(20_000)}` });
  for (const release of ["1.0", "1.1"]) {
    const { stderr } = workspace.shell(`trap '' XFSZ; ulimit -f 40; docbuild . -o site --release ${release}`);
    expect(stderr).toContain(`cannot write site/${release}/a.html`);
    expect(workspace.snapshot()).toEqual(before);
  }
  await workspace.build({ release: "1.1", alias: "stable" });
  expect(leadsTo(workspace, "stable/a.html")).toBe("../1.1/a.html");
});

test("a link in a release's place does not widen --confine", async () => {
  const workspace = await siteWith({ ...ONE, "source/manual.md": "# Book {#book}" }, "1.0");
  cpSync(workspace.path("site/1.0"), workspace.path("elsewhere"), { recursive: true });
  workspace.remove("site/1.0");
  symlinkSync(workspace.path("elsewhere"), workspace.path("site/1.0"));
  const { faults } = await workspace.build({ release: "1.1", confine: workspace.path("source") }, "source");
  expect(faults).toEqual(["site/1.0/anchors.json outside-confinement"]);
});

test("--watch keeps its release and the root up to date", async () => {
  const workspace = await siteWith(ONE, "1.0");
  const watching = workspace.start(". -o site --release 1.1 --watch");
  await until(() => watching.output.includes("Built"));
  workspace.write(TWO);
  expect(await until(() => workspace.has("site/b.html") && leadsTo(workspace, "b.html"))).toBe("1.1/b.html");
  expect(workspace.has("site/1.0/b.html")).toBe(false);
});

test.each([
  ["git has given CRLF", (_, text) => text.replaceAll("\n", "\r\n")],
  [
    "has JSON files with a byte order mark",
    (name, text) => (/(releases|manifest)\.json$/.test(name) ? `\ufeff${text}` : text),
  ],
])("a site that %s takes a further release", async (_, saved) => {
  const workspace = await siteWith(ONE, "1.0 stable");
  for (const [name, text] of Object.entries(workspace.snapshot()))
    workspace.write({ [`site/${name}`]: saved(name, text) });
  expect((await workspace.build({ release: "1.1", alias: "stable" })).faults).toEqual([]);
  expect(leadsTo(workspace, "a.html")).toBe("1.1/a.html");
  await workspace.call("releases site remove 1.0");
  expect(workspace.has("site/1.0/assets")).toBe(false);
});

test.each([
  ["1.0 2.0-rc1 main pr-123", "1.0"],
  ["1.0 1.0+fix release-25.05 nixos-25.11pre master", "release-25.05"],
  ["2.0-rc1 main pr-123", "main"],
  ["pr-9 pr-123", "pr-123"],
])("of %s, the current release is %s", (names, current) => {
  expect(currentOf({ releases: names.split(" ").map((name) => ({ name, aliases: [] })), removed: [] })).toBe(current);
});

test("a list in an earlier order is read in today's", async () => {
  const workspace = await siteWith(ONE, "release-25.05", "master");
  const list = workspace.json("site/releases.json");
  workspace.write({ "site/releases.json": { ...list, releases: list.releases.toReversed() } });
  expect((await workspace.call("releases site")).stdout).toBe("release-25.05  (current)\nmaster\n");
});

test("a rolling release is held to what it published, and forwards the pages that it had", async () => {
  const workspace = await siteWith(TWO, "main");
  workspace.write(ONE);
  expect((await workspace.build({ release: "main" })).faults).toEqual(["site/main lost-address"]);
  workspace.write({ "a.md": "# A {#a}\n\n## B {#b}" });
  for (const _ of [1, 2]) expect((await workspace.build({ release: "main" })).faults).toEqual([]);
  expect(workspace.read("site/main/b.html")).toContain('url=a.html#b"');
});

test("an alias has its release's files for programs, and the root has those for hosts", async () => {
  const forHosts = { CNAME: "example.org", "robots.txt": "robots", ".well-known/security.txt": "contact" };
  const workspace = new Workspace(ONE);
  for (const [name, text] of Object.entries({ ...forHosts, "data/schema.json": "one" }))
    workspace.write({ [`static/${name}`]: text });
  const flags = { static: workspace.path("static"), llms: true };
  await workspace.build(flags);
  await workspace.build({ ...flags, release: "1.0", alias: "stable" });
  const forPrograms = (folder) =>
    ["data/schema.json", "llms.txt", "a.md", "anchors.json"].map((name) => workspace.read(`site/${folder}/${name}`));
  expect(forPrograms("stable")).toEqual(forPrograms("1.0"));
  expect(workspace.read("site/llms.txt")).toContain("(1.0/a.md)");
  expect([workspace.has("site/stable/CNAME"), workspace.has("site/stable/assets")]).toEqual([false, false]);
  await workspace.build({ release: "1.1", alias: "stable" });
  expect([workspace.has("site/stable/data"), workspace.read("site/CNAME")]).toEqual([false, "example.org"]);
  await workspace.call("releases site alias stable 1.0");
  expect(forPrograms("stable")).toEqual(forPrograms("1.0"));
  expect(workspace.snapshot()).toMatchObject(forHosts);
});
