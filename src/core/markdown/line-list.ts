import { plural } from "../common/strings.js";
import type { Fault } from "../diagnostics/collector.js";

/** An inclusive range of lines, counted from 1. Without `last`, it runs to the end. */
interface LineSpan {
  first: number;
  last?: number;
}

/** Parses a list such as `1,3,5-10,20-`. Undefined if it is malformed. */
export function parseLineList(list: string): LineSpan[] | undefined {
  const spans: LineSpan[] = [];
  for (const item of list.split(",")) {
    const [, from, dash, to] = /^(\d+)?(?:\s*(-)\s*(\d+)?)?$/.exec(item.trim()) ?? [];
    const first = Number(from ?? 1);
    const last = dash ? (to === undefined ? undefined : Number(to)) : first;
    if (!(from ?? to) || first < 1 || (last ?? first) < first) return undefined;
    spans.push({ first, last });
  }
  return spans;
}

export const LINE_LIST_HINT = "write numbers from 1 and rising ranges, such as 2,4-6,9-";

export const reachesPast = (spans: readonly LineSpan[], count: number): boolean =>
  spans.some(({ first, last = first }) => last > count);

/** The numbers that the spans name among `count` lines, in the order of the spans, and each once. */
export function numbersIn(spans: readonly LineSpan[], count: number): number[] {
  /** Maps each taken number to the end of its taken run, so that overlapping spans are skipped in one step. */
  const takenUpTo = new Map<number, number>();
  for (const { first, last = count } of spans) {
    const end = Math.min(last, count);
    for (let number = first; number <= end; ) {
      const reach = takenUpTo.get(number) ?? number;
      takenUpTo.set(number, Math.max(reach, end));
      number = reach + 1;
    }
  }
  return [...takenUpTo.keys()];
}

/** The lines of a listing that a list marks, and what is wrong with the list. */
export function markLines(list: string, listing: string): { marked?: number[]; fault?: Omit<Fault, "at"> } {
  const code = "unknown-directive";
  const spans = parseLineList(list);
  if (!spans) {
    return { fault: { code, message: `"${list}" is no list of lines, so none is marked`, hint: LINE_LIST_HINT } };
  }
  const count = listing.split("\n").length;
  const numbers = numbersIn(spans, count).sort((a, b) => a - b);
  const marked = numbers.length > 0 ? numbers : undefined;
  if (!reachesPast(spans, count)) return { marked };
  const message = `the marked lines "${list}" reach past the end of this listing, which has ${plural(count, "line")}`;
  return { marked, fault: { code, message, hint: "count from 1, at the first line that is shown" } };
}
