import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { wordsIn } from "../dist/library/core/model/language.js";
import { ENGLISH } from "../src/core/model/words.js";

const gapsOf = (words) =>
  Object.fromEntries(
    Object.entries(words).map(([key, word]) => [key, new Set(word.split("|").map((form) => form.split("{}").length))]),
  );

test.each(readdirSync("locales").filter((name) => name.endsWith(".json")))(
  "%s has every key with the English gaps, and the library finds it",
  (name) => {
    const words = JSON.parse(readFileSync(`locales/${name}`, "utf8"));
    expect(gapsOf(words)).toEqual(gapsOf(ENGLISH));
    expect(wordsIn(name.replace(".json", ""))).toEqual(words);
  },
);
