import { expect, onTestFinished, test, vi } from "vitest";
import { STAND_IN } from "../nix/support.js";
import { fence, Workspace } from "../support/workspace.js";

const EXTENSIONS = `markdown_extensions: [attr_list, md_in_html, pymdownx.emoji, pymdownx.keys, pymdownx.inlinehilite, pymdownx.snippets]\n`;

const site = (pages, config = "", more = {}) =>
  new Workspace({
    "mkdocs.yml": `site_name: Pond\n${config}`,
    "docs/index.md": "# Home\n",
    ...Object.fromEntries(Object.entries(pages).map(([name, text]) => [`docs/${name}`, text])),
    ...more,
  });

const mainOf = (workspace, page) => /<main.*<\/main>/s.exec(workspace.read(`site/${page}`))[0];
const textOf = (html) => html.replace(/<[^>]*>/g, "");

async function rendered(markdown, more = {}) {
  const workspace = site({ "a.md": `# A\n\n${markdown}` }, EXTENSIONS, more);
  const { faults } = await workspace.build();
  return { html: mainOf(workspace, "a/index.html"), faults };
}

test.each([
  ["", ["guide/index.html", "guide/my_setup/index.html", "index.html"]],
  ["use_directory_urls: false\n", ["guide/index.html", "guide/my_setup.html", "index.html"]],
])("with '%s', pages and files have MkDocs' paths", async (config, pages) => {
  const workspace = site(
    {
      "guide/README.md": "# Guide",
      "guide/my_setup.md": "## Step",
      "assets/a.txt": "a",
      "drafts/b.md": "# B",
      "drafts/b.txt": "b",
    },
    `${config}exclude_docs: |\n  /drafts/\n`,
  );
  expect((await workspace.build()).faults).toEqual([]);
  expect(Object.keys(workspace.pages())).toEqual(["404.html", ...pages]);
  expect(mainOf(workspace, pages[1])).toMatch(/<h1[^>]*>My setup.*<h2[^>]*id="step"/s);
  expect([workspace.has("site/assets/a.txt"), workspace.has("site/drafts")]).toEqual([true, false]);
  await workspace.build({ output: "inner" }, "docs");
  expect(workspace.pages("inner")).toEqual(workspace.pages());
});

test("headings have Python-Markdown's ids", async () => {
  const { html } = await rendered(
    "## Café -- `a.b`!\n## Step\n## Step\n## Step_1\n## Own {: #mine .x }\n## 日本\n##Tight\n",
  );
  expect(Array.from(html.matchAll(/<h2[^>]* id="([^"]*)"/g), ([, id]) => id)).toEqual([
    ...["cafe-ab", "step", "step_1", "step_2", "mine", "_1", "tight"],
  ]);
});

test("admonitions and tabs nest by their indentation", async () => {
  const { html, faults } = await rendered(
    [
      '1. Step\n\n    !!! Danger inline "Thin *ice*"\n        Stay off.\n\n        ???+ faq\n\n            Why not?\n\n    After.',
      `=== "Linux"\n\n${fence('sh hl_lines="2" linenums="1"', "a", "b").replace(/^/gm, "    ")}\n===+ "Mac"\n    Ask.\n\n===! "Other"\n    Row.`,
      "!!! note\n    Plain.\n\nEnd.",
    ].join("\n\n"),
  );
  expect(faults).toEqual([]);
  expect(html).toMatch(
    /<li>.*class="caution".*Thin <em>ice<\/em>.*Stay off.*<details.*Faq.*Why not\?.*<\/details>.*After.*<\/li>/s,
  );
  expect(html.match(/class="tabs"/g)).toHaveLength(2);
  expect(html).toMatch(/Linux.*<mark[^>]*>(<[^>]*>)*b.*Mac.*Ask.*class="note".*Plain\.<\/p>\s*<\/div>\s*<p>End/s);
});

test("deep nesting is refused, and does not overflow the stack", async () => {
  const text = Array.from({ length: 400 }, (_, depth) => `${"    ".repeat(depth)}!!! note`).join("\n");
  const { faults } = await site({ "a.md": text }).build();
  expect(faults).toEqual([expect.stringContaining("nesting-too-deep")]);
});

