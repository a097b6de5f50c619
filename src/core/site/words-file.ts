import { WORDS_GLOBAL } from "../addresses/protocol.js";
import { SCRIPT_WORDS } from "../model/script-words.js";
import type { Words } from "../model/words.js";
import type { OutputFile } from "./output.js";

/** A script with the strings that differ from the English ones, which the theme's scripts already contain. */
export function wordsFile(words: Words): OutputFile | undefined {
  const own = Object.entries(SCRIPT_WORDS).flatMap(([key, english]) => {
    const word = words[key as keyof Words];
    return word === english ? [] : [[key, word]];
  });
  const render = (): string => `${WORDS_GLOBAL} = ${JSON.stringify(Object.fromEntries(own))};\n`;
  return own.length > 0 ? { path: "assets/docbuild-words.js", render } : undefined;
}
