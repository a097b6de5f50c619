import { THESAURUS } from "./thesaurus.js";
import { stemOf } from "./words.js";

const LONGEST_PHRASE = 3;

const phrasesIn = (list: string): string[][] => list.split(",").map((phrase) => phrase.trim().split(" "));
const keyOf = (phrase: string[]): string => phrase.map(stemOf).join(" ");

const SYNONYMS = new Map<string, string[][]>();
for (const line of THESAURUS.split("\n").filter(Boolean)) {
  const [typed = "", meant = typed] = line.split(">");
  for (const key of phrasesIn(typed).map(keyOf))
    SYNONYMS.set(key, [...(SYNONYMS.get(key) ?? []), ...phrasesIn(meant).filter((phrase) => keyOf(phrase) !== key)]);
}

/** For each word of a query, the phrases that a manual may have in its place, or in place of a phrase that it is in. */
export function synonymsOf(words: string[]): string[][][] {
  const synonyms = words.map((): string[][] => []);
  const kept = [...words.keys()].filter((at) => !/^(a|an|the|my)$/.test(words[at] as string));
  for (const start of kept.keys())
    for (let end = start + 1; end <= Math.min(kept.length, start + LONGEST_PHRASE); end++) {
      const places = kept.slice(start, end);
      const found = SYNONYMS.get(keyOf(places.map((at) => words[at] as string))) ?? [];
      for (const at of places) synonyms[at]?.push(...found);
    }
  return synonyms;
}
