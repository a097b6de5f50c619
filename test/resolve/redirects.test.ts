import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseRedirects } from "../../src/core/addresses/redirects-file.js";
import { Diagnostics } from "../../src/core/diagnostics/collector.js";
import { FileOrigin } from "../../src/core/diagnostics/origin.js";
import { RedirectsEditor } from "../../src/features/redirect-edits/editor.js";
import { book, DOCBUILD, include, optionsJson, SEEDED, until, Workspace } from "../support/workspace.js";

const parsed = (text) => parseRedirects(new FileOrigin("redirects.json", text), new Diagnostics());
const current = (...ids) => Object.fromEntries(ids.map((id) => [id, [`index.html#${id}`]]));
const pretty = (json) => `${JSON.stringify(json, null, 2)}\n`;

function edited(text, edit) {
  const editor = new RedirectsEditor(parsed(text));
  edit(editor);
  return String(editor);
}

describe("each rule has a code, a place, and a command that mends it", () => {
  test.each([
    ["redirect-missing", "a.md:2:1", current("book", "a")],
    ["redirect-orphan", "redirects.json:8:3", current("book", "a", "instal")],
    ["redirect-outdated", "redirects.json:9:5", { ...current("book", "a"), install: ["old.html#install"] }],
    [
      "redirect-ambiguous",
      "redirects.json:11:5",
      { ...current("book"), a: ["index.html#a", "x.html"], install: ["index.html#install", "x.html"] },
    ],
    [
      "redirect-shadowed",
      "redirects.json:10:5",
      { ...current("book", "a"), install: ["index.html#install", "index.html#a"] },
    ],
    [
      "redirect-duplicate-key",
      "redirects.json:2:1",
      `{"a": ["index.html#a", "x.html"],\n${JSON.stringify(current("a", "book", "install")).slice(1)}`,
    ],
  ])("%s", async (code, place, redirects) => {
    const workspace = new Workspace({
      ...book({ "a.md": "# A {#a}\n## Install {#install}" }),
      "redirects.json": redirects,
    });
    expect((await workspace.check()).faults).toContain(`${place} ${code}`);
    const { status, stdout } = workspace.run("redirects check --format json");
    const { hint } = JSON.parse(stdout).diagnostics.find((found) => found.code === code);
    expect(status).toBe(1);
    expect(workspace.shell(/docbuild redirects.*/.exec(hint)[0]).status).toBe(0);
    expect((await workspace.check()).faults).toEqual([]);
  });
});

test("generated ids need no key, and neither does a note that nothing refers to", async () => {
  const workspace = new Workspace({
    ...book(
      { "a.md": "# A {#a}\n## Slug\n## B {#x-b}\n\n[^unused]: n" },
      include("options", "source: o.json", "id-prefix: my-", "list-id: list"),
    ),
    "o.json": optionsJson({ o: {} }),
    "redirects.json": current("book", "a"),
  });
  expect((await workspace.check({ redirectExempt: "x-" })).faults).toEqual([
    "a.md:2:1 missing-id",
    "a.md:5:1 unused-footnote",
  ]);
});

test.each(["../x.html", "/x.html", "https://example.org/", "a/%2e%2e/%2e%2e/x.html", "x.html#", ".git/config", 7])(
  "%j is no address",
  async (address) => {
    const workspace = new Workspace({ "manual.md": "# B {#b}", "redirects.json": { b: ["index.html#b", address] } });
    expect((await workspace.check()).faults).toEqual(["redirects.json:4:5 redirect-invalid"]);
  },
);

test("the reader finds the same keys as JSON.parse in any object", () => {
  const property = fc.property(
    fc.dictionary(fc.string(), fc.jsonValue(), { noNullPrototype: true }),
    fc.constantFrom(0, 2),
    (json, indent) => {
      const text = JSON.stringify(json, null, indent);
      const members = parsed(text).entries.map(({ at }) => text.slice(at.offset, at.offset + at.length));
      expect(JSON.parse(`{${members}}`)).toEqual(JSON.parse(text));
    },
  );
  fc.assert(property, SEEDED);
});

