import { isStopWord } from "./common-words.js";
import { NAME, namesIn } from "./pasted.js";
import { folded, keyOf, wordsIn } from "./words.js";

export interface Query {
  /** The query without pasted syntax around it, in lower case and with single spaces. */
  phrase: string;
  words: string[];
  /** If the query is one dotted name: its parts, each normalised by `keyOf`. `*` is a wildcard. */
  path?: string[];
  /** The paths of the further names that a pasted text has. */
  otherPaths?: string[][];
  /** Whether the name comes from an error or from code, where a name starts at its first part. */
  isPasted?: boolean;
  /** If the query is one name: its last part, as it was typed. */
  lastPart?: string;
  /** A function's type. */
  signature?: string;
}

const MOST_WORDS = 12;
const LONGEST = 300;

const PATH = new RegExp(String.raw`^\.?${NAME}\.?$`, "u");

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
  return bare && !/"\."/.test(line) ? bare : line;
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

const partsOf = (name: string): string[] => partsOfName(name).filter(Boolean).slice(0, MOST_WORDS);

export function parseQuery(typed: string): Query {
  const [pasted, ...others] = namesIn(typed);
  const meant = pasted?.slice(0, LONGEST) ?? unwrapped(typed).replace(/^\d+ ?\| ?(?=\w)/, "");
  const phrase = folded(meant);
  if (PATH.test(meant) && (pasted || /[.*]/.test(meant))) {
    const parts = partsOf(meant);
    const words = parts.filter((part) => keyOfPart(part) !== "*").flatMap(wordsIn);
    return {
      phrase,
      words: words.slice(-MOST_WORDS),
      path: parts.map(keyOfPart),
      otherPaths: others.map((name) => partsOf(name).map(keyOfPart)),
      isPasted: pasted !== undefined,
      lastPart: parts.at(-1),
    };
  }
  if (/->|→|::/.test(meant) && !/[\da-f]::[\da-f]*$/.test(phrase)) return { phrase, words: [], signature: meant };
  // A lone letter with symbols, such as `c++` or `-j`, has no useful word, so it is matched literally.
  const words =
    /^\W*\w\W+$|^\W+\w$/.test(meant) && /^[ -~]+$/.test(meant) ? [] : wordsIn(meant.replace(SWITCHING, "enable"));
  return {
    phrase,
    lastPart: meant.includes(" ") ? undefined : meant,
    words: (words.length > MOST_WORDS ? words.filter((word) => !isStopWord(word)) : words).slice(0, MOST_WORDS),
  };
}
