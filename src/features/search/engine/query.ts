import { folded, isStopWord, keyOf, wordsIn } from "./words.js";

export interface Query {
  /** The query without pasted syntax around it, in lower case and with single spaces. */
  phrase: string;
  words: string[];
  /** If the query is one dotted name: its parts, each normalised by `keyOf`. `*` is a wildcard. */
  path?: string[];
  /** A function's type, without white space. */
  signature?: string;
}

const MOST_WORDS = 12;
const LONGEST = 300;

const PART = String.raw`(?:[\p{L}\p{N}_'*+-]+|"[^"]*"|<[^<>]*>|\$\{[^}]*\})`;
const NAME = String.raw`${PART}(?:\.${PART})*`;
const PATH = new RegExp(String.raw`^\.?${NAME}\.?$`, "u");
/** Extracts the name from pasted text: the left side of an assignment, or the name that a Nix error quotes. */
const PASTED = new RegExp(String.raw`^[{ ]*(${NAME}) ?=(?!=)|\x60(${PART}(?:\.${PART})+?)['\x60](?!\w)`, "u");

/** Phrases such as "turn off", which are searched as `enable`, since that is what the option is called. */
const SWITCHING = /\b(?:(?:turn|switch)(?:ing)? o(?:n|ff)|(?:de)?activate)\b/gi;

/** The parts of an option's or a function's name. Quotes and angle brackets may hold dots. */
export const partsOfName = (name: string): string[] =>
  /["<$]/.test(name)
    ? (name.match(/"[^"]*"|<[^<>]*>|\$\{[^}]*\}|[^.]+/g) ?? []).map((part) => part.replace(/^"(.*)"$/, "$1"))
    : name.split(".");

function unwrapped(typed: string): string {
  const line = typed
    .slice(0, LONGEST)
    .replace(/\s+/g, " ")
    .replace(/^ ?(?:#+|\/\*|[-+] )(?= ?\S)| ?[;,]+ ?$/g, "")
    .trim();
  const bare = /^["'`“‘](.*?)["'`”’]$/.exec(line)?.[1];
  const meant = bare && !/"\."/.test(line) ? bare : line;
  const [, assigned, quoted] = PASTED.exec(meant) ?? [];
  return assigned ?? quoted ?? meant;
}

function keyOfPart(part: string): string {
  if (/^(<.*>|\$\{.*\})$/.test(part)) return "*";
  return part.includes("*")
    ? part
        .split("*")
        .map((piece) => wordsIn(piece).join(""))
        .join("*")
    : keyOf(part);
}

export function parseQuery(typed: string): Query {
  const meant = unwrapped(typed);
  const phrase = folded(meant);
  if (PATH.test(meant) && /[.*]/.test(meant)) {
    const parts = partsOfName(meant).filter(Boolean).slice(0, MOST_WORDS);
    const words = parts.filter((part) => keyOfPart(part) !== "*").flatMap(wordsIn);
    return { phrase, words: words.slice(-MOST_WORDS), path: parts.map(keyOfPart) };
  }
  if (/->|::/.test(meant) && !/[\da-f]::[\da-f]*$/.test(phrase))
    return { phrase, words: [], signature: phrase.replaceAll(" ", "") };
  // A lone letter with symbols, such as `c++` or `-j`, has no useful word, so it is matched literally.
  const words =
    /^\W*\w\W+$|^\W+\w$/.test(meant) && /^[ -~]+$/.test(meant) ? [] : wordsIn(meant.replace(SWITCHING, "enable"));
  return {
    phrase,
    words: (words.length > MOST_WORDS ? words.filter((word) => !isStopWord(word)) : words).slice(0, MOST_WORDS),
  };
}
