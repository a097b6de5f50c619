import { chmodSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { brotliCompressSync, gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { load } from "../../src/index.js";
import { book, DOCBUILD, fence, include, optionsJson, Workspace } from "../support/workspace.js";

describe("a plain folder", () => {
  test.each([0o000, 0o444])("reports a folder of mode %o", (mode) => {
    const workspace = new Workspace({ "README.md": "# A", "shut/b.md": "# B" });
    chmodSync(workspace.path("shut"), mode);
    // Root reads everything, unless it gives up that right.
    const asUser = process.getuid() === 0 ? "setpriv --bounding-set=-dac_override,-dac_read_search" : "";
    const { status, stderr } = workspace.shell(`${asUser} ${DOCBUILD} check`);
    chmodSync(workspace.path("shut"), 0o755);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^shut: error\[unreadable-file\].*permission denied/)]);
  });

  test.runIf(process.platform === "linux")("reports files and folders whose names are not UTF-8", async () => {
    const workspace = new Workspace({ "README.md": "# A" });
    const latin1 = (name) => Buffer.from(workspace.path(name), "latin1");
    writeFileSync(latin1("café.md"), "# B");
    writeFileSync(latin1("café.pdf"), "");
    mkdirSync(latin1("thé"));
    expect((await workspace.check()).faults).toEqual(["caf\ufffd.md invalid-encoding", "th\ufffd invalid-encoding"]);
    workspace.shell("rm -r caf* th*");
  });

  test("names the sources in its output folder, and finds them again when the site goes elsewhere", async () => {
    const workspace = new Workspace({ "README.md": "# A", "docs/b.md": "# B\n\nKept.", "s/c.md": "# Static" });
    const settings = { static: workspace.path("s") };
    expect((await workspace.build({ ...settings, output: "docs" })).faults).toEqual(["docs/b.md skipped-source"]);
    expect((await workspace.build({ ...settings, output: "docs" })).faults).toEqual(["docs/b.md skipped-source"]);
    expect((await workspace.build(settings)).faults).toEqual([]);
    expect(workspace.html()).toContain("Kept.");
    expect(workspace.html()).not.toContain("Static");
  });

  test("keeps its other pages when index.md includes options", async () => {
    const workspace = new Workspace({
      "index.md": `# A\n\n${include("options", "source: o.json")}`,
      "b.md": "# B\n\nKept.",
      "o.json": optionsJson({ a: {} }),
    });
    expect(await workspace.build()).toMatchObject({ faults: [], options: 1 });
    expect(workspace.read("site/b.html")).toContain("Kept.");
  });

  test("makes siblings of a pattern's matches, though each of them has the pattern too", async () => {
    const page = (title) => `# ${title}\n\n${fence("{toctree}", ":glob:", "*")}`;
    const workspace = new Workspace({
      "index.md": page("Top"),
      "a.md": page("A"),
      "b.md": page("B"),
      "c.md": page("C"),
    });
    const { manual, diagnostics } = await load(workspace.folder);
    expect([diagnostics, manual.outline.children.map(({ title }) => title)]).toEqual([[], ["A", "B", "C"]]);
  });

  test("says what a path is, when it is there and no file", async () => {
    const workspace = new Workspace({ "README.md": "# A\n\n![](d.png) ![](l.png)", "d.png/x": "" });
    symlinkSync("gone.png", workspace.path("l.png"));
    symlinkSync("gone.md", workspace.path("l.md"));
    expect((await workspace.check()).diagnostics.map(({ code, hint }) => `${code}: ${hint}`)).toEqual([
      "missing-image: it is a folder; name a file here",
      "missing-image: it is a link to gone.png, which is not there; mend the link",
      "skipped-source: mend or remove it",
    ]);
  });
});

describe("an options file", () => {
  const checked = async (content, options = {}) => new Workspace({ "o.json": content }).check(options, "o.json");

  test("that is packed is a source, and an error if it is cut short", async () => {
    const json = optionsJson({ a: { description: "Some words. ".repeat(9) } });
    const workspace = new Workspace({
      "a.json.br": brotliCompressSync(json),
      "b.json.gz": gzipSync(json).subarray(0, 30),
    });
    expect(await workspace.check({}, "a.json.br")).toMatchObject({ faults: [], options: 1 });
    expect((await workspace.check({}, "b.json.gz")).faults).toEqual(["b.json.gz invalid-json"]);
  });

  test("names an option or a field that it has twice", async () => {
    expect((await checked('{"a": {"type": "x"},\n"a": {"type": "y"}}')).faults).toEqual(["o.json:1:2 duplicate-key"]);
    expect((await checked('{"a": {"type": "x",\n"type": "y"}}')).faults).toEqual(["o.json:1:8 duplicate-key"]);
  });

  test("refuses values and names that nest too deeply, and leniently shows the rest", async () => {
    const deep = `${'{"_type":"literalExpression","text":'.repeat(6000)}1${"}".repeat(6000)}`;
    const json = `{"a": {"type": "x", "example": ${deep}},\n"${"b.".repeat(200)}b": {"type": "x"}}`;
    const faults = ["o.json:1:2 nesting-too-deep", "o.json:2:1 nesting-too-deep"];
    expect(await checked(json)).toMatchObject({ ok: false, faults });
    expect(await checked(json, { lenient: true })).toMatchObject({ ok: true, options: 1 });
  });
});

test("docbuild.json names a key that it has twice", async () => {
  const workspace = new Workspace({ "README.md": "# A", "docbuild.json": '{"title": "a", "title": "b"}' });
  expect((await workspace.check()).faults).toEqual(["docbuild.json:1:2 duplicate-key"]);
});

describe("a Nix file", () => {
  const library = (source) =>
    new Workspace({ ...book({}, include("functions", "source: l.nix", "prefix: l")), "l.nix": source });

  test("keeps a comment that a line comment or a let sets apart from its name", async () => {
    const workspace = library("{\n/* One.\nExample: f 1 */\n# Later.\nf = 1;\ng = let k = 1; in /** Two. */ x: k;\n}");
    expect((await workspace.build()).faults).toEqual([]);
    const ids = workspace.json("site/anchors.json").anchors.map(({ id }) => id.replace("function-library-", ""));
    expect(ids).toEqual(expect.arrayContaining(["l.f", "l.g", "example-l.f", "l.f--example"]));
  });

  test("whose sets multiply is refused", async () => {
    const sets = Array.from({ length: 30 }, (_, index) => `s${index + 1} = { a = s${index}; b = s${index}; };`);
    const { faults } = await library(`rec { s0 = { /** A. */ f = 1; }; ${sets.join("\n")} }`).check();
    expect(faults).toEqual(["l.nix:1:1 limit-exceeded"]);
  });
});
