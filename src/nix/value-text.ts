import { leastIndent } from "../core/common/strings.js";
import { lexNix } from "./lexer.js";

/** How much source is scanned for a value: far more than any default that is worth showing. */
const LONGEST = 20_000;

/** The code of the binding whose name starts at `offset`. A name in an `inherit` has none. */
export function valueTextAt(source: string, offset: number): string | undefined {
  const rest = source.slice(offset, offset + LONGEST);
  const tokens = lexNix(rest).filter(({ type }) => type === "symbol" || type === "keyword" || type === "interpolation");
  const first = tokens.find(({ text }) => text !== ".");
  if (first?.text !== "=") return undefined;
  /** A stack of the open brackets, and of `let`, `with` and `assert`, whose `;` does not end the value. */
  const open: string[] = [];
  for (const { text, offset: at } of tokens.slice(tokens.indexOf(first) + 1)) {
    if (/^([([{]|\$\{|let|with|assert)$/.test(text)) open.push(text);
    else if (/^([)\]}]|in)$/.test(text)) open.pop();
    else if (text === ";" && /^(with|assert)$/.test(open.at(-1) ?? "")) open.pop();
    else if (text === ";" && open.length === 0) return dedented(rest.slice(first.offset + 1, at));
  }
  return undefined;
}

function dedented(code: string): string {
  const [first = "", ...lines] = code.trimEnd().split("\n");
  const indent = leastIndent(lines);
  return [first, ...lines.map((line) => line.slice(indent))].join("\n").trim();
}
