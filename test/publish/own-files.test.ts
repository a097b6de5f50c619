import { existsSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stagingFor } from "../../src/core/publish/destinations.js";
import { settingsFromFlags } from "../../src/core/settings/settings.js";
import { catalogueOf } from "../../src/feature.js";
import { aliased, removed } from "../../src/features/releases/edits.js";
import { updateReleases } from "../../src/features/releases/update.js";
import { FEATURES } from "../../src/features.js";
import { withSettings } from "../../src/pipeline.js";
import { book, SEEDED, Workspace } from "../support/workspace.js";

const ONE = book({ "a.md": "# A {#a}" });
const TWO = book({ "a.md": "# A {#a}\n\nNew.", "b.md": "# B {#b}" });
const leadsTo = (workspace, page) => /data-to="([^"]*)"/.exec(workspace.read(`site/${page}`))?.[1];

function dropManifests(workspace) {
  for (const name of Object.keys(workspace.snapshot()))
    if (name.endsWith(".docbuild-manifest.json")) workspace.remove(`site/${name}`);
}

test("a file in a page's place stops the build, until --against names its folder", async () => {
  const old = { "a.html": "<h1 id=a>Old</h1>", "gone.html": "<p>Old</p>", "404.html": "old", "style.css": "old" };
  const workspace = new Workspace(ONE);
  for (const [name, text] of Object.entries(old)) workspace.write({ [`site/${name}`]: text, [`other/${name}`]: text });
  expect((await workspace.call(". -o site --lenient")).stderr).toMatch(/did not write site\/a.html.*--against site/s);
  expect((await workspace.build({ against: workspace.path("other") })).faults).toEqual(["unsafe-output"]);
  expect(workspace.snapshot()).toEqual(old);
  expect((await workspace.build({ against: workspace.path("site") })).faults).toEqual([]);
  expect(workspace.snapshot()).toMatchObject({
    "a.html": expect.stringContaining("<title>A"),
    "gone.html": expect.stringContaining("has moved"),
    "404.html": "old",
    "style.css": "old",
  });
});

test("a link in a page's place is the user's, even one that leads nowhere", async () => {
  const workspace = new Workspace({ ...ONE, "site/x": "" });
  symlinkSync("absent", workspace.path("site/a.html"));
  expect((await workspace.build()).faults).toEqual(["unsafe-output"]);
  expect(readlinkSync(workspace.path("site/a.html"))).toBe("absent");
});

test("a file that happens to equal docbuild's stays the user's", async () => {
  const workspace = new Workspace({ ...ONE, "static/CNAME": "x", "site/CNAME": "x" });
  await workspace.build({ static: workspace.path("static") });
  await workspace.build();
  expect(workspace.read("site/CNAME")).toBe("x");
});

test("a page that a tool rewrote is replaced, but not what the user made out of one", async () => {
  const workspace = new Workspace(ONE);
  await workspace.build();
  const edited = (name) => `${workspace.read(`site/${name}`).replace(/="(\w+)"\/?/g, "=$1")}<!-- edited -->`;
  workspace.write({ "site/a.html": edited("a.html"), "site/404.html": edited("404.html") });
  for (const _ of [1, 2]) expect((await workspace.build()).faults).toEqual([]);
  expect(["a.html", "404.html"].map((name) => workspace.read(`site/${name}`).includes("edited"))).toEqual([
    false,
    true,
  ]);
  workspace.write({ ...TWO, "site/b.html": edited("a.html") });
  expect((await workspace.build()).faults).toEqual(["unsafe-output"]);
});

test.each([{}, { release: "1.0", alias: "stable" }])(
  "a site built with %j is known without manifests",
  async (flags) => {
    const workspace = new Workspace(ONE);
    for (const output of ["site", "fresh"]) await workspace.build({ ...flags, output });
    dropManifests(workspace);
    workspace.write(TWO);
    for (const output of ["site", "fresh"])
      expect((await workspace.build({ ...flags, output, title: "New" })).faults).toEqual([]);
    expect(workspace.snapshot()).toEqual(workspace.snapshot("fresh"));
  },
);

test("the plain 404.html of a site of releases from 0.2 is known without a manifest", async () => {
  const page = `<meta name="robots" content="noindex"/>
<title>Page not found</title>
</head>
<body><main><h1>Page not found</h1><p>There is no page at this address.`;
  const workspace = new Workspace({ ...ONE, "site/404.html": page });
  await workspace.build({ release: "1.0" });
  expect(workspace.read("site/404.html")).toContain('data-folder="1.0/"');
});

test("docbuild-nrd replaces its pages, and nothing else", async () => {
  const workspace = new Workspace({ ...ONE, "out/index.html": "old", "two/anchors.json": "mine" });
  expect((await workspace.call("manual html manual.md out/index.html", "docbuild-nrd")).status).toBe(0);
  expect(workspace.read("out/index.html")).toContain("<title>Book");
  expect((await workspace.call("manual html manual.md two/index.html", "docbuild-nrd")).status).toBe(1);
  expect(workspace.snapshot("two")).toEqual({ "anchors.json": "mine" });
});

