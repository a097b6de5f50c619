// A chapter that cannot be read breaks hundreds of links, and among them nobody would find it.

import { compareText, isOneOf, plural } from "../common/strings.js";
import type { Code } from "./codes.js";
import { SEVERITIES } from "./codes.js";
import type { Diagnostic } from "./diagnostic.js";
import { placeText } from "./format.js";

/** These take the rest of a file for code or for a comment, with its headings. */
const SWALLOWING: readonly Code[] = ["unclosed-code", "unclosed-comment"];

/** What a missing part leads to. */
const EFFECTS: readonly Code[] = [
  "unknown-id",
  "dead-link",
  "redirect-orphan",
  "lost-address",
  "lost-generated-address",
];

/** So few are shown one by one. */
const MOST_UNFOLDED = 5;

/** A diagnostic for people, which may stand for many. */
export interface Shown extends Diagnostic {
  /** How many it stands for, if more than itself. */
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

/** The same, with each kind of effect folded into a count. `found` is in the order of finding, as no effect precedes its cause. */
export function folded(found: readonly Diagnostic[]): Shown[] {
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

function fold(group: Diagnostic[], cause: Diagnostic): Shown {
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
