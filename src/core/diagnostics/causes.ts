// Puts root causes first and folds their follow-on faults, since one unreadable chapter can break hundreds of links.

import { compareText, isOneOf, plural } from "../common/strings.js";
import type { Code } from "./codes.js";
import { SEVERITIES } from "./codes.js";
import type { Diagnostic } from "./diagnostic.js";
import { placeText } from "./format.js";

/** Faults that swallow the rest of a file, headings included, and so can also be root causes. */
const SWALLOWING: readonly Code[] = ["unclosed-code", "unclosed-comment"];

/** The follow-on faults that a missing part of the book causes. */
const EFFECTS: readonly Code[] = [
  "unknown-id",
  "dead-link",
  "redirect-orphan",
  "lost-address",
  "lost-generated-address",
];

/** Up to this many follow-on faults of one code are listed one by one. */
const MOST_UNFOLDED = 5;

/** A diagnostic as it is printed, which may summarise many. */
export interface FoldedDiagnostic extends Diagnostic {
  /** The number of diagnostics that were folded into this one. */
  count?: number;
}

const isCause = ({ code }: Diagnostic): boolean => /cause|fatal/.test(SEVERITIES.get(code) ?? "");

const byPlace = (a: Diagnostic, b: Diagnostic): number =>
  compareText(a.file ?? "", b.file ?? "") ||
  (a.line ?? 0) - (b.line ?? 0) ||
  (a.column ?? 0) - (b.column ?? 0) ||
  compareText(a.message, b.message);

/** Causes first, and then in the order of files and lines. */
export const causesFirst = (found: readonly Diagnostic[]): Diagnostic[] =>
  found.toSorted((a, b) => Number(isCause(b)) - Number(isCause(a)) || byPlace(a, b));

/**
 * Sorts like `causesFirst`, and folds each kind of follow-on fault into a count. `found` must be in the order of
 * reporting, since only faults after the cause are folded.
 */
export function folded(found: readonly Diagnostic[]): FoldedDiagnostic[] {
  const start = found.findIndex(({ code }) => SEVERITIES.get(code) === "cause");
  const cause = found[start] ?? found.find(({ code }) => isOneOf(SWALLOWING, code));
  if (!cause) return causesFirst(found);
  const later = found.slice(found.indexOf(cause));
  const groups = EFFECTS.map((code) => later.filter((other) => other.code === code).sort(byPlace)).filter(
    ({ length }) => length > MOST_UNFOLDED,
  );
  if (groups.length === 0) return causesFirst(found);
  const taken = new Set([cause, ...groups.flat()]);
  const rest = found.filter((other) => !taken.has(other));
  return [
    ...causesFirst([cause, ...rest.filter(isCause)]),
    ...groups.map((group) => fold(group, cause)),
    ...causesFirst(rest.filter((other) => !isCause(other))),
  ];
}

function fold(group: Diagnostic[], cause: Diagnostic): FoldedDiagnostic {
  const [first] = group as [Diagnostic];
  const where = placeText(cause);
  return {
    severity: first.severity,
    code: first.code,
    message: `${plural(group.length, "fault")} of this kind may only follow from the one at ${where}`,
    hint: `mend that first, and any that remain are shown\nthe first is at ${placeText(first)}: ${first.message}`,
    count: group.length,
  };
}