test("a first release succeeds another tool's site only with --against, and then the root forwards", async () => {
  const workspace = new Workspace({ ...ONE, "site/index.html": "<h1 id=book>", "site/x/old.html": "<h1 id=lost>" });
  const flags = { release: "1.0", against: workspace.path("site") };
  expect((await workspace.build({ release: "1.0" })).faults).toEqual(["unsafe-output"]);
  expect((await workspace.build(flags)).faults).toEqual(["site lost-address"]);
  workspace.write({ "a.md": "# A {#a}\n\n## Found {#lost}" });
  expect((await workspace.build(flags)).faults).toEqual([]);
  expect([leadsTo(workspace, "index.html"), leadsTo(workspace, "x/old.html")]).toEqual([
    "1.0/index.html",
    "../1.0/x/old.html",
  ]);
  const before = workspace.snapshot();
  expect((await workspace.build(flags)).faults).toEqual([]);
  expect(workspace.snapshot()).toEqual(before);
});

test("another tool's site is a release under a version's name, and outlives its removal", async () => {
  const workspace = new Workspace({ ...ONE, "site/0.9/index.html": "<h1 id=book>", "site/2024/index.html": "blog" });
  await workspace.build({ release: "1.0" });
  expect((await workspace.call("releases site")).stdout).toBe("0.9\n1.0  (current)\n");
  expect((await workspace.call("releases site remove 0.9")).status).toBe(0);
  expect(workspace.read("site/0.9/index.html")).toBe("<h1 id=book>");
});

const oneOf = (...values) => fc.constantFrom(...values);
const release = oneOf("1.0", "1.1", "main");
const path = fc
  .tuple(
    oneOf("", "1.0/", "1.1/", "main/", "stable/", "stable/"),
    oneOf(
      ...["index.html", "a.html", "b.html", "404.html", "mine.html", "coverage/index.html", "assets/mine.js"],
      ...["CNAME", "schema.json", "llms.txt", "a.md", "_redirects", ".nojekyll", "sitemap.xml", "reference.json"],
    ),
  )
  .map((parts) => `site/${parts.join("")}`);
const build = fc.record({
  source: oneOf("one", "two"),
  flags: fc.oneof(
    { weight: 1, arbitrary: fc.constant({}) },
    { weight: 6, arbitrary: fc.record({ release, alias: oneOf([], ["stable"]), llms: fc.boolean() }) },
  ),
});
const step = fc.oneof(
  { weight: 4, arbitrary: build },
  { weight: 3, arbitrary: fc.record({ scatter: fc.array(path, { minLength: 1, maxLength: 4 }) }) },
  { weight: 2, arbitrary: fc.record({ edit: fc.constant(aliased), names: fc.tuple(fc.constant("stable"), release) }) },
  { weight: 2, arbitrary: fc.record({ edit: fc.constant(removed), names: fc.tuple(oneOf("1.0", "1.1", "stable")) }) },
  { weight: 1, arbitrary: fc.constant({ losesManifests: true }) },
);

test("a user's files outlive any sequence of builds and releases commands", async () => {
  const under = (folder, files) => Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]);
  const workspace = new Workspace({
    ...Object.fromEntries([...under("one", ONE), ...under("two", TWO)]),
    "static/schema.json": "{}",
    "static/CNAME": "example.org",
  });
  const site = workspace.path("site");
  const successes = { builds: 0, edits: 0 };
  const property = fc.asyncProperty(fc.array(step, { minLength: 8, maxLength: 12 }), async (steps) => {
    rmSync(site, { recursive: true, force: true });
    const mine = {};
    for (const { source, flags, scatter = [], edit, names, losesManifests } of steps) {
      for (const name of scatter) mine[name] = `<p>My own ${name}</p>`;
      workspace.write(Object.fromEntries(scatter.map((name) => [name, mine[name]])));
      if (losesManifests && existsSync(site)) dropManifests(workspace);
      const weight = Object.keys(mine).length > 0 ? 1 : 0;
      const files = source === "two" ? { static: workspace.path("static") } : {};
      if (source && (await workspace.build({ ...flags, ...files, lenient: true }, source)).ok)
        successes.builds += weight;
      if (edit) {
        const { diagnostics } = await withSettings(
          FEATURES,
          settingsFromFlags(site, {}, catalogueOf(FEATURES)),
          (project) =>
            updateReleases(site, project, stagingFor(project), (list) => ({ list: edit(site, list, ...names) })),
        );
        if (!diagnostics.hasErrors) successes.edits += weight;
      }
      for (const [name, text] of Object.entries(mine)) expect(workspace.read(name)).toBe(text);
    }
  });
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
  // Commands that always refused would keep the files too.
  expect(successes.builds).toBeGreaterThan(30);
  expect(successes.edits).toBeGreaterThan(5);
});

test("check refuses an output folder where a build would, and writes nothing", async () => {
  const workspace = new Workspace({ "m/README.md": "# Pond", "site/index.html": "<p>Mine.</p>" });
  const output = workspace.path("site");
  expect((await workspace.check({ output }, "m")).faults).toEqual(["unsafe-output"]);
  expect((await workspace.check({ output, against: output }, "m")).faults).toEqual([]);
  expect(workspace.snapshot()).toEqual({ "index.html": "<p>Mine.</p>" });
});
