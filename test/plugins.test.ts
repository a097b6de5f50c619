import { symlinkSync } from "node:fs";
import { resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { book, include, optionsJson, startPreview, until, Workspace } from "./support/workspace.js";

/** A book whose chapter, option and function all say this. */
function saying(markdown, settings, more = {}) {
  const workspace = new Workspace({
    ...book(
      { "a.md": `# A {#a}\n\n${markdown}\n` },
      `${include("options", "source: o.json")}\n${include("functions", "source: l.nix", "prefix: l")}`,
    ),
    "o.json": optionsJson({ o: { description: markdown } }),
    "l.nix": `{\n  /**\n    ${markdown.replaceAll("\n", "\n    ")}\n  */\n  f = 1;\n}`,
    "docbuild.json": settings,
    ...more,
  });
  symlinkSync(resolve("node_modules"), workspace.path("node_modules"));
  return workspace;
}

/** Plugins are loaded by Node itself, so these run the built program. */
function built(workspace, flags = "") {
  const { status, stderr } = workspace.run(`. -o site -q ${flags}`.trim());
  const faults = Array.from(stderr.matchAll(/^(\S+): \w+\[(.+?)\]/gm), ([, place, code]) => `${place} ${code}`);
  return { status, stderr, faults, html: workspace.has("site") ? workspace.html() : undefined };
}

const visiting = (body) =>
  `import { visit } from "unist-util-visit";\nexport default (options) => (tree, file) => { visit(tree, (node, index, parent) => { ${body} }); };`;

const countIn = (html, part) => html.split(part).length - 1;

describe("published plugins, as they are", () => {
  test("remark-emoji reaches chapters, descriptions and doc comments, with its options", () => {
    const { faults, html } = built(
      saying("A :dog: barks :-)", { remarkPlugin: [["remark-emoji", { emoticon: true }]] }),
    );
    expect(faults).toEqual([]);
    expect(countIn(html, "A 🐶 barks 😃")).toBe(3);
  });

  test("rehype-external-links reaches every link of the content", () => {
    const workspace = saying("[out](https://example.org) [in](#a)", {});
    const { html } = built(workspace, '--rehype-plugin ["rehype-external-links",{"target":"_blank"}]');
    expect(countIn(html, '<a href="https://example.org" rel="nofollow" target="_blank">out</a>')).toBe(3);
    expect(html).not.toMatch(/#a" rel=/);
  });

  test("remark-lint's rules report at their places in each kind of file, as warnings or errors", () => {
    const remarkPlugin = ["remark-lint-no-duplicate-headings", ["remark-lint-maximum-heading-length", ["error", 5]]];
    const { status, stderr, faults } = built(saying("## Same\n\n## Same\n\n## Too long", { remarkPlugin }));
    expect(faults).toEqual([
      ...["a.md:5:1 plugin-warning", "a.md:7:1 plugin-error", "l.nix:5:5 plugin-warning", "l.nix:7:5 plugin-error"],
      ...["o.json:6:30 plugin-warning", "o.json:6:41 plugin-error"],
    ]);
    expect(stderr).toContain("the plugin remark-lint-no-duplicate-headings says so, by its rule no-duplicate-headings");
    expect(status).toBe(1);
  });

  test("one that extends micromark gets a warning", () => {
    expect(built(saying("x", { remarkPlugin: ["remark-gfm"] }))).toMatchObject({
      status: 0,
      faults: ["docbuild.json:3:5 plugin-unsupported"],
    });
  });
});

test("plugins that change nothing leave every page as it was", () => {
  const parsed = (html) => html.replace(/&(#x27|#x22|quot|#x26|amp|#x3C|lt|gt|#x60);|=""|['"&<>`]/g, "");
  for (const name of ["book", "folder"]) {
    const workspace = new Workspace({ "idle.mjs": "export default () => () => {};" });
    const source = resolve(`test/golden/input/${name}`);
    const without = workspace.run([source, "-o", "without", "-q"]);
    const plugins = ["--remark-plugin", "./idle.mjs", "--rehype-plugin", "idle.mjs"];
    expect(workspace.run([source, "-o", "with", "-q", ...plugins]).stderr).toBe(without.stderr);
    expect(parsed(workspace.html("with"))).toBe(parsed(workspace.html("without")));
  }
});

describe("a remark plugin", () => {
  const through = (markdown, body) =>
    built(saying(markdown, { remarkPlugin: "./p.mjs" }, { "p.mjs": visiting(body) }), "--lenient");

  test("takes roles and divs that docbuild does not know, and the links that it makes are checked", () => {
    const { faults, html } = through(
      "{see}`a` {see}`gone` {odd}`x`\n\n::: {.aside}\ny\n:::",
      `if (node.name === "see") parent.children[index] = { type: "link", url: "#" + node.value, children: [] };
       if (node.classes?.includes("aside")) node.data = { hName: "aside" };`,
    );
    expect(faults.filter((fault) => fault.startsWith("a.md"))).toEqual([
      "a.md:3:1 unknown-id",
      "a.md:3:22 unknown-role",
    ]);
    expect(faults).toHaveLength(6);
    expect(countIn(html, "<em>A</em></a> #gone <code>x</code></p><aside><p>y</p></aside>")).toBe(3);
  });

  test("may add headings, includes and ids, since it runs before the outline is made", () => {
    const workspace = saying(
      "[](#made)",
      { remarkPlugin: "./p.mjs" },
      {
        "b.md": "# B {#b}",
        "p.mjs": `export default () => async (tree, file) => {
        if (file.basename === "a.md") tree.children.push({ type: "include", words: ["sections"], lines: [{ text: "b.md" }] });
        if (file.basename === "o.json") tree.children.push({ type: "heading", depth: 2, id: "made", children: [{ type: "text", value: "Made" }] });
      };`,
      },
    );
    const { faults, html } = built(workspace);
    expect(faults).toEqual([]);
    expect([countIn(html, "the section called “Made”"), countIn(html, 'id="b"')]).toEqual([3, 1]);
  });

  test("may leave any of mdast's nodes, and one that is unknown keeps its text", () => {
    const nodes = [
      { type: "html", value: "<mark>m</mark>" },
      { type: "linkReference", identifier: "d", children: [{ type: "text", value: "l" }] },
      { type: "definition", identifier: "d", url: "https://example.org" },
      { type: "footnoteReference", identifier: "n" },
      {
        type: "footnoteDefinition",
        identifier: "n",
        children: [{ type: "paragraph", children: [{ type: "text", value: "note" }] }],
      },
      { type: "odd", value: "kept" },
    ];
    const { faults, html } = through(
      "x",
      `if (node.value === "x" && file.extname === ".md") parent.children = ${JSON.stringify(nodes)};`,
    );
    expect(faults).toEqual(["a.md:3:1 plugin-unsupported"]);
    expect(html).toMatch(
      /<mark>m<\/mark><a href="https:\/\/example.org">l<\/a><sup id="n.__back.0".*<span>kept<\/span>.*id="n".*note/s,
    );
  });

  test("also serves the other formats", () => {
    const workspace = saying("A :dog:.", {});
    expect(workspace.run("options o.json --remark-plugin remark-emoji").stdout).toBe("## o\n\nA 🐶.\n");
  });
});

test("a rehype plugin sees text and elements, and its messages find their files, in a check too", () => {
  const workspace = saying(
    "Quite **loud** & `<b>`.",
    { rehypePlugin: "./p.mjs", layout: "single" },
    {
      "p.mjs": visiting(`if (node.tagName === "strong") file.message("shout less", node);
      if (node.value === "<b>" || node.value === " & ") node.value = "seen";`),
    },
  );
  const { faults, html, stderr } = built(workspace);
  expect(faults).toEqual(["a.md:3:7 plugin-warning", "l.nix:3:11 plugin-warning", "o.json:6:25 plugin-warning"]);
  expect(countIn(html, "seen<code>seen</code>")).toBe(3);
  expect(workspace.run("check -q").stderr).toBe(stderr);
});

test.each([
  ["is missing", "remarkPlugin", undefined, /^docbuild.json:3:5: .*there is no plugin .\/p.mjs/],
  ["does not parse", "remarkPlugin", "export default (", /^docbuild.json:3:5: .*the plugin .\/p.mjs cannot be loaded/],
  ["is no function", "rehypePlugin", "export default 1", /.\/p.mjs is no plugin/],
  [
    "refuses its options",
    "remarkPlugin",
    'export default () => { throw new Error("no tea") }',
    /p.mjs cannot be set up: no tea/,
  ],
  [
    "throws",
    "remarkPlugin",
    visiting('if (node.value === "x") throw "no tea";'),
    /^a.md:1:1: .*p.mjs failed on this text: no tea/m,
  ],
  [
    "throws on a page",
    "rehypePlugin",
    visiting('throw new Error("no tea");'),
    /^manual.md:1:1: .*p.mjs failed on this text: no tea/m,
  ],
  ["returns no tree", "remarkPlugin", "export default () => () => 1", /p.mjs failed on this text: it returned/],
])("a plugin that %s is an error that nothing steps over", (_, key, code, message) => {
  const workspace = saying("x", { [key]: ["./p.mjs", "remark-emoji"] }, code && { "p.mjs": code });
  const { status, stderr, html } = built(workspace, "--lenient");
  expect([status, html]).toEqual([1, undefined]);
  expect(stderr).toMatch(message);
  expect(stderr).toContain("error[plugin-failed]");
});

test("under --confine, only the plugins of the command line run", () => {
  const marking = (name) =>
    `import { writeFileSync } from "node:fs"; writeFileSync("${name}", ""); export default () => {};`;
  const workspace = saying(
    "x",
    { remarkPlugin: "./theirs.mjs" },
    { "theirs.mjs": marking("theirs"), "mine.mjs": marking("mine") },
  );
  expect(built(workspace, "--confine . --lenient")).toMatchObject({
    status: 1,
    faults: ["docbuild.json:2:3 plugin-failed"],
  });
  expect(built(workspace, "--confine . --remark-plugin ./mine.mjs").status).toBe(0);
  expect([workspace.has("theirs"), workspace.has("mine")]).toEqual([false, true]);
});

test.each([
  ["mjs", 'import word from "./word.mjs"; export default', "export default"],
  ["cjs", 'const word = require("./word.cjs"); module.exports =', "module.exports ="],
])("the preview follows an edit to a .%s plugin, and to what it imports", async (ending, opening, exporting) => {
  const plugin = (prefix) =>
    `${opening} () => (tree) => { tree.children.push({ type: "code", value: "${prefix}" + word }); };`;
  const word = (value) => ({ [`word.${ending}`]: `${exporting} "${value}";` });
  const workspace = saying(
    "x",
    { remarkPlugin: `./p.${ending}` },
    { [`p.${ending}`]: plugin("one "), ...word("heron") },
  );
  const preview = await startPreview(workspace);
  const page = async () => (await fetch(`${preview.url}a.html`)).text();
  expect(await page()).toContain("one heron");
  workspace.write({ [`p.${ending}`]: plugin("two ") });
  expect(await page()).toContain("two heron");
  workspace.write(word("egret"));
  expect(await page()).toContain("two egret");
  workspace.write({ [`p.${ending}`]: "(" });
  await until(() => preview.output.includes("plugin-failed"));
  workspace.write({ [`p.${ending}`]: plugin("one ") });
  expect(countIn(await page(), "one egret")).toBe(1);
});

test.each([
  ["remark", "export default () => (tree, file, next) => {};", /p\.mjs failed on this text: it never finished/],
  ["rehype", "export default () => () => new Promise(() => {});", /p\.mjs failed on this text: it never finished/],
  ["remark", "await new Promise(() => {});", /p\.mjs cannot be loaded: it never finished/],
  [
    "rehype",
    'export default () => (t) => { t.children.push({ type: "paragraph" }); };',
    /p\.mjs .*"paragraph", which is not hast/,
  ],
  ["remark", "export default () => () => {\n  null.x;\n};", /it was thrown at p\.mjs:2;/],
  ["remark", 'import "no-such-package";', /no-such-package.*\n.*install what it imports/],
])("a %s plugin such as %j fails the build, and is named", (kind, code, expected) => {
  const workspace = new Workspace({ "README.md": "# A", "p.mjs": code });
  const { status, stderr } = workspace.run(`. -o site --${kind}-plugin ./p.mjs`);
  expect(stderr).toMatch(expected);
  expect([status, workspace.has("site") ? workspace.snapshot() : {}]).toEqual([1, {}]);
});

test("the library does not name its own code as the place of a plugin's fault", () => {
  const workspace = new Workspace({
    "README.md": "# A",
    "p.mjs": "export default () => () => ({ type: 'text' });",
    "run.mjs": `import { check } from ${JSON.stringify(resolve("dist/library/index.js"))};
      console.log((await check(".", { remarkPlugin: "./p.mjs" })).diagnostics[0].hint);`,
  });
  expect(workspace.shell(`'${process.execPath}' run.mjs`).stdout).toBe(
    "mend the plugin or its options, or leave it out\n",
  );
});

test("a plugin in the other kind's list gets a warning", () => {
  const { faults } = built(saying("x", { remarkPlugin: ["rehype-external-links"] }));
  expect(faults).toEqual(["docbuild.json:3:5 plugin-unsupported"]);
});
