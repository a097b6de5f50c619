import { WORDS_GLOBAL } from "../addresses/protocol.js";
import { SCRIPT_WORDS } from "../model/script-words.js";
import type { Words } from "../model/words.js";
import type { OutputFile } from "./output.js";

/** The scripts carry the English words, so only the others are a file. */
export function wordsFile(words: Words): OutputFile | undefined {
  const own = Object.entries(SCRIPT_WORDS).flatMap(([key, english]) => {
    const word = words[key as keyof Words];
    return word === english ? [] : [[key, word]];
  });
  const render = (): string => `${WORDS_GLOBAL} = ${JSON.stringify(Object.fromEntries(own))};\n`;
  return own.length > 0 ? { path: "assets/docbuild-words.js", render } : undefined;
}
