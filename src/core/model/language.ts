import { requirePackageFile } from "../host/package-files.js";
import { ENGLISH, type Words } from "./words.js";

/** The languages that have a file in locales/. */
const TRANSLATED = new Set(["de", "es", "fr", "ja", "zh"]);

/** The interface strings for a language tag, in English if there is no translation. The user's `overrides` win. */
export function wordsIn(tag: string, overrides: Record<string, string> = {}): Words {
  const language = tag.toLowerCase().replace(/-.*/, "");
  const words = TRANSLATED.has(language) ? requirePackageFile<Words>(`locales/${language}.json`) : ENGLISH;
  return { ...words, ...overrides };
}

export type Direction = "ltr" | "rtl";

/** The direction of a language's script, unless the source has `stated` one. */
export function directionOf(tag: string, stated?: string): Direction {
  if (stated === "ltr" || stated === "rtl") return stated;
  const script = /-([a-z]{4})(-|$)/i.exec(tag)?.[1];
  const isRightToLeft = script
    ? /^(arab|hebr|thaa|nkoo|syrc|adlm)$/i.test(script)
    : /^(ar|arz|ckb|dv|fa|he|ks|ps|sd|syr|ug|ur|yi)(-|$)/i.test(tag);
  return isRightToLeft ? "rtl" : "ltr";
}
