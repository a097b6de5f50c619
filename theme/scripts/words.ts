import { WORDS_GLOBAL } from "../../src/core/addresses/protocol.js";
import { SCRIPT_WORDS, type ScriptWords } from "../../src/core/model/script-words.js";

/** A site whose words are not the English ones has loaded its own by now. */
export const WORDS: ScriptWords = { ...SCRIPT_WORDS, ...(window as unknown as Record<string, object>)[WORDS_GLOBAL] };

export function numeral(count: number): string {
  try {
    return count.toLocaleString(document.documentElement.lang);
  } catch {
    return String(count);
  }
}
