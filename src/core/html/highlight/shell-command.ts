// Finds where a typed shell command ends, parsing only as much syntax as that needs.

const TOKEN = new RegExp(
  [
    /\\[\s\S]/,
    /(?<=^|\s)#.*/,
    /'[^']*'|"(?:\\[\s\S]|[^"\\])*"|`[^`]*`/,
    /<<<|<<-? ?\\?(?<quote>['"]?)(?<delimiter>[A-Za-z_][\w-]*)\k<quote>/,
    /\$\{[^}\n]*\}|&&|[^\s\\'"`<(){};&|]+|[^ \t]/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

const OPENING_WORD = /^(if|for|while|until|case)$/;
const CLOSING_WORD = /^(fi|done|esac)$/;
/** A reserved word counts only where a command starts, which is after one of these. */
const BEFORE_COMMAND = /^([\n;&|({]|&&|then|do|else)$/;

/** The offset after the line that ends a here-document. */
function endOfHereDocument(text: string, start: number, delimiter: string): number | undefined {
  const lastLine = new RegExp(`^[ \\t]*${delimiter}[ \\t]*(?:\\n|$)`, "gm");
  lastLine.lastIndex = start;
  return lastLine.test(text) ? lastLine.lastIndex : undefined;
}

/** The length of the command that a text starts with, with its last line break. Undefined if it never ends. */
export function lengthOfCommand(text: string): number | undefined {
  const tokens = new RegExp(TOKEN);
  const delimiters: string[] = [];
  let depth = 0;
  let previous = "\n";
  for (let match = tokens.exec(text); match; match = tokens.exec(text)) {
    const [token] = match;
    const startsCommand = BEFORE_COMMAND.test(previous);
    const isOpenQuote = /^['"`]$/.test(token);
    if (isOpenQuote) return undefined;
    if (token.startsWith("#")) continue;
    if (match.groups?.delimiter) delimiters.push(match.groups.delimiter);
    else if (token === "(" || token === "{" || (startsCommand && OPENING_WORD.test(token))) depth++;
    else if (token === ")" || token === "}" || (startsCommand && CLOSING_WORD.test(token))) depth--;
    else if (token === "\n") {
      for (const delimiter of delimiters.splice(0)) {
        const end = endOfHereDocument(text, tokens.lastIndex, delimiter);
        if (end === undefined) return undefined;
        tokens.lastIndex = end;
      }
      if (depth <= 0 && previous !== "&&" && previous !== "|") return tokens.lastIndex;
    }
    previous = token;
  }
  return depth > 0 ? undefined : text.length;
}
