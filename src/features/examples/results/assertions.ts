// An example in a function's doc comment, with the result that it states.

import { dirname, resolve } from "node:path";
import { rangeOf } from "../../../core/diagnostics/lines.js";
import type { Place, TextOrigin } from "../../../core/diagnostics/origin.js";
import { statOf } from "../../../core/host/paths.js";
import { proseBlocksOf, type Section } from "../../../core/model/book.js";
import { isNixListing, placeInListing } from "../../../core/model/listing.js";
import type { Code } from "../../../core/model/nodes.js";
import { typeEntryOf } from "../../../core/model/sections.js";
import { walk } from "../../../core/model/walk.js";
import { lexNix, type Token } from "../../../nix/lexer.js";
import { parseNix } from "../../../nix/parser.js";
import { nixName } from "../../../nix/print.js";
import type { Expression } from "../../../nix/syntax.js";
import type { Exported } from "../../functions/index.js";
import { isNix, type Piece, type Statement, splitTranscript } from "./transcript.js";

export interface Assertion extends Exported {
  origin: TextOrigin;
  /** Nix code for a set of `actual` and, unless an error is promised, `expected`. */
  program: string;
  /** The identifiers in `program`, which may have to come from its scope. */
  names: string[];
  /** The dotted names that the expression applies to arguments. */
  callees: string[][];
  mustFail: boolean;
  /** The example is ambiguous or depends on the machine, so a match counts but a mismatch is not reported. */
  isLoose: boolean;
  place(): Place;
  listing(): Place;
}

/** An example that cannot be evaluated. `fault` is set if the cause is surely the author's mistake. */
interface SkippedExample {
  reason: string;
  fault?: { message: string; place: Place };
}