describe("edits", () => {
  test("write what upstream's helper writes", () => {
    const text = edited(pretty(current("a", "c", "d")), (editor) => {
      editor.addContent("b", "index.html");
      editor.moveContent("b", "b.html");
      editor.renameIdentifier("a", "ü");
      editor.removeAndRedirect("c", "d");
    });
    const wanted = {
      ü: ["index.html#ü", "index.html#a"],
      b: ["b.html#b", "index.html#b"],
      d: ["index.html#d", "index.html#c"],
    };
    expect(text).toBe(pretty(wanted).replaceAll("ü", "\\u00fc"));
  });

  test("leave other entries as they are written, and follow their style", () => {
    const before = '{\n\t"a": [ "index.html#a" ],\n\n\t"1":["index.html#1"]\n}';
    expect(edited(before, (editor) => editor.addContent("b", "x.html"))).toBe(
      before.replace("]\n}", '],\n\t"b": ["x.html#b"]\n}'),
    );
  });

  test("keep the file's encoding, and change nothing when they fail", async () => {
    const saved = (json) => `\ufeff${pretty(json).replaceAll("\n", "\r\n")}`;
    const workspace = new Workspace({ "redirects.json": saved(current("a")) });
    expect((await workspace.call("redirects add-content b index.html")).status).toBe(0);
    for (const edit of [
      "add-content b index.html",
      "move-content a ../x.html",
      "rename-identifier a b",
      "remove-and-redirect a a",
      "drop-address a index.html#a",
    ]) {
      expect((await workspace.call(`redirects ${edit}`)).status).toBe(1);
    }
    expect(workspace.read("redirects.json")).toBe(saved(current("a", "b")));
  });
});

describe("sync", () => {
  test("creates the file, records a move, and then changes nothing", async () => {
    const workspace = new Workspace(book({ "a.md": "# A {#a}" }));
    expect((await workspace.call("redirects sync --dry-run")).stdout).toContain('+ "a": ["index.html#a"]');
    expect(workspace.has("redirects.json")).toBe(false);
    await workspace.call("redirects sync");
    workspace.write({ "manual.md": `# B {#book}\n\n${include("chapters html:into-file=//a.html", "a.md")}` });
    await workspace.call("redirects sync");
    expect(workspace.read("redirects.json")).toBe(
      pretty({ a: ["a.html#a", "index.html#a"], book: ["index.html#book"] }),
    );
    expect((await workspace.call("redirects sync")).stderr).toContain("up to date");
  });

  test("never guesses, and touches nothing while the book cannot be read", async () => {
    const files = { ...book({ "a.md": "# A {#sec-setup}" }), "redirects.json": pretty(current("book", "sec-set-up")) };
    const workspace = new Workspace(files);
    expect(await workspace.call("redirects sync")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("rename-identifier sec-set-up sec-setup"),
    });
    workspace.remove("a.md");
    expect(await workspace.call("redirects sync")).toMatchObject({
      status: 1,
      stderr: expect.not.stringContaining("redirect-orphan"),
    });
    expect(workspace.read("redirects.json")).toBe(files["redirects.json"]);
  });

  test.runIf(process.platform === "linux")("asks on a terminal", async () => {
    const workspace = new Workspace({
      ...book({ "a.md": "# A {#sec-setup}" }),
      "redirects.json": current("book", "sec-set-up"),
    });
    const terminal = workspace.spawn("script", ["-qec", `${DOCBUILD} redirects sync`, "/dev/null"]);
    await until(() => terminal.output.includes("decide later:"));
    terminal.child.stdin.write("1\n");
    expect(await terminal.ended).toBe(0);
    expect(terminal.output).toContain("Where should its links lead?");
    expect(workspace.json("redirects.json")["sec-setup"]).toEqual(["index.html#sec-setup", "index.html#sec-set-up"]);
  });
});

