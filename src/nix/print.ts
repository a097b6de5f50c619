import { isRecord } from "../core/common/collections.js";
import { isPlainName } from "./lexer.js";

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

const quoteNix = (text: string): string =>
  `"${text.replace(/["\\\n\r\t]|\$\{/g, (mark) => ESCAPES[mark] ?? `\\${mark}`)}"`;

export const nixName = (name: string): string => (isPlainName(name) ? name : quoteNix(name));

/** Prints a raw JSON value as Nix code. */
export function printNix(value: unknown, indent = ""): string {
  if (typeof value === "string") return printString(value, indent);
  // A float in Nix always has a point.
  if (typeof value === "number") return String(value).replace(/^(-?\d+)e/, "$1.0e");
  if (typeof value !== "object" || value === null) return String(value);
  const inner = `${indent}  `;

  const literal = literalOf(value);
  if (literal !== undefined) return literal;
  if (Array.isArray(value)) {
    const items = value.map((item) => {
      const code = printNix(item, inner);
      const isCompound = code.startsWith("-") || (literalOf(item) !== undefined && /^[^<"[{(].*\s/s.test(code));
      return isCompound ? `(${code})` : code;
    });
    return enclose("[", items, "]", indent);
  }
  const bindings = Object.entries(value).map(([name, item]) => `${nixName(name)} = ${printNix(item, inner)};`);
  return enclose("{", bindings, "}", indent);
}

/** The code that a wrapper such as `literalExpression` stands for. */
export function literalOf(value: unknown): string | undefined {
  if (!isRecord(value)) return undefined;
  const { _type: type, text, name } = value;
  if ((type === "literalExpression" || type === "literalExample") && text !== undefined) {
    return typeof text === "string" ? text : printNix(text, "  ");
  }
  return type === "derivation" && typeof name === "string" ? `<derivation ${name}>` : undefined;
}

function printString(text: string, indent: string): string {
  // Use an indented string only if it keeps the text unchanged: it strips shared indentation, and here ends in a line
  // break.
  if (!/^\S/.test(text) || !/\n.*\n$/s.test(text) || /\r|'\$\{/.test(text)) return quoteNix(text);
  const lines = text
    .slice(0, -1)
    .replace(/''|\$\{/g, (mark) => (mark === "''" ? "'''" : `''${mark}`))
    .split("\n");
  return `''\n${lines.map((line) => (line ? `${indent}  ${line}\n` : "\n")).join("")}${indent}''`;
}

function enclose(open: string, items: string[], close: string, indent: string): string {
  const line = [open, ...items, close].join(" ");
  if (line.length <= 60 && !line.includes("\n")) return line;
  return `${open}\n${items.map((item) => `${indent}  ${item}\n`).join("")}${indent}${close}`;
}
