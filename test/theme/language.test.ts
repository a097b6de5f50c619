import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { directionOf, wordsIn } from "../../src/core/model/language.js";
import { ENGLISH } from "../../src/core/model/words.js";
import { accessibilityFaults, open } from "../support/browser.js";
import { book, fence, Workspace } from "../support/workspace.js";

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