const FAILURE = /^(error\b|<error\b|«error\b)/i;
const LITERAL = /^([[{"\d-]|''|(true|false|null)$)/;
const ELISION = /\.\.\.|…|«|<[\w -]+>/;
const HEDGE = /\b(order|may|might|e\.g|depend\w*|similar|like|roughly|approx\w*|etc|or|on)\b|\.\.\.|…/i;
const OF_THE_MACHINE = /^(getEnv|currentSystem|currentTime|nixVersion|nixPath|storeDir)$/;

const namesIn = (code: string): string[] => lexNix(code).flatMap(({ type, text }) => (type === "name" ? [text] : []));

const isRelativePath = ({ type, text }: Token, before?: Token): boolean =>
  type === "path" && /^[^/~<]/.test(text) && before?.type !== "interpolation" && !text.endsWith("/");

/** The examples with results in a function's doc comment. A binding holds for the rest of the comment. */
export function assertionsOf(
  section: Section,
  isTested: (file: string) => boolean,
): (Assertion | (SkippedExample & Pick<Assertion, "listing">))[] {
  const { exported } = section;
  if (!exported) return [];
  const origin = section.origin as TextOrigin;
  const bindings: Statement[] = [];
  return listingsOf(section).flatMap((listing) => {
    const isUntested = !isTested(origin.file) || !isTested(listing.source?.file ?? origin.file);
    const isLeftOut = listing.isIgnored || isUntested;
    const locate = ({ offset, text }: Piece): Place => placeInListing(listing, { offset, length: text.length }, origin);
    return splitTranscript(withUsualArrows(listing.value)).flatMap((statement) => {
      const assertion =
        statement.result &&
        (isLeftOut
          ? { reason: isUntested ? "untested" : "marked ignore" }
          : assertionOf(statement, bindings, { ...exported, origin }, locate));
      if (statement.name) bindings.push(isLeftOut ? { ...statement, code: { text: "", offset: 0 } } : statement);
      return assertion ? { ...assertion, listing: () => origin.locate(rangeOf(listing)) } : [];
    });
  });
}

/** Whether a listing of a function is an example that states no result. Its signature and its code are no examples. */
export const lacksResult = (listing: Code, section: Section): boolean =>
  listingsOf(section).includes(listing) &&
  !splitTranscript(withUsualArrows(listing.value)).some(({ result }) => result);

/** Rewrites a `->` before a result as `=>`. In a type signature, or indented as a continued implication, it stays. */
function withUsualArrows(code: string): string {
  if (/=>|::/.test(code)) return code;
  const indent = /^ *(?=\S)/m.exec(code)?.[0] ?? "";
  return code.replaceAll(new RegExp(`(?<=^${indent}(?:# )?)->(?=\\s)`, "gm"), "=>");
}

function listingsOf(section: Section): Code[] {
  const signature = typeEntryOf(section)?.block;
  const listings: Code[] = [];
  walk(proseBlocksOf(section), (node) => {
    if (node.type !== "code" || node === signature) return;
    if (!node.lang || isNixListing(node) || /^\s*nix-repl>/.test(node.value)) listings.push(node);
  });
  return listings;
}

function assertionOf(
  { code, result = code, isClear }: Statement,
  bindings: Statement[],
  home: Exported & { origin: TextOrigin },
  locate: (piece: Piece) => Place,
): Omit<Assertion, "listing"> | SkippedExample {
  const mustFail = FAILURE.test(result.text);
  if (!mustFail && !isNix(result.text)) return { reason: "result is prose" };
  const parsed = parseNix(code.text);
  if ("code" in parsed) {
    const reason = "expression does not parse";
    // Report a syntax error only if the result is clearly a literal, since most prose also parses as a Nix function
    // call.
    if (!isClear || code.text === "" || ELISION.test(code.text) || !LITERAL.test(result.text)) return { reason };
    const { offset = 0, length = 0 } = parsed.at ?? {};
    const place = locate({ offset: code.offset + offset, text: code.text.slice(offset, offset + length) });
    return {
      reason,
      fault: { message: parsed.message.replace(/\b(the end of )?the file/g, "$1the expression"), place },
    };
  }
  // Skip a package's store path: its hash depends on the exact Nixpkgs, and instantiating packages is slow.
  if (/\/nix\/store\//.test(result.text) && /\bpkgs\b/.test(code.text))
    return { reason: "result depends on a package" };
  const expected = mustFail ? "null" : result.text;
  let program = `{ actual = (\n${code.text}\n); expected = (\n${expected}\n); }`;
  const names = new Set(namesIn(program));
  let isLoose = !isClear || isApproximate(expected);
  for (const binding of bindings.toReversed()) {
    if (!names.delete(binding.name ?? "")) continue;
    if (!isNix(binding.code.text)) return { reason: "variable has no value" };
    // Bind with a lambda and not `let`, so that the value sees the name's earlier meaning, as in `nix repl`.
    program = `(${binding.name}: ${program}) (\n${binding.code.text}\n)`;
    for (const name of namesIn(binding.code.text)) names.add(name);
    isLoose ||= !binding.isClear;
  }
  const folder = dirname(home.origin.file);
  isLoose ||= dependsOnMachine(program, folder);
  return {
    ...home,
    program: withAbsolutePaths(program, folder),
    names: [...names],
    callees: calleesIn(parsed.expression),
    mustFail,
    isLoose,
    place: () => locate(result),
  };
}

function calleesIn(expression: Expression): string[][] {
  if (expression.type === "let" || expression.type === "lambda") return calleesIn(expression.body);
  if (expression.type === "selection") return calleesIn(expression.base);
  if (expression.type === "update") return expression.operands.flatMap(calleesIn);
  if (expression.type === "set") return expression.bindings.flatMap(({ value }) => calleesIn(value));
  if (expression.type !== "call") return [];
  const { callee, arguments: given } = expression;
  return [...(callee.type === "reference" ? [callee.path] : calleesIn(callee)), ...given.flatMap(calleesIn)];
}

/** Whether a written result is only approximate, as with `...`, a `<placeholder>` or a hedging comment. */
const isApproximate = (result: string): boolean =>
  lexNix(result).some(({ type, text }, index, tokens) => {
    if (type === "comment") return HEDGE.test(text);
    const isBroken = text.includes("\n") && tokens[index - 1]?.text === '"';
    return type === "string" && (isBroken || /\.\.\.|…|<[a-z][\w -]*>(?!.*<\/)|\ufffd|\/nix\/store\//.test(text));
  });

/** Whether a program uses builtins such as `getEnv`, or a path that is absolute or missing, and so probably made up. */
const dependsOnMachine = (program: string, folder: string): boolean =>
  lexNix(program).some((token) =>
    token.type === "path"
      ? !isRelativePath(token) || !statOf(resolve(folder, token.text))
      : token.type === "name" && OF_THE_MACHINE.test(token.text),
  );

/** Makes a program's relative paths absolute, since it is evaluated in a temporary folder. */
const withAbsolutePaths = (program: string, folder: string): string =>
  lexNix(program)
    .map((token, index, tokens) =>
      isRelativePath(token, tokens[index - 1]) ? `(/. + ${nixName(resolve(folder, token.text))})` : token.text,
    )
    .join("");
