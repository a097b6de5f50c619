import { stemmer } from "stemmer";

/** In lower case, and without accents. */
export const folded = (text: string): string =>
  /[^ -~]/.test(text)
    ? text
        .normalize("NFKD")
        .replace(/[\u0300-\u036f]/g, "")
        .normalize("NFC")
        .toLowerCase()
        .replaceAll("’", "'")
    : text.toLowerCase();

/** A run of letters and digits. */
export const TOKEN = /[\p{L}\p{N}\p{M}]+/gu;

const WORD = /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?![\p{Ll}\p{M}])|\p{Lu}?[\p{Ll}\p{Lo}\p{Lm}\p{M}]+|\p{N}+/gu;

/** Cut at every separator and change of case, and folded. */
export const wordsIn = (text: string): string[] =>
  /^[a-z]+$/.test(text) ? [text] : (text.match(WORD) ?? []).map(folded);

/** A name as it is compared: `log_line_prefix` and `logLinePrefix` have the same. */
export const keyOf = (text: string): string => wordsIn(text).join("") || text;

/** Short words, such as `dns` and `ids`, would lose too much. */
export const stemOf = (word: string): string => (word.length > 3 ? stemmer(word) : word);

/** Scripts that put no spaces between words. */
export const isUnspaced = (word: string): boolean =>
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(word);

const FILLERS = new Set(
  "a an and are as at be by can do does for from how i if in into is it me my of on or should that the this to want what when where which why with".split(
    " ",
  ),
);

const VERBS = new Set("add allow change configure create disable enable get make open set show use write".split(" "));

/** At the start of a query, it says what one wants to do, and the rest says what with. */
export const isCommonVerb = (word: string): boolean => VERBS.has(word);

/** A word that a question needs, and its answer does not. */
export const isFiller = (word: string): boolean => FILLERS.has(word);
