import { HtmlValidate } from "html-validate";
import { expect, test } from "vitest";
import { sampleManual } from "../support/sample.js";
import { book, fence, include, manyOptions, optionsJson, Workspace } from "../support/workspace.js";

const homeOf = (pages, id) => Object.keys(pages).find((name) => pages[name].includes(` id="${id}"`));
const words = (count) => "Some words to read. ".repeat(count);

async function pagesOf(files, options = {}, source = ".") {
  const workspace = new Workspace(files);
  expect((await workspace.build(options, source)).faults).toEqual([]);
  return workspace.pages();
}

test("a long chapter is cut at its sections, and notes stay with their references", async () => {
  const text = `# A {#a}\n\n## One {#one}\n\nx[^n] ${words(2000)}\n\n## Tiny {#tiny}\n\n## Two {#two}\n\n${words(2000)}\n\n[^n]: y`;
  const pages = await pagesOf(book({ "a.md": text, "b.md": "# B {#b}\n## Short {#short}" }));
  expect(["a", "one", "tiny", "two", "n", "short"].map((id) => homeOf(pages, id))).toEqual([
    "a.html",
    "one.html",
    "one.html",
    "two.html",
    "one.html",
    "b.html",
  ]);
});

test("no page passes 500 kB, whatever makes it long", async () => {
  const options = {
    ...manyOptions("flat.key", 3000),
    ...manyOptions("heavy.o", 150, "`<` [](#book) ".repeat(150)),
    ...manyOptions("wide.o", 100, "漢".repeat(4000)),
  };
  const pages = await pagesOf({
    ...book(
      {
        "a.md": `# A {#a}\n\n${`${"<&".repeat(200)}\n\n`.repeat(600)}`,
        "b.md": `# B {#b}\n\n${fence("nix", "1 a=b ".repeat(400)).repeat(200)}`,
        "c.md": `# C {#c}\n\n${`${"[](#long) ".repeat(20)}\n\n`.repeat(200)}## ${words(15)} {#long}`,
        "d.md": `# D {#d}\n\n${fence("nix", "{ wide.o1 = 1; }\n".repeat(20)).repeat(60)}`,
      },
      include("options", "source: o.json"),
    ),
    "o.json": optionsJson(options),
  });
  expect(
    Object.entries(pages)
      .filter(([, page]) => Buffer.byteLength(page) > 500_000)
      .map(([name]) => name),
  ).toEqual([]);
  expect(
    Object.values(pages)
      .join("")
      .match(/<dt id="opt-/g),
  ).toHaveLength(Object.keys(options).length);
  expect(Object.values(pages).join("").split('<span class="hl-attribute">a</span>')).toHaveLength(400 * 200 + 1);
});

test("options form a tree by prefix, and a new one renames no page of others", async () => {
  const small = Object.fromEntries(
    [..."abcdefghijklmnopqrstuvwxyz"].flatMap((letter) =>
      [1, 2, 3].flatMap((n) => Object.entries(manyOptions(`s.${letter}${n}.o`, 3))),
    ),
  );
  const options = { ...small, ...manyOptions("s.web.o", 20), ...manyOptions("boot.o", 2) };
  const before = await pagesOf({ "o.json": optionsJson(options) }, {}, "o.json");
  expect(Object.keys(before)).toEqual([
    "404.html",
    "index.html",
    "opt-s.html",
    "opt-s.web.html",
    "opt-s_0-m.html",
    "opt-s_n-z.html",
  ]);
  expect(before["opt-s.html"]).toContain('<a href="opt-s.web.html">web</a> <span>20</span>');
  const after = await pagesOf(
    { "o.json": optionsJson({ ...options, ...manyOptions("s.aaa.o", 9), ...manyOptions("s.abc.o", 1) }) },
    {},
    "o.json",
  );
  for (const name of Object.keys(options)) expect(homeOf(after, `opt-${name}`)).toBe(homeOf(before, `opt-${name}`));
});

test("page names are safe everywhere, and never a declared or former page's", async () => {
  const ids = ["Setup", "setup", "con", "index", "404", "old", "é", "安装", "x".repeat(300)];
  const redirects = Object.fromEntries(
    ["book", ...ids].map((id) => [id, [`index.html#${id}`, ...(id === "book" ? ["old.html"] : [])]]),
  );
  const pages = await pagesOf({
    ...book(Object.fromEntries(ids.map((id, index) => [`${index}.md`, `# T {#${id}}`]))),
    "redirects.json": redirects,
  });
  const hashed = (stem) => expect.stringMatching(new RegExp(`^${stem}-[\\da-f]{6}\\.html$`));
  expect(ids.map((id) => homeOf(pages, id))).toEqual([
    hashed("setup"),
    "setup.html",
    "page-con.html",
    hashed("index"),
    "page-404.html",
    hashed("old"),
    "e.html",
    "安装.html",
    hashed("x{40}"),
  ]);
});

test("both layouts link to each other, and settings reach every page", async () => {
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}\n\nAbout A." }),
    "static/css/x.css": "",
    "static/404.html": "mine",
    "y.js": "",
    "logo.svg": "",
  });
  workspace.write({
    "docbuild.json": {
      static: "static",
      stylesheet: "static/css/x.css",
      script: ["y.js"],
      logo: "logo.svg",
      language: "de",
      layout: "both",
      baseUrl: "https://example.org/m",
      editUrl: "https://example.org/e/{revision}/{path}",
    },
  });
  expect((await workspace.build({ title: "T & U" })).faults).toEqual([]);
  const parts = [
    'lang="de"',
    "<title>A · T &amp; U</title>",
    'content="About A."',
    'href="css/x.css"',
    'src="y.js"',
    'src="logo.svg"',
    'href="https://example.org/m/a.html"',
    'href="https://example.org/e/master/a.md"',
    'href="index.single.html#a"',
  ];
  for (const part of parts) expect(workspace.read("site/a.html")).toContain(part);
  expect(workspace.read("site/index.single.html")).toContain('href="index.html#book"');
  expect(workspace.read("site/sitemap.xml")).toContain("<loc>https://example.org/m/a.html</loc>");
  expect(workspace.read("site/404.html")).toBe("mine");
});

test("every kind of page is valid HTML with one main, its own title and no inline script", async () => {
  const workspace = sampleManual();
  expect((await workspace.build({ layout: "both" })).faults).toEqual([]);
  const validator = new HtmlValidate({ extends: ["html-validate:standard"] });
  for (const [name, page] of Object.entries(workspace.pages())) {
    const { results } = await validator.validateString(page, name);
    expect(results.flatMap(({ messages }) => messages.map(({ message }) => `${name}: ${message}`))).toEqual([]);
    expect(page.match(/<main/g)).toHaveLength(1);
    expect(page).not.toMatch(/<script(?![^>]* src=)/);
  }
  const titles = Object.entries(workspace.pages()).flatMap(([name, page]) =>
    name.includes(".single.") ? [] : /<title>.*/.exec(page)[0],
  );
  expect([...new Set(titles)]).toEqual(titles);
});
