import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { AS_WRITTEN } from "../../src/core/model/resolution.js";
import { lineOf } from "../../src/core/model/text.js";
import { ALL_OPTIONS } from "../../src/core/options/include.js";
import { listOptions } from "../../src/core/options/list.js";
import { readDocBookFragment } from "../../src/features/docbook/read.js";
import { include, optionsJson, SEEDED, Workspace } from "../support/workspace.js";

const names = (json, request = {}) => listOptions(json, { ...ALL_OPTIONS, ...request }).options.map(({ name }) => name);
const named = (...list) => Object.fromEntries(list.map((name) => [name, { description: "" }]));

async function built(json, options = {}) {
  const workspace = new Workspace({ "o.json": json });
  const result = await workspace.build({ lenient: true, ...options }, "o.json");
  return { ...result, html: workspace.html(), text: workspace.html().replace(/<[^>]*>/g, "") };
}

test("options sort by part: enable, package, and then by code point", () => {
  const sorted = ["a", "a.enable", "a.package", "a.B", "a.b", "a.b.c", "a.\uff21", "a.😀", "a-b"];
  expect(names(named(...sorted.toReversed()))).toEqual(sorted);
});

test("include and exclude go by whole parts", () => {
  expect(names(named("s.a", "s.b.c", 's."b.c"', "sx"), { include: ["s"], exclude: ["s.b"] })).toEqual([
    "s.a",
    's."b.c"',
  ]);
});

test("two names with one id both appear", async () => {
  const { faults, html } = await built(optionsJson({ "a.*": {}, "a._": {} }));
  expect(faults).toEqual(["o.json:8:2 option-id-clash"]);
  expect(html).toMatch(/id="opt-a._".*id="opt-a._-1"/s);
});

test("a fault has its place in the JSON, and names the option and its module", async () => {
  const { faults, diagnostics } = await built(
    '{"a\\"": {"loc": ["a"], "declarations": ["m.nix"],\n"description": "\\u00e4\\n[](#gone)"}}',
  );
  expect(faults).toEqual(["o.json:2:25 unknown-id"]);
  expect(diagnostics[0].message).toContain('the option a" (declared in m.nix)');
  expect(diagnostics[0].excerpt.text).toBe("[](#gone)");
});

