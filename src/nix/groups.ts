import { LIMITS } from "../core/common/limits.js";
import type { Token } from "./lexer.js";

/** What stands in a pair of brackets or quotes, or between `let` and `in`. */
export interface Group {
  type: "group";
  /** The text of the opening token, such as `{` or `let`. */
  text: string;
  offset: number;
  end: number;
  items: Item[];
}

export type Item = Token | Group;

const CLOSERS = new Map([
  ["{", "}"],
  ["${", "}"],
  ["[", "]"],
  ["(", ")"],
  ["let", "in"],
  ['"', '"'],
  ["''", "''"],
]);

export const endOf = (item: Item): number => (item.type === "group" ? item.end : item.offset + item.text.length);

export const isSymbol = (item: Item | undefined, text: string): boolean =>
  (item?.type === "symbol" || item?.type === "keyword") && item.text === text;

export const isGroup = (item: Item | undefined, text: string): item is Group =>
  item?.type === "group" && item.text === text;

/** Nests any tokens by their brackets, without spaces and comments. An unclosed group ends with its parent. */
export function groupTokens(tokens: readonly Token[]): Item[] {
  const end = tokens.length > 0 ? endOf(tokens.at(-1) as Token) : 0;
  const open: Group[] = [{ type: "group", text: "", offset: 0, end, items: [] }];
  for (const token of tokens) {
    const { type, text, offset } = token;
    if (type === "space" || type === "comment") continue;
    const inner = open.at(-1) as Group;
    const isMark = type === "symbol" || type === "keyword" || type === "interpolation" || type === "quote";
    const opens = isMark && CLOSERS.has(text) && !(type === "quote" && inner.text === text);
    if (opens && open.length > LIMITS.nesting) return [];
    if (opens) {
      const group: Group = { type: "group", text, offset, end, items: [] };
      inner.items.push(group);
      open.push(group);
    } else if (isMark && /^([)\]}"]|in|'')$/.test(text)) {
      const closed = open.findLastIndex((group) => CLOSERS.get(group.text) === text);
      if (closed > 0) for (const group of open.splice(closed)) group.end = offset + text.length;
      else inner.items.push(token);
    } else inner.items.push(token);
  }
  return (open[0] as Group).items;
}
