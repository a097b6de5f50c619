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
  /** Whether it may only follow from an error that is listed before it. */
  followsError?: boolean;
}

const isCause = ({ code }: Diagnostic): boolean => /cause|fatal/.test(SEVERITIES.get(code) ?? "");

const byPlace = (a: Diagnostic, b: Diagnostic): number =>
  compareText(a.file ?? "", b.file ?? "") ||
  (a.line ?? 0) - (b.line ?? 0) ||
  (a.column ?? 0) - (b.column ?? 0) ||
  compareText(a.message, b.message);

/** Causes first, and then in the order of files and lines. */
const causesFirst = (found: readonly Diagnostic[]): Diagnostic[] =>
  found.toSorted((a, b) => Number(isCause(b)) - Number(isCause(a)) || byPlace(a, b));

/** The first root cause, an error if there is one, and the faults reported after it that may follow from it. */
function causeIn(found: readonly Diagnostic[]): { cause: Diagnostic; effects: Set<Diagnostic> } | undefined {
  const causes = found.filter(({ code }) => SEVERITIES.get(code) === "cause");
  const cause =
    causes.find(({ severity }) => severity === "error") ??
    causes[0] ??
    found.find(({ code }) => isOneOf(SWALLOWING, code));
  return (
    cause && { cause, effects: new Set(found.slice(found.indexOf(cause)).filter(({ code }) => isOneOf(EFFECTS, code))) }
  );
}

/**
 * Points a follow-on fault's hint at its cause. After an error only a suggested spelling stays, since advice such as
 * "remove the link" would do harm. A warning may be there to stay, so after one the advice stays too.
 */
function withCauseInHint(cause: Diagnostic, effect: Diagnostic): Diagnostic {
  const { hint = "" } = effect;
  const own = hint && (cause.severity === "warning" || hint.startsWith("did you mean")) ? `\notherwise, ${hint}` : "";
  return { ...effect, hint: `this may only follow from the fault at ${placeText(cause)}, so mend that first${own}` };
}

/** Every diagnostic, causes first. `found` must be in the order of reporting, as for `folded`. */
export function unfolded(found: readonly Diagnostic[]): Diagnostic[] {
  const root = causeIn(found);
  return causesFirst(found.map((one) => (root?.effects.has(one) ? withCauseInHint(root.cause, one) : one)));
}

/** Like `unfolded`, but folds each kind of follow-on fault into a count if there are many. */
export function folded(found: readonly Diagnostic[]): FoldedDiagnostic[] {
  const root = causeIn(found);
  if (!root) return causesFirst(found);
  const { cause, effects } = root;
  const followsError = cause.severity === "error";
  const groups = EFFECTS.map((code) => [...effects].filter((other) => other.code === code).sort(byPlace)).filter(
    ({ length }) => length > MOST_UNFOLDED,
  );
  const taken = new Set([cause, ...groups.flat()]);
  const rest = found
    .filter((other) => !taken.has(other))
    .map((other) => (effects.has(other) ? { ...withCauseInHint(cause, other), followsError } : other));
  if (groups.length === 0) return causesFirst([cause, ...rest]);
  return [
    ...causesFirst([cause, ...rest.filter(isCause)]),
    ...groups.map((group) => ({ ...fold(group, cause), followsError })),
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