test("a fault is placed in a file of any layout, whatever its strings hold", async () => {
  const tricky = fc.string({ unit: fc.constantFrom(...'",:{}[]\\ ä'), maxLength: 6 });
  const layout = fc.record({ indent: fc.constantFrom("", " ", "\t"), isList: fc.boolean(), faulty: fc.nat(2) });
  await fc.assert(
    fc.asyncProperty(fc.tuple(tricky, tricky, tricky), layout, async (texts, { indent, isList, faulty }) => {
      const entries = texts.map((type, at) => [
        `o${at}${type}`,
        { type, description: at === faulty ? "[](#gone)" : "" },
      ]);
      const json = isList ? entries.map(([name, fields]) => ({ name, ...fields })) : Object.fromEntries(entries);
      const text = `${indent}${JSON.stringify(json, null, indent)}\n`;
      const [{ line, column, message }, ...others] = (await new Workspace({ "o.json": text }).check({}, "o.json"))
        .diagnostics;
      expect(text.split("\n")[line - 1].slice(column - 1)).toMatch(/^\[\]\(#gone\)/);
      expect(message).toContain(`the option ${entries[faulty][0]}`);
      expect(others).toEqual([]);
    }),
    { ...SEEDED, numRuns: 60 },
  );
});

test("an option yields its id to a heading or an earlier list, and the others keep theirs", async () => {
  const lists = ["a", "none", "b"].map((name) => include("options", `source: ${name}.json`)).join("\n");
  const workspace = new Workspace({
    "manual.md": `# M {#m}\n\n## Taken {#opt-x}\n\n[](#opt-x) [](#opt-y) [](#opt-z)\n\n${lists}`,
    "a.json": optionsJson({ x: {}, y: {} }),
    "none.json": "{}",
    "b.json": optionsJson({ y: { type: "int" }, z: {} }),
  });
  const { faults } = await workspace.build({ lenient: true });
  expect(faults).toEqual(["a.json:2:2 duplicate-id", "b.json:2:2 duplicate-id"]);
  expect(workspace.json("site/anchors.json").anchors.map(({ id, kind }) => `${kind} ${id}`)).toEqual([
    "section m",
    "section opt-x",
    "option opt-y",
    "option opt-z",
  ]);
});

test("ids inside descriptions are the option's own, unless an author wrote them", async () => {
  const description = "## Use\n\n[up](#use)[^n]\n\n[^n]: x";
  const { faults, html } = await built(
    optionsJson({
      a: { description },
      b: { description: `[]{#mine}${description.slice(6)}`.replace("#use", "#mine") },
    }),
  );
  expect(faults).toEqual([]);
  expect(html.match(/(?<= id=")[^"]+/g)).toEqual(
    expect.arrayContaining(["opt-a--use", "opt-a--n", "opt-b--n", "mine"]),
  );
  expect(html).toContain('<a href="#opt-a--use">up</a>');
});

test("a description links to its own heading in any script", async () => {
  const { faults, html } = await built(optionsJson({ a: { description: "## Größe\n\n[up](#größe)" } }));
  expect(faults).toEqual([]);
  expect(html).toContain('id="opt-a--größe"');
  expect(html).toContain(`<a href="#opt-a--${encodeURIComponent("größe")}">up</a>`);
});

describe("declarations", () => {
  const declared = (declarations, options) => built(optionsJson({ a: { declarations } }), options);

  test("link to Nixpkgs, a file or their own URL, but never to a script", async () => {
    const { html, faults } = await declared(
      ["m/a.nix", "/etc/b.nix", { name: "c", url: " java\tscript:x" }, { path: "d", url: "https://example.org/d" }],
      { revision: "local" },
    );
    expect(html.match(/(?<=href=")[^"#]+(?=")/g)).toEqual(
      expect.arrayContaining([
        "https://github.com/NixOS/nixpkgs/blob/master/m/a.nix",
        "file:///etc/b.nix",
        "https://example.org/d",
      ]),
    );
    expect(html).not.toContain("script:");
    expect(faults).toEqual(["o.json:6:19 unsafe-url"]);
  });

  test("lose their store path under another project's URL", async () => {
    const { html } = await declared(["/nix/store/abc-source/m/a b.nix"], {
      sourceUrl: "https://example.org/{revision}/{path}",
      revision: "v1",
    });
    expect(html).toContain('<a href="https://example.org/v1/m/a%20b.nix"><code class="filename">m/a b.nix</code>');
  });
});

describe("older files", () => {
  test("have raw values, of which none is an absence", async () => {
    const { text } = await built({
      a: { default: false, example: 0 },
      b: { default: null, example: "" },
      c: { default: [], example: { _type: "derivation", name: "p" } },
    });
    expect(text).toMatch(
      /DefaultfalseExample0.*DefaultnullExample&quot;&quot;.*Default\[ \]Example&lt;derivation p&gt;/s,
    );
  });

  test("may be a list, with hidden entries", () => {
    expect(
      names([
        { name: "a", type: "x" },
        { name: "b", internal: true },
        { name: "c", visible: false },
      ]),
    ).toEqual(["a"]);
  });

  test("have DocBook only where they show their age, or the block says so", async () => {
    const description = "See <literal>x</literal>.";
    expect((await built({ a: { description } })).html).toContain("See <code>x</code>.");
    expect((await built(optionsJson({ a: { description } }))).html).toContain("See &lt;literal&gt;x");
    const workspace = new Workspace({
      "manual.md": `# B\n\n${include("options", "source: o.json", "descriptions: docbook")}`,
      "o.json": optionsJson({ a: { description } }),
    });
    await workspace.build();
    expect(workspace.html()).toContain("See <code>x</code>.");
  });

  test("may close and open a paragraph in a description", () => {
    expect(
      readDocBookFragment("a</para><para>b\n\nc").tree.children.map((block) => lineOf([block], AS_WRITTEN)),
    ).toEqual(["a", "b", "c"]);
  });

  test("keep a value of an unknown kind, with a warning", async () => {
    const { diagnostics, text } = await built(optionsJson({ a: { default: { _type: "odd", text: "kept" } } }));
    expect(diagnostics[0]).toMatchObject({
      code: "unknown-option-shape",
      message: expect.stringMatching(/"default".*"odd".*option a/),
    });
    expect(text).toContain("kept");
  });
});

test("a list cannot take the id of an option", async () => {
  const workspace = new Workspace({
    "manual.md": `# M {#m}\n\n${include("options", "source: o.json", "list-id: opt-a")}`,
    "o.json": optionsJson({ a: {} }),
  });
  expect(await workspace.check()).toMatchObject({ ok: false, faults: ["manual.md:3:1 duplicate-id"] });
});
