// Finds the names in what a reader pastes: a Nix error, a line of a listing, or a whole module.

const PART = String.raw`(?:[\p{L}\p{N}_'*+-]+|"[^"]*"|<[^<>]*>|\$\{[^}]*\})`;
export const NAME = String.raw`${PART}(?:\.${PART})*`;

/** A name in any of the quotes that Nix, Nixpkgs or a chat program puts around it. */
const QUOTED = String.raw`(?<![\p{L}\p{N}])[\x60'‘"“](?!['"])(${PART}(?:\.${PART})*?)['\x60’"”](?![\p{L}\p{N}'])`;
const NEW_NAME = new RegExp(`(?:renamed|changed|moved) to ${QUOTED}|[Uu]se ${QUOTED} instead`, "gu");
const OPTION = new RegExp(`\\boption(?: definition)? ${QUOTED}`, "gu");
const MISSING = new RegExp(`(?:undefined variable|error: attribute) ${QUOTED}`, "gu");
const ANY_QUOTED = new RegExp(QUOTED, "gu");

/** The line numbers that Nix puts before the lines that it quotes. */
const MARGIN = /(?<!\S)\d+ ?\|(?!\|)/;
/** A string, a comment, a name with the `=` after it, or a sign that gives a module its structure. */
const TOKEN = new RegExp(String.raw`(${NAME})(\s*=(?!=))?|''[^]*?''|#[^\n]*\n|[{}[\];]`, "gu");
const CODE_START = new RegExp(String.raw`^\s*(?:[{}]|let\s|[\w-]+\s*[:@]\s*\{|${NAME}\s*=(?!=))`, "u");

const MOST_NAMES = 4;
const LONGEST = 8_000;

const namesBy = (pattern: RegExp, text: string): string[] =>
  [...text.matchAll(pattern)].map(([, one, other]) => one ?? other ?? "");

const dotted = (names: string[]): string[] => names.filter((name) => name.includes("."));

/** The whole names that Nix code sets, in their order: `a = { b = 1; };` sets `a.b`. */
function assignedIn(code: string): string[] {
  const names: string[] = [];
  const open: { name: string; depth: number; before: number }[] = [];
  let [depth, lets, lists] = [0, 0, 0];
  const close = (): void => {
    const name = open.map(({ name }) => name).join(".");
    if (open.pop()?.before === names.length) names.push(name);
  };
  let isWith = false;
  for (const [token, name, equals] of code.matchAll(TOKEN)) {
    if (token === "let") lets++;
    else if (token === "in") lets = Math.max(0, lets - 1);
    else if (token === "[" || token === "]") lists = Math.max(0, lists + (token === "[" ? 1 : -1));
    else if (lets > 0 || lists > 0) continue;
    else if (name && equals) {
      if (open.at(-1)?.depth === depth) close();
      open.push({ name, depth, before: names.length });
    } else if (token === "{" || token === "}") depth += token === "{" ? 1 : -1;
    else if (token === "with") isWith = true;
    else if (token === ";") {
      while (!isWith && (open.at(-1)?.depth ?? -Infinity) >= depth) close();
      isWith = false;
    }
  }
  while (open.length > 0) close();
  return names.length > 1 ? names.filter((name) => name !== "imports") : names;
}

/** The names that lines with a margin set, those of a line that Nix underlines first. */
function assignedInLines(text: string): string[] {
  const lines = text.split(MARGIN).slice(1);
  const marked = lines.filter((line) => /\|\s*\^/.test(line)).slice(-1);
  return [...marked, lines.join("\n")].flatMap(assignedIn);
}

/** The names that a pasted text is about, the likeliest first. There are none if it is not an error or Nix code. */
export function namesIn(pasted: string): string[] {
  // A trace has its cause at the end.
  const text = pasted.includes("error:") ? pasted.slice(-LONGEST) : pasted.slice(0, LONGEST);
  const code = text.replace(/^\s*(?:#+|\/\*|[-+] )/, "").replace(/^\s*(["'`“‘])([^"]*=.*)["'`”’]\s*$/, "$2");
  const cause = text.slice(Math.max(0, text.lastIndexOf("error:")));
  const readings = [
    () => (CODE_START.test(code) && !text.includes("error:") ? assignedIn(code) : []),
    () => namesBy(NEW_NAME, cause),
    () => namesBy(OPTION, cause).slice(0, 1),
    () => namesBy(MISSING, cause),
    () => assignedInLines(cause),
    () => (/`|^\s*(error|trace|(evaluation )?warning):/.test(cause) ? dotted(namesBy(ANY_QUOTED, cause)) : []),
    () => namesBy(OPTION, text).slice(-1),
    () => assignedInLines(text),
    () => (/\n|\{[^{=]*=[^;]*;/.test(text) ? assignedIn(text) : []),
  ];
  for (const read of readings) {
    const names = read();
    if (names.length > 0) return [...new Set(names)].slice(0, MOST_NAMES);
  }
  return [];
}
