import { lastAtMost } from "../../common/collections.js";
import type { Diagnostics } from "../../diagnostics/collector.js";
import { type Range, rangeOf } from "../../diagnostics/lines.js";
import { DerivedText, type TextOrigin } from "../../diagnostics/origin.js";
import { readMarkdown } from "../../markdown/index.js";
import type { Dialect } from "../../markdown/reading.js";
import { blocksIn } from "../../model/nodes.js";
import { walk } from "../../model/walk.js";
import type { Insertion } from "./splicer.js";

/** Comments are matched only to be skipped. */
const SUBSTITUTION = /<!--.{0,2000}?-->|(?<![\\$])\{\{([^{}\n]{1,200})\}\}/gs;

/** The nodes in which MyST substitutes nothing. */
const LITERAL = new Set(["code", "inlineCode", "role", "math", "inlineMath", "yaml", "include"]);

/** Finds MyST's `{{ name }}`. One without a value stays as it is, with a warning. */
export function substitutionsIn(
  host: TextOrigin,
  values: ReadonlyMap<string, unknown>,
  dialect: Dialect,
  diagnostics: Diagnostics,
): Insertion[] {
  const { text } = host;
  if (!text.includes("{{")) return [];
  const literals: Range[] = [{ offset: 0, length: 0 }];
  walk(blocksIn(readMarkdown(text, dialect).tree), (node) => {
    const range = LITERAL.has(node.type) && rangeOf(node);
    if (range) literals.push(range);
  });
  const starts = literals.sort((a, b) => a.offset - b.offset).map(({ offset }) => offset);
  return [...text.matchAll(SUBSTITUTION)].flatMap(({ 0: written, 1: name, index }): Insertion[] => {
    const literal = literals[lastAtMost(starts, index)] as Range;
    if (name === undefined || index < literal.offset + literal.length) return [];
    const at = { offset: index, length: written.length };
    const value = values.get(name.trim());
    if (value === undefined || typeof value === "object") {
      const hint =
        "write a plain name, and give its text under myst.substitutions in the front matter, or with --define";
      const message = `the substitution ${written} has no value, so it is shown as it is written`;
      diagnostics.report("unknown-directive", message, host.locate(at), hint);
      return [];
    }
    const part = new DerivedText(host);
    part.add(String(value).trimEnd(), index, 0);
    return [{ at, read: () => part, isIndented: true }];
  });
}
