export interface Query {
  /** In lower case. `*` stands for anything. */
  terms: string[];
  /** Written as one dotted name, so that its terms have an order and may fill in placeholders. */
  isPath: boolean;
  /** All of it, in lower case and with single spaces. */
  phrase: string;
  /** A function's type, without white space. */
  signature?: string;
}

const MOST_TERMS = 12;
const LONGEST = 300;

/** The parts of an option's or a function's name. Quotes and angle brackets may hold dots. */
export const partsOfName = (name: string): string[] =>
  /["<]/.test(name)
    ? (name.match(/"[^"]*"|<[^<>]*>|[^.]+/g) ?? []).map((part) => part.replace(/^"(.*)"$/, "$1"))
    : name.split(".");

/** The words of a heading or a query. */
export const wordsOf = (text: string): string[] =>
  text.match(/[\p{L}\p{N}\p{M}_*+]+(?:['’-][\p{L}\p{N}\p{M}_*]+)*'?/gu) ?? [];

export const folded = (text: string): string => text.toLowerCase().replaceAll("’", "'");

export function parseQuery(typed: string): Query {
  const whole = folded(typed.slice(0, LONGEST)).replace(/\s+/g, " ").trim();
  if (/->|::/.test(whole))
    return {
      terms: wordsOf(whole).slice(0, MOST_TERMS),
      isPath: false,
      phrase: whole,
      signature: whole.replaceAll(" ", ""),
    };
  // A pasted line of configuration means its left side.
  const phrase = (/^([^ =]*(?:"[^"]*"[^ =]*)*) ?=/.exec(whole)?.[1] || whole).replace(/^[`#]+|[`;]+$/g, "");
  const isPath = phrase.includes(".") && !/[ /]/.test(phrase.replace(/"[^"]*"|<[^<>]*>|\$\{[^}]*\}/g, ""));
  const path = phrase.replace(/^(config|options)\.(?=[^.]+\.)/, "").replace(/\$\{[^}]*\}/g, "*");
  const terms = isPath ? partsOfName(path).filter(Boolean) : wordsOf(phrase);
  return { terms: terms.slice(0, MOST_TERMS), isPath, phrase };
}
