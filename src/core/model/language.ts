import { GERMAN } from "./translations/de.js";
import { SPANISH } from "./translations/es.js";
import { FRENCH } from "./translations/fr.js";
import { JAPANESE } from "./translations/ja.js";
import { CHINESE } from "./translations/zh.js";
import { ENGLISH, type Words } from "./words.js";

const CATALOGUES = new Map(Object.entries({ de: GERMAN, es: SPANISH, fr: FRENCH, ja: JAPANESE, zh: CHINESE }));

/** English where docbuild lacks the language. `own` are the user's, which win. */
export const wordsIn = (tag: string, own: Record<string, string> = {}): Words => ({
  ...(CATALOGUES.get(tag.toLowerCase().replace(/-.*/, "")) ?? ENGLISH),
  ...own,
});

export type Direction = "ltr" | "rtl";

/** `stated` is what a source says of itself, if anything. */
export function directionOf(tag: string, stated?: string): Direction {
  if (stated === "ltr" || stated === "rtl") return stated;
  const script = /-([a-z]{4})(-|$)/i.exec(tag)?.[1];
  const isRightToLeft = script
    ? /^(arab|hebr|thaa|nkoo|syrc|adlm)$/i.test(script)
    : /^(ar|arz|ckb|dv|fa|he|ks|ps|sd|syr|ug|ur|yi)(-|$)/i.test(tag);
  return isRightToLeft ? "rtl" : "ltr";
}
