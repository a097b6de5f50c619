import { stemmer } from "stemmer";

/** Lower-cases a text and strips its accents. */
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

/** Splits a text into folded words, at every separator and change of case. An accent without a letter is no word. */
export const wordsIn = (text: string): string[] =>
  /^[a-z]+$/.test(text) ? [text] : (text.match(WORD) ?? []).map(folded).filter(Boolean);

/** A name's comparison key, which is equal for `log_line_prefix` and `logLinePrefix`. */
export const keyOf = (text: string): string => wordsIn(text).join("") || text;

/** A word's stem. Short words such as `dns` and `ids` stay whole, since stemming would cut off too much. */
export const stemOf = (word: string): string => (word.length > 3 ? stemmer(word) : word);

/** Whether a word is in a script that puts no spaces between words. */
export const isUnspaced = (word: string): boolean =>
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u.test(word);
