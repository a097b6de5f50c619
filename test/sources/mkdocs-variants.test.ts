import { symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";

const CONFIG = `site_name: Pond
use_directory_urls: false
exclude_docs: |
  drafts/
markdown_extensions:
  - attr_list
nav:
  - Home: index.md
  - "1.10": b.md
  - More:
    - First: a.md
`;
const PAGES = {
  "docs/index.md": "# Home\n",
  "docs/a.md": '# A { #own }\n\nText\n{ #text }\n\n!!! note "Ice"\n    Thin.\n\n=== "One"\n    Tab.\n\n##Tight##\n',
  "docs/b.md": "# B\n",
  "docs/drafts/c.md": "# C\n",
};

async function built(files) {
  const workspace = new Workspace({ "mkdocs.yml": CONFIG, ...PAGES, ...files });
  expect((await workspace.build()).faults).toEqual([]);
  return workspace.pages();
}

const clean = () => built({});

test.each([
  ["no for false", "false", "no"],
  ["false as text from !ENV", "false", '!ENV [UNSET_IN_TEST, "false"]'],
  ["a number as a label", '"1.10"', "1.10"],
  ["an anchor on !ENV", "Pond", "&name !ENV [UNSET_IN_TEST, Pond]\nextra: { name: *name }"],
  ["150 aliases", "Pond", `&name Pond\nextra: { names: [${"*name, ".repeat(150)}] }`],
  ["a merge", "site_name: Pond", "extra: &base { site_name: Pond }\n<<: [*base]"],
  ["white space around a pattern", "  drafts/", "  # Drafts\n    drafts/\t"],
  ["patterns in a list", "|\n  drafts/", "[drafts/, A.md]"],
  ["an outline without dashes", /- (?=Home|"1|More|First)/g, ""],
  ["an item with two keys", '- "1', '  "1'],
  ["empty items", /(attr_list|a\.md)\n/g, "$&  -\n"],
  ["an empty section", /$/, "  - Later:\n"],
])("mkdocs.yml with %s gives the same site", async (_, from, to) => {
  const pages = await built({ "mkdocs.yml": CONFIG.replace(from, to) });
  expect(Object.keys(pages)).toEqual(["404.html", "a.html", "b.html", "index.html"]);
  expect(pages["index.html"]).toContain(">1.10<");
  expect(pages).toEqual(await clean());
});

test.each([
  ["at the ends of lines", /\n/g, "\t\n"],
  ["between words", / (?=note|"|\{)/g, "\t"],
])("tabs %s change no page", async (_, from, to) => {
  expect(await built({ "docs/a.md": PAGES["docs/a.md"].replace(from, to) })).toEqual(await clean());
});

const nested = Array.from({ length: 7 }, (_, at) => `k${at + 1}: &k${at + 1} [${`*k${at}, `.repeat(9)}]`).join("\n");

test.each([
  ["a: 1\nexclude_docs: *.tmp", "2:15", "there is no anchor &.tmp above"],
  ["nav: &all\n  - More: *all", "2:11", "*all is inside the value that it names"],
  ["extra:\n  <<: 3", "2:3", "<< can merge only mappings"],
  [`k0: &k0 [a]\n${nested}`, "1:1", "aliases repeat a value more than"],
  ["nav:\n\t- a.md", "2:1", "this line is indented with a tab"],
  ["a: 1\n---\nb: 2", "2:1", "a second document starts here"],
  ["# Pond\nsite_name:Pond", "2:1", "this file has no keys"],
])("the fault in %j is named", async (config, place, message) => {
  const { stderr } = await new Workspace({ "mkdocs.yml": config, ...PAGES }).call(". -o site");
  expect(stderr).toContain(`mkdocs.yml:${place}: error[invalid-config]: ${message}`);
});

test("a link to a folder of the project is followed, without what git ignores there", async () => {
  const workspace = new Workspace({
    "pond/.git/HEAD": "",
    "pond/.gitignore": "/shared/private.*",
    "pond/mkdocs.yml": "site_name: Pond",
    "pond/docs/index.md": "# Home",
    "pond/shared/a.md": "# A",
    "pond/shared/a.txt": "a",
    "pond/shared/private.md": "# Private",
    "pond/shared/private.txt": "private",
    "outside/b.md": "# B",
  });
  symlinkSync("../shared", workspace.path("pond/docs/guide"));
  symlinkSync(".", workspace.path("pond/docs/loop"));
  symlinkSync("../../outside", workspace.path("pond/docs/result"));
  expect((await workspace.call("pond -o site")).stderr).toContain("0 warnings");
  expect(Object.keys(workspace.pages())).toEqual(["404.html", "guide/a/index.html", "index.html"]);
  expect([workspace.has("site/guide/a.txt"), workspace.has("site/guide/private.txt")]).toEqual([true, false]);
});

test("a dead redirect is named by its target", async () => {
  const config = "plugins: [redirects: { redirect_maps: { old.md: gone.md } }]";
  const { stderr } = await new Workspace({ "mkdocs.yml": CONFIG + config, ...PAGES }).call(". -o site");
  expect(stderr).toContain("the redirect to gone.html leads nowhere");
});
