import { WORDS_GLOBAL } from "../../src/core/addresses/protocol.js";
import { SCRIPT_WORDS, type ScriptWords } from "../../src/core/model/script-words.js";

/** The UI's words. A site in another language has loaded its translations into the global before this runs. */
export const WORDS: ScriptWords = { ...SCRIPT_WORDS, ...(window as unknown as Record<string, object>)[WORDS_GLOBAL] };

export function numeral(count: number): string {
  try {
    return count.toLocaleString(document.documentElement.lang);
  } catch {
    return String(count);
  }
}
