import type { Token } from "../../nix/lexer.js";
import { lexNix, packTokens, unpackTokens } from "../../nix/lexer.js";
import type { Range } from "../diagnostics/lines.js";
import type { Origin, Place, TextOrigin } from "../diagnostics/origin.js";
import type { Code } from "./nodes.js";

export const isNixListing = ({ lang }: Code): boolean => /^nix(?![\w-])/i.test(lang ?? "");

/** Maps a range in a listing's code to its place in the source. `origin` is the text that contains the listing. */
export function placeInListing(code: Code, at: Range, origin: Origin): Place {
  if (code.source) return code.source.locate(at);
  const { text } = origin as Partial<TextOrigin>;
  const start = code.position?.start.offset;
  if (text === undefined || start === undefined) return origin.locate();
  // The parser may have stripped indentation or `>` markers, so each line is found by searching for its text.
  const isFenced = /^[ \t]*(```|~~~|:::)/.test(text.slice(start, start + 40));
  let from = isFenced ? text.indexOf("\n", start) + 1 : start;
  let lineStart = 0;
  for (const line of code.value.split("\n")) {
    const words = line.trimStart();
    const found = text.indexOf(words, from);
    if (found < 0) break;
    const into = at.offset - lineStart - (line.length - words.length);
    if (at.offset <= lineStart + line.length)
      return origin.locate({ offset: found + Math.max(0, into), length: at.length });
    from = found + words.length;
    lineStart += line.length + 1;
  }
  return origin.locate({ offset: start, length: 0 });
}

const packedTokens = new WeakMap<Code, Uint32Array>();

/** The tokens of a Nix listing, which is lexed once for both its links and its colours. */
export function tokensOf(code: Code): Token[] {
  const packed = packedTokens.get(code);
  if (packed) return unpackTokens(packed, code.value);
  const tokens = lexNix(code.value);
  packedTokens.set(code, packTokens(tokens));
  return tokens;
}
