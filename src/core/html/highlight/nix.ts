import { lexNix, type Token, type TokenType } from "../../../nix/lexer.js";
import { addSegment, type Segment, type SegmentKind } from "./segments.js";

const KINDS: Partial<Record<TokenType, SegmentKind>> = {
  comment: "comment",
  keyword: "keyword",
  number: "constant",
  path: "string",
  uri: "string",
  quote: "string",
  string: "string",
  escape: "special",
  interpolation: "special",
};

const CONSTANTS = new Set(["true", "false", "null"]);
const BUILTINS = new Set(["builtins", "import", "derivation", "throw", "abort", "toString", "map", "fetchTarball"]);

export function highlightNix(code: string, tokens: readonly Token[] = lexNix(code)): Segment[] {
  const kinds = tokens.map(({ type, text }, index) => {
    if (type !== "name" || tokens[index - 1]?.text === ".") return KINDS[type];
    return CONSTANTS.has(text) ? "constant" : BUILTINS.has(text) ? "function" : undefined;
  });
  tokens.forEach(({ type, text }, index) => {
    if (text === "=" && type === "symbol") markAttributePath(tokens, kinds, index);
  });
  const segments: Segment[] = [];
  tokens.forEach(({ text }, index) => {
    addSegment(segments, text, kinds[index]);
  });
  return segments;
}

/** Marks the names and dots before an `=`. */
function markAttributePath(tokens: readonly Token[], kinds: (SegmentKind | undefined)[], equals: number): void {
  for (let index = tokens[equals - 1]?.type === "space" ? equals - 2 : equals - 1; index >= 0; index--) {
    const { type, text } = tokens[index] as Token;
    if (type === "name" || (type === "symbol" && text === ".")) kinds[index] = "attribute";
    else if (type !== "quote" && type !== "string") return;
  }
}
