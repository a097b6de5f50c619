import { memoize } from "../common/memoize.js";
import type { Dialect } from "./reading.js";

/** The languages that do not quote as English does. Each has its opening and closing marks, double and then single. */
const QUOTES: [languages: RegExp, marks: string | string[]][] = [
  [/^(de|fr|it)-(ch|li)\b/, "«»‹›"],
  [/^(de|cs|sk|sl|bg|et|is|lt|hr|sr|mk|ka)\b/, "„“‚‘"],
  [/^fr\b/, ["«\u202f", "\u202f»", "“", "”"]],
  [/^(es|it|ca|el|eu|pt-pt)\b/, "«»“”"],
  [/^(ru|uk|be)\b/, "«»„“"],
  [/^(no|nb|nn)\b/, "«»‘’"],
  [/^(ar|fa|ckb)\b/, "«»‹›"],
  [/^(pl|ro)\b/, "„”«»"],
  [/^hu\b/, "„”»«"],
  [/^(sv|fi|he)\b/, "””’’"],
  [/^(ja|zh-(hant|tw|hk))\b/, "「」『』"],
];

/** The variant of a dialect that curls typed quotes as a language does. */
export const withQuotesOf = memoize(<Kind extends Dialect>(language: string, dialect: Kind): Kind => {
  const quotes = QUOTES.find(([languages]) => languages.test(language.toLowerCase()))?.[1];
  if (!quotes) return dialect;
  const rules: Dialect["rules"] = [...dialect.rules, (md) => void md.set({ quotes })];
  return { ...dialect, rules };
});