test("snippets take lines and sections, keep their indentation, and stay in their folder", async () => {
  const { html, faults } = await rendered(
    `- Item\n\n${fence("text", '--8<-- "n.txt:mid"', '--8<-- "n.txt:1:1"', ';--8<-- "n.txt"').replace(/^/gm, "    ")}\n--8<--\npart.txt\n; gone.txt\n--8<--\n\n--8<-- "../outside.txt"\n`,
    { "n.txt": "one\n# --8<-- [start:mid]\ntwo\n  three\n# --8<-- [end:mid]\nfour\n", "part.txt": "*Spliced*" },
  );
  expect(textOf(html)).toMatch(/two\n {2}three\none\n--8(&lt;|&#x3C;)-- .+n\.txt/);
  expect(html).toContain("<em>Spliced</em>");
  expect(faults).toEqual(["docs/a.md:16:1 invalid-include"]);
});

test("inline extensions are rendered, and icons are named", async () => {
  const { html, faults } = await rendered(
    '[Go](index.md){ .md-button #go } ![A](a.svg){: width="30" } ++ctrl+page-up++ `#!nix a` :material-check: :tada: :x: :slight_frog: a{b}\n* no list\n\n<div markdown>\n*Inside*\n</div>\n',
    { "docs/a.svg": "<svg/>" },
  );
  expect(html).toMatch(
    /id="go".*<img[^>]*width="30".*Ctrl.*Page Up.*<code[^>]*>a<\/code>\s+🎉 ❌ :slight_frog: a\{b\}\n\* no list.*<em>Inside/s,
  );
  expect(html).not.toMatch(/md-button|material/);
  expect(faults).toEqual(Array(2).fill(expect.stringMatching(/^docs\/a.md:3:\d+ unknown-directive/)));
});

test("links may name files, folders' addresses, or paths from the top, and are checked", async () => {
  const workspace = site(
    {
      "a.md":
        '# A\n\n[1](my b.md#b) [2](../my%20b/) [3](/pond/my%20b/#b) [4](data.csv) <img src="../a.svg"> [5](../none/)',
      "my b.md": "# B",
      "a.svg": "<svg/>",
      "data.csv": "1",
    },
    "site_url: https://example.org/pond\nrepo_url: https://github.com/o/pond\n",
  );
  expect((await workspace.build()).faults).toEqual([expect.stringMatching(/^docs\/a.md:3:\d+ dead-link/)]);
  const urls = Array.from(
    mainOf(workspace, "a/index.html").matchAll(/(?:href|src)="([^"#]+)[^"]*"(?:>\d| alt)/g),
    ([, url]) => url,
  );
  expect(urls.slice(0, 5)).toEqual([...Array(3).fill("../my%20b/index.html"), "../data.csv", "../a.svg"]);
});

test("mkdocs.yml gives the outline, the settings and the redirects, and what is not done is named", async () => {
  vi.stubEnv("POND_THEME", "theme.yml");
  onTestFinished(() => vi.unstubAllEnvs());
  const workspace = site(
    {
      "z.md": "Text {{ depth }} {{ other }}",
      "g/index.md": "# G",
      "g/b.md": "# B",
      "unlisted.md": "# U",
      "x.css": "p{}",
    },
    `INHERIT: !ENV [POND_THEME, none.yml]
repo_url: https://github.com/o/pond/
edit_uri: edit/trunk/docs/
copyright: '&copy; <a href="https://example.org/a_b">Us</a> <b>*all*</b>'
extra: { depth: 3 }
extra_css: [x.css]
hooks: [hook.py]
plugins:
  - macros
  - redirects: { redirect_maps: { old.md: "g/b.md#b" } }
markdown_extensions:
  - pymdownx.emoji: { emoji_index: !!python/name:material.extensions.emoji.twemoji }
  - pymdownx.critic
nav:
  - Last first: z.md
  - Group: [g/index.md, g/b.md]
  - Forum: https://example.org/forum
`,
    { "theme.yml": "theme: { language: de }\n" },
  );
  expect((await workspace.build()).faults.sort()).toEqual([
    ...["mkdocs.yml:10:5", "mkdocs.yml:14:5", "mkdocs.yml:8:9"].map((place) => `${place} unsupported-setting`),
  ]);
  const page = workspace.read("site/z/index.html");
  expect(page).toMatch(/lang="de".*x\.css.*<h1[^>]*>Last first.*Text 3 \{\{ other \}\}/s);
  expect(page).toContain("https://github.com/o/pond/edit/trunk/docs/z.md");
  expect(page).toMatch(/© <a[^>]*href="https:\/\/example.org\/a_b"[^>]*>Us<\/a> \*all\*/);
  expect(mainOf(workspace, "index.html")).toMatch(/example.org\/forum.*Last first.*Group.*>U</s);
  expect(workspace.read("site/old/index.html")).toContain("../g/b/index.html");
  const confined = await workspace.build({ confine: workspace.folder, output: "confined" });
  expect(confined.diagnostics.map(({ message }) => message).join()).toContain("INHERIT names is missing");
});

test("a folder's .nav.yml orders it, if the site has that plugin", async () => {
  const pages = {
    "a.md": "# Aa",
    "b.md": "# Bb",
    "c/d.md": "# Dd",
    ".nav.yml": "nav:\n  - Deep: c\n  - b.md\n  - '*'\n",
  };
  const [withPlugin, without] = [site(pages, "plugins: [awesome-nav]\n"), site(pages)];
  await Promise.all([withPlugin.build(), without.build()]);
  expect(mainOf(withPlugin, "index.html")).toMatch(/Deep.*Bb.*Aa/s);
  expect(mainOf(without, "index.html")).toMatch(/Aa.*Bb.*>C</s);
});

test("--against holds it to the headings of the published site, and not to its theme's ids", async () => {
  const page = (id) =>
    `<main><nav><input id="__nav_1"></nav><article><h2 id="${id}">${id}</h2><a id="__codelineno-0-1"></a></article></main>`;
  const workspace = site({ "a.md": "## Kept", "b.md": "## New" }, "", {
    "old/a/index.html": page("kept"),
    "old/b/index.html": page("gone"),
  });
  const { diagnostics } = await workspace.check({ against: workspace.path("old") });
  expect(diagnostics.map(({ message }) => message)).toEqual([expect.stringContaining("b/index.html#gone")]);
});

test("a file that is not YAML is an error at its line", async () => {
  expect((await site({}, "nav:\n  - a: b: c\n").build()).faults).toEqual([
    expect.stringMatching(/^mkdocs.yml:3:\d+ invalid-config/),
  ]);
});

test("in a flake, the site gains its options, and init adds them to nav", async () => {
  const workspace = site(
    {},
    "nav:\r\n  - index.md # front\r\n\r\nrepo_url: https://github.com/o/pond\r\nedit_uri: edit/main/docs\r\n",
    {
      "flake.nix": "{ outputs = _: { nixosModules.default = ./m.nix; }; }",
      "m.nix": '{ lib, ... }: { options.pond.depth = lib.mkOption { description = "Deep."; }; }',
    },
  );
  const call = (words) => workspace.call(`${words} --nixpkgs ${STAND_IN}`);
  await call("flake.nix -o direct");
  await call("init docs");
  expect(workspace.read("mkdocs.yml")).toContain('# front\r\n  - "NixOS options": options-nixos.md\r\n\r\nrepo_url');
  expect(await call(". -o site --strict --against direct")).toMatchObject({ status: 0 });
  for (const folder of ["direct", "site"])
    expect(workspace.read(`${folder}/options-nixos/index.html`)).toContain(
      "https://github.com/o/pond/blob/main/m.nix#L1",
    );
});

test("images and emoji add nothing to a heading's id, and another separator is not doubled", async () => {
  const { html } = await rendered(
    "## Pond [![CI](https://example.org/a.svg)](https://example.org)\n## **Hello :tada:** `:set:`\n## A { #own hidden }\n## GET {id}\n",
  );
  expect(Array.from(html.matchAll(/<h2[^>]* id="([^"]*)"/g), ([, id]) => id)).toEqual([
    "pond",
    "hello-set",
    "own",
    "get-id",
  ]);
  const workspace = site({ "a.md": "# a _ b - c" }, 'markdown_extensions: [toc: { separator: "_" }]');
  await workspace.build();
  expect(mainOf(workspace, "a/index.html")).toContain('id="a_b_-_c"');
});

test.each([
  ["See https://example.org/a\n{ #own }", 'https://example.org/a</a> <span id="own">'],
  ["Slash\\\n{ #own }", 'Slash\\ <span id="own">'],
  ["| a |\n|-|\n| b { #own } |", '<td>b <span id="own">'],
  ["Term { #own }\n:   Text", 'Term <span id="own">'],
  ["[Get](index.md){ download }.", "Get</a>.</p>"],
  ["[Get](index.md)\\{ #own }", "Get</a>{ #own }"],
  ["\\++a++ is ++a++", '++a++ is <kbd class="keycap">A</kbd>'],
  [fence('py title="a linenums=3" linenums="1"', "a"), "<figcaption>a linenums=3</figcaption>"],
])("%j has the text that MkDocs shows", async (markdown, expected) => {
  const { html, faults } = await rendered(markdown);
  expect(html).toContain(expected);
  expect(faults).toEqual([]);
});

test("keys do not move the place of a fault after them", async () => {
  expect((await rendered("++ctrl+c++ [Gone](gone.md)")).faults).toEqual(["docs/a.md:3:12 dead-link"]);
});

test("an escaped section mark is shown, and one that ends a snippet leaves no line", async () => {
  const { html } = await rendered(fence("text", "# ;--8<-- [start:x]", '--8<-- "n.txt"', "two"), {
    "n.txt": "# --8<-- [start:s]\none\n# --8<-- [end:s]\n",
  });
  expect(textOf(html)).toContain("# --8&lt;-- [start:x]\none\ntwo");
});

test("of several files for one page, the folder's index.md is published", async () => {
  const workspace = site({ "g.md": "# Flat", "g/README.md": "# Readme", "g/index.md": "# Index", "g/a.md": "# A" });
  expect((await workspace.build()).faults.sort()).toEqual([
    "docs/g.md skipped-source",
    "docs/g/README.md skipped-source",
  ]);
  expect(textOf(mainOf(workspace, "g/index.html"))).toMatch(/^\s*Index\s+A\s*$/);
});

test("a copyright is no Markdown", async () => {
  const workspace = site({}, "copyright: 2024. Us ~~all~~");
  await workspace.build();
  expect(workspace.read("site/index.html")).toContain("<p>2024. Us ~~all~~</p>");
});

test("???+ starts open, and ??? closed", async () => {
  const { html } = await rendered('???+ note "A"\n    a\n\n??? note "B"\n    b\n');
  expect(html.match(/<details[^>]*>/g)).toEqual(['<details open="">', "<details>"]);
});
