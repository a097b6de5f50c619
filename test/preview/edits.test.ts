import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { LiveSite } from "../../src/features/preview/live-site.js";
import { FEATURES } from "../../src/features.js";
import { include, manyOptions, optionsJson, SEEDED, Workspace } from "../support/workspace.js";

const nix = (code) => `\`\`\`nix\n${code}\n\`\`\``;
const long = (name) => `## ${name} {#${name}}\n\n${"word ".repeat(11_000)}`;

/** What chapters and descriptions are made of. Some are faults, always or for as long as their target is gone. */
const PARTS = [
  "## Usage",
  "::: {.example}\n# E\n:::",
  "[](#a) [](#b) [](#usage) [](#opt-s.p.on) [](#spot)",
  "[near](a.html#spots) [gone](gone.md)",
  "{option}`s.o.on` {option}`s.p.om` `s.p.on` `s.far.on`",
  "x[^n]\n\n[^n]: y",
  "![p](p.svg)",
  "@V@ {manpage}`m(1)`",
  "::: {.note}\nNever closed.",
  nix("{ s.o.on = 1; s.p.on = true; s.far.on = l.f; s.on.o = true; }"),
  nix("{ options.s.p.on = mkOption { }; }"),
];
const textOf = (parts) => fc.subarray(parts, { maxLength: 5 }).map((some) => some.join("\n\n"));
const title = fc.constantFrom("One", "Two *b*", "Release notes");
const body = textOf([include("code", "source: code.nix"), ...PARTS]);

const chapter = (id, name, text) => ({ [`${id}.md`]: `# ${name} {#${id}}\n\n${text}` });
const root = (names, prefix = "opt-") =>
  [
    "# B {#book}",
    include("chapters", ...names, "a.md"),
    include("options", "source: o.json", `id-prefix: ${prefix}`),
    include("options", "source: many.json"),
    include("functions", "source: lib.nix", "prefix: l"),
  ].join("\n\n");
const options = (name, description) => ({
  "o.json": optionsJson({ [`s.${name}.on`]: { type: "boolean", description } }),
});
const many = (count) => ({ "many.json": optionsJson({ ...manyOptions("m.a.x", count), ...manyOptions("m.b.x", 9) }) });
const inventory = (page) => ({
  "far.json": { version: 1, pages: [], anchors: [{ page, id: "opt-s.far.on", kind: "option", label: "s.far.on" }] },
});
const plugin = (url) => ({
  "plugin.mjs": `export default () => (tree) => { tree.children.push({ type: "paragraph", children: [{ type: "link", url: "${url}", children: [] }] }); };`,
});

const id = fc.constantFrom("a", "b", "c");
const ofText = fc.tuple(id, body).map(([name, text]) => chapter(name, "One", text));
const edit = fc.oneof(
  { weight: 5, arbitrary: ofText },
  { weight: 2, arbitrary: fc.tuple(id, title, body).map((parts) => chapter(...parts)) },
  body.map((text) => chapter("c", "One", [long("spot"), long("more"), text].join("\n\n"))),
  fc
    .tuple(fc.shuffledSubarray(["b.md", "c.md"], { minLength: 1 }), fc.constantFrom("opt-", "other-"))
    .map((parts) => ({ "manual.md": root(...parts) })),
  {
    weight: 2,
    arbitrary: fc.tuple(fc.constantFrom("o", "p"), textOf(["[]{#inner}", ...PARTS])).map((parts) => options(...parts)),
  },
  fc.constantFrom(2, 145).map(many),
  fc.constantFrom("o", "p").map((name) => ({ "code.nix": `{ s.${name}.on = true; }` })),
  fc.constantFrom("x.html", "y.html").map(inventory),
  fc.constantFrom("#a", "#book").map(plugin),
  title.map((text) => ({ "p.svg": text })),
  fc
    .tuple(title, fc.constantFrom("f", "g"))
    .map(([text, name]) => ({ "lib.nix": `{ /** ${text} [](#a) */ ${name} = 1; }` })),
  title.map((text) => ({ "manpage-urls.json": { "m(1)": `https://example.org/${text.length}` } })),
  fc
    .record({
      define: fc.record({ V: title }),
      layout: fc.constantFrom("split", "both"),
      remarkPlugin: fc.subarray(["./plugin.mjs"]),
    })
    .map((settings) => ({ "docbuild.json": settings })),
);

async function allOf(site) {
  await site.refresh();
  const { errors, warnings, addresses, hints, isStale } = site.state;
  const files = {};
  for (const [path, file] of site.files) files[path] = String(await file.render());
  return { files, errors, warnings, addresses, hints, isStale };
}

test("after any edits, a preview has the files, faults and hints of a fresh build", async () => {
  const workspace = new Workspace({
    "manual.md": root(["b.md", "c.md"]),
    ...chapter("a", "One", PARTS.join("\n\n")),
    ...chapter("b", "One", ""),
    ...chapter("c", "One", ""),
    ...options("o", PARTS.join("\n\n")),
    ...many(145),
    ...inventory("x.html"),
    ...plugin("#a"),
    "code.nix": "{ }",
    "lib.nix": "{ /** F */ f = 1; }",
    "p.svg": "",
  });
  const flags = { lenient: true, external: { [workspace.path("far.json")]: "https://example.org/" } };
  const site = new LiveSite(FEATURES, workspace.folder, flags, () => {});
  onTestFinished(() => site.close());
  await site.refresh();
  for (const files of fc.sample(edit, { ...SEEDED, numRuns: 70 })) {
    workspace.write(files);
    const fresh = new LiveSite(FEATURES, workspace.folder, flags, () => {});
    const expected = await allOf(fresh).finally(() => fresh.close());
    expect(await allOf(site)).toEqual(expected);
    await workspace.build({ ...flags, baseUrl: "http://localhost/" });
    const { ".docbuild-manifest.json": _, ...built } = workspace.snapshot();
    expect(expected.files).toEqual(built);
  }
});

test("a file that has long been left alone is read again once it is edited", async () => {
  const workspace = new Workspace({ "manual.md": "# Book {#book}\n\nBefore." });
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 60_000);
  const site = new LiveSite(FEATURES, workspace.folder, {}, () => {});
  onTestFinished(() => {
    clock.mockRestore();
    return site.close();
  });
  await site.refresh();
  workspace.write({ "manual.md": "# Book {#book}\n\nBehind." });
  expect((await allOf(site)).files["index.html"]).toContain("Behind.");
});
