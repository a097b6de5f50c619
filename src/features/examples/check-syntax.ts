import type { Fault } from "../../core/diagnostics/collector.js";
import { tokensOf } from "../../core/model/listing.js";
import type { Code } from "../../core/model/nodes.js";
import { groupTokens, type Item, isGroup, isSymbol } from "../../nix/groups.js";
import type { Token } from "../../nix/lexer.js";
import { parseNix } from "../../nix/parser.js";

/** What stands for something that is left out or to be filled in, and the marks of a transcript or a diff. */
const NO_CODE = /…|[<‹«][\w][^<>\n]*[>›»]|@\w+@|\{\{|=>|nix-repl>|^[+-] |::/m;

/** Whether `...` stands anywhere but in a function's arguments. */
const hasDots = (items: Item[]): boolean =>
  items.some((item, at) => {
    if (item.type !== "group") return item.text.startsWith("..") && !item.text.includes("/");
    const isPattern = isGroup(item, "{") && (isSymbol(items[at + 1], ":") || isSymbol(items[at + 1], "@"));
    return !isPattern && item.text !== '"' && item.text !== "''" && hasDots(item.items);
  });

/** The syntax error of a listing that is meant to be a whole file. A fragment has none. */
export function syntaxFaultOf(listing: Code): Fault | undefined {
  const fault = parseNix(listing.value);
  if (!("code" in fault)) return undefined;
  const tokens = tokensOf(listing);
  const solid = tokens.filter(({ type }) => type !== "comment" && type !== "space");
  const items = groupTokens(tokens);
  const isWords = ({ type, text }: Token): boolean =>
    type === "comment" || type === "string" || /^<(nix|home)/.test(text);
  const code = tokens.map((token) => (isWords(token) ? " " : token.text)).join("");
  const opensWhole =
    isGroup(items[0], "{") || isGroup(items[0], "let") || isSymbol(items[1], ":") || isSymbol(items[1], "@");
  if (!opensWhole || solid.at(-1)?.text !== "}" || NO_CODE.test(code) || hasDots(items)) return undefined;
  // A comment may stand for a value, as in `a = /* yours */;`, and several files may follow each other.
  const before = listing.value.slice(0, fault.at?.offset);
  const lastToken = tokens.findLast(({ type, offset }) => type !== "space" && offset < before.length);
  const followsComment = lastToken?.type === "comment" && fault.message.includes("a value should be");
  const startsAnother = /^\}\s*(#.*\n\s*)*^(\{[^{}]*\}\s*|\{[^{}=\n]+)?$/m.test(before);
  const isCutShort =
    fault.message.includes("ends where") &&
    tokens.some(({ type, text }) => type === "comment" && /\.\.\.|…/.test(text));
  return followsComment || isCutShort || startsAnother ? undefined : fault;
}
