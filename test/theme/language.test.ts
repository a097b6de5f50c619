import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { directionOf, wordsIn } from "../../src/core/model/language.js";
import { ENGLISH } from "../../src/core/model/words.js";
import { accessibilityFaults, open } from "../support/browser.js";
import { book, fence, include, optionsJson, startPreview, Workspace } from "../support/workspace.js";

const CHAPTERS = book({
  "a.md": `# Eins {#a}\n\nSiehe [](#b).\n\n${fence("nix", "{ a = 1; }")}\n## Teich {#b}\n\n## See {#c}`,
  "z.md": "# Zwei {#z}",
});

test.each(["de", "fr", "es", "ja", "zh"])("each word in %s has the gaps of the English one", (language) => {
  const gaps = (words) =>
    Object.entries(words)
      .map(([key, word]) => [key, ...new Set(word.split("|").map((form) => form.split("{}").length))])
      .sort();
  expect(gaps(wordsIn(language))).toEqual(gaps(ENGLISH));
  expect(wordsIn(`${language.toUpperCase()}-XX`).next).not.toBe("Next");
});

test("labels, the frame and the scripts follow the language, and a setting replaces a word as text", async () => {
  const workspace = new Workspace(CHAPTERS);
  await workspace.build({ language: "de-AT", word: { onThisPage: "<b>Hier</b>" } });
  const page = await open(pathToFileURL(workspace.path("site/a.html")).href);
  await page.getByText("Siehe Abschnitt „Teich“.").waitFor();
  await page.getByRole("navigation", { name: "<b>Hier</b>" }).waitFor();
  await page.getByRole("link", { name: "Weiter Zwei" }).waitFor();
  await page.getByRole("button", { name: "Suche" }).click();
  await page.getByRole("combobox", { name: "Dieses Handbuch durchsuchen" }).fill("zwie");
  await page.getByText("Eine Vermutung: ähnliche Schreibweise").waitFor();
});

test("a key that is no word's is refused", async () => {
  const { diagnostics } = await new Workspace(CHAPTERS).check({ word: { nxet: "On" } });
  expect(diagnostics).toMatchObject([{ code: "invalid-config", hint: 'did you mean "next"?' }]);
});

test("a right-to-left language mirrors the layout, but not a listing", async () => {
  expect(["fa", "he-IL", "az-Arab", "ks-Deva", "fi"].map((tag) => directionOf(tag))).toEqual([
    "rtl",
    "rtl",
    "rtl",
    "ltr",
    "ltr",
  ]);
  const workspace = new Workspace(CHAPTERS);
  await workspace.build({ language: "fa" });
  const page = await open(pathToFileURL(workspace.path("site/a.html")).href);
  const [sidebar, main, outline] = await Promise.all(
    [".sidebar", "main", ".outline"].map((part) => page.locator(part).boundingBox()),
  );
  expect([outline.x + outline.width <= main.x, main.x + main.width <= sidebar.x]).toEqual([true, true]);
  expect(await page.evaluate('getComputedStyle(document.querySelector("pre")).direction')).toBe("ltr");
  expect(await accessibilityFaults(page)).toEqual([]);
});

test("an mdBook may say its direction", async () => {
  const workspace = new Workspace({
    "book.toml": '[book]\ntext-direction = "rtl"',
    "src/SUMMARY.md": "- [A](a.md)",
    "src/a.md": "# A",
  });
  await workspace.build();
  expect(workspace.read("site/a.html")).toContain('lang="en" dir="rtl"');
});

const OPTIONS = include("options", "id-prefix: opt-", "list-id: all", "source: options.json");

/** The pieces of an element's text, in the order in which they stand from left to right. */
const fromLeft = (locator, ...pieces) =>
  locator.evaluate((element, pieces) => {
    const lefts = [];
    const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node; node = walker.nextNode())
      for (let index = 0; index < node.length; index++) {
        const range = new Range();
        range.setStart(node, index);
        range.setEnd(node, index + 1);
        lefts.push(range.getBoundingClientRect().left);
      }
    const leftOf = (piece) => lefts[element.textContent.indexOf(piece)];
    if (pieces.some((piece) => leftOf(piece) === undefined)) return element.textContent;
    return pieces.toSorted((one, other) => leftOf(one) - leftOf(other));
  }, pieces);

test("in a right-to-left manual each text keeps its own direction", async () => {
  const workspace = new Workspace({
    ...book({
      "a.md": [
        "# Nix دليل {#a}",
        "NixOS نظام /etc/nixos ثم C++ ثم --flag هنا",
        "انظر [](#b)",
        fence('nix title="/etc/a.nix"', "1"),
        "## Git فرع {#b}",
        "## Why? {#c}",
        "[](#dead)",
        OPTIONS,
      ].join("\n\n"),
    }),
    "options.json": optionsJson({
      port: {
        type: "16 bit integer",
        description: "Nginx خادم\n\n- An item.",
        example: { a: 1, long: "x".repeat(80) },
      },
    }),
  });
  workspace.write({ "docbuild.json": { language: "ar" } });
  const page = await open(`${(await startPreview(workspace)).url}a.html`);
  const expectOrder = async (selector, ...pieces) =>
    expect(await fromLeft(page.locator(selector).first(), ...pieces.toReversed())).toEqual(pieces);
  await expectOrder(".outline a:has-text('Why')", "Why", "?");
  await expectOrder(".outline a:has-text('Git')", "فرع", "Git");
  await expectOrder(".sidebar a:has-text('Nix')", "دليل", "Nix");
  await expectOrder("main p", "--", "flag", "C", "++", "/etc", "etc", "نظام", "NixOS");
  await expectOrder("a.xref", "the", "“", "فرع", "Git", "”");
  await expectOrder("figcaption", "/", "etc");
  await expectOrder(".options dd p", "خادم", "Nginx");
  await expectOrder(".options li", "An", ".");
  await expectOrder(".fields dd", "16", "bit");
  await expectOrder(".options pre", "{", "a =");
  await expectOrder(".docbuild-faults summary", "1", "error");
  await page.getByRole("button", { name: "Search" }).click();
  await page.getByRole("combobox").fill("zzzz مجهول");
  await expectOrder(".search-status:has-text('No match')", "No", "“", "مجهول", "zzzz", "”");
});

test.each([
  ["de", "„a ‚b‘ c’s“"],
  ["de-CH", "«a ‹b› c’s»"],
  ["fr", "«\u202fa “b” c’s\u202f»"],
  ["en", "“a ‘b’ c’s”"],
])("typed quotes follow the language %s, and move no address", async (language, quoted) => {
  const typed = `"a 'b' c's"`;
  const workspace = new Workspace({
    ...book({ "a.md": `# A {#a}\n\n${typed}\n\n## On "it" now\n\n${OPTIONS}` }),
    "options.json": optionsJson({ port: { description: typed } }),
  });
  await workspace.build({ language, footer: typed });
  const page = await open(pathToFileURL(workspace.path("site/a.html")).href);
  await page.waitForLoadState();
  expect((await page.locator("body").textContent()).split(quoted)).toHaveLength(4);
  expect(await page.locator("main h2").getAttribute("id")).toMatch(/on-it-now$/);
});