describe("--against", () => {
  test("finds an id that was deleted with its key, and only warns of options", async () => {
    const workspace = new Workspace({
      ...book({ "a.md": "# A {#a}\n## B {#b}" }, include("options", "source: o.json")),
      "o.json": optionsJson({ o: {} }),
    });
    await workspace.build({ output: "old" });
    workspace.write({ "a.md": "# A {#a}", "o.json": "{}" });
    const { diagnostics } = await workspace.check({ against: workspace.path("old/anchors.json") });
    expect(diagnostics.map(({ code, message }) => `${code} ${message}`).sort()).toEqual([
      expect.stringMatching(/^lost-address index.html#b/),
      expect.stringMatching(/^lost-generated-address .*opt-o/),
    ]);
  });

  test("reads the ids of another tool's site, and gives its pages stubs that outlive the next release", async () => {
    const workspace = new Workspace({
      ...book({ "a.md": "# A {#a}" }),
      "old/gone.html": '<h1 class="title" id="a">A</h1><code>&lt;p id="x"></code>',
    });
    expect((await workspace.build({ against: workspace.path("old") })).faults).toEqual([]);
    workspace.remove("old");
    expect((await workspace.build({ against: workspace.path("site") })).faults).toEqual([]);
    expect(workspace.read("site/gone.html")).toContain('url=a.html"');
    expect(workspace.read("site/_redirects")).toBe("/gone.html /a.html 301\n");
  });

  test("opens an inventory of version 1", async () => {
    const inventory = {
      version: 1,
      pages: [{ name: "index.html" }],
      anchors: [
        { page: "index.html", id: "b", kind: "section" },
        { page: "x.html", id: "y", kind: "former" },
      ],
    };
    const workspace = new Workspace({ "manual.md": "# B {#b}", "old.json": inventory });
    expect((await workspace.check({ against: workspace.path("old.json") })).diagnostics).toMatchObject([
      { message: expect.stringContaining("x.html#y") },
    ]);
  });
});

test("--external gives an id of another manual its label and its lasting address", async () => {
  const other = new Workspace({ "o.json": optionsJson({ "s.<name>": {} }) });
  await other.build({}, "o.json");
  const workspace = new Workspace({ "manual.md": "# B {#b}\n\n[](#opt-s._name_) {option}`s.<name>`" });
  expect(
    (await workspace.build({ external: { [other.path("site/anchors.json")]: "https://example.org/m" } })).faults,
  ).toEqual([]);
  expect(
    workspace
      .html()
      .match(/href="https:\/\/example.org\/m\/index.html#opt-s._name_"><code class="option">s.&lt;name&gt;/g),
  ).toHaveLength(2);
});

test("after any renames, moves and removals, every address ever published leads to its content", async () => {
  const PAGES = ["index.html", "one.html", "two.html"];
  const step = fc.record({
    edit: fc.constantFrom("add", "move", "rename", "remove"),
    pick: fc.nat(),
    id: fc.constantFrom(..."abcdef", "constructor"),
    page: fc.constantFrom(...PAGES),
  });
  const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 12 }), async (steps) => {
    const workspace = new Workspace({ "redirects.json": pretty(current("book")) });
    const pageOf = new Map();
    /** For each address that was published, the id that it should lead to. */
    const published = new Map();
    const redirect = (from, to) => {
      for (const [address, id] of published) if (id === from) published.set(address, to);
      pageOf.delete(from);
    };
    for (const { edit, pick, id, page } of steps) {
      const old = [...pageOf.keys()][pick % pageOf.size];
      const text = edited(workspace.read("redirects.json"), (editor) => {
        if ((edit === "add" || !old) && !pageOf.has(id)) {
          editor.addContent(id, page);
          pageOf.set(id, page);
        } else if (edit === "rename" && !pageOf.has(id)) {
          editor.renameIdentifier(old, id);
          pageOf.set(id, pageOf.get(old));
          redirect(old, id);
        } else if (edit === "remove") {
          const target = pageOf.has(id) && id !== old ? id : "book";
          editor.removeAndRedirect(old, target);
          redirect(old, target);
        } else {
          editor.moveContent(old, page);
          pageOf.set(old, page);
        }
      });
      const blocks = PAGES.map((name) =>
        include(
          `chapters${name === PAGES[0] ? "" : ` html:into-file=//${name}`}`,
          ...[...pageOf].filter(([, at]) => at === name).map(([id]) => `${id}.md`),
        ),
      );
      workspace.write({
        "redirects.json": text,
        "manual.md": `# B {#book}\n\n${blocks.join("\n")}`,
        ...Object.fromEntries([...pageOf.keys()].map((id) => [`${id}.md`, `# T {#${id}}`])),
      });
      expect(
        (await workspace.build({ against: workspace.has("site") ? workspace.path("site") : undefined, search: false }))
          .faults,
      ).toEqual([]);
      for (const [id, at] of pageOf) published.set(`${at}#${id}`, id);
      const { routes } = JSON.parse(/,(.*)\);/.exec(workspace.read("site/assets/data/ids-0.js"))[1]);
      for (const [address, wanted] of published) {
        const [from, anchor] = address.split("#");
        const [, , toPage, toId = anchor] = routes.find((route) => route[0] === anchor && route[1] === from);
        expect([workspace.has(`site/${from}`), toId]).toEqual([true, wanted]);
        expect(workspace.read(`site/${toPage}`)).toContain(`id="${wanted}"`);
      }
    }
  });
  await fc.assert(property, { ...SEEDED, numRuns: 25 });
});
