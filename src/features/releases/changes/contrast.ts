import { diffArrays } from "diff";
import { collapseSpace, shortened } from "../../../core/common/strings.js";

/** A value on one line. Its even parts are shared with its counterpart, and the odd ones differ. */
export type Excerpt = string[];

/** The excerpts of an old and a new value. A side is absent if it has no value. */
export interface Contrast {
  before?: Excerpt;
  after?: Excerpt;
  /** The values as they are written, if the excerpts leave something out. */
  whole?: { before?: string; after?: string };
}

/** The shared text to keep on each side of a difference, and the length up to which none is left out. */
const CONTEXT = 40;
const LONGEST_SHARED = 120;
const LONGEST_DIFFERENCE = 2000;
/** Comparing is quadratic in the number of edits. Values with more count as wholly different. */
const MOST_EDITS = 1000;

/** A word with the space before it. A short string is one word, so that an item of a list is marked whole. */
const WORD = /\s*(?:"[^"\s]{0,60}"|[\p{L}\p{N}_]+|\S)|\s+/gu;

/** Cuts the middle out of shared text, between words. The ends of a value need context on one side only. */
function abridged(words: string[], isFirst: boolean, isLast: boolean): string {
  if (words.join("").length <= LONGEST_SHARED) return words.join("");
  const fitting = (some: string[]): string[] =>
    some.slice(0, CONTEXT).filter((_, index) => some.slice(0, index + 1).join("").length <= CONTEXT);
  const [head, tail] = [isFirst ? [] : fitting(words), isLast ? [] : fitting(words.toReversed()).reverse()];
  return `${head.join("")}${isFirst ? "" : " "}…${tail.join("")}`;
}

/** Two values, cut down to the places where they differ, since a default may fill pages. */
export function contrastOf(before: string | undefined, after: string | undefined): Contrast {
  const collapsed = (text = ""): string => collapseSpace(text);
  // If the values differ only in white space, keep that visible.
  const shown = collapsed(before) === collapsed(after) ? (text = ""): string => text.replaceAll("\n", "↵") : collapsed;
  // The first word gets a space too, so that it equals the same word further on.
  const wordsOf = (text?: string): string[] => (text ? ` ${shown(text)}` : "").match(WORD) ?? [];
  const [old, now] = [wordsOf(before), wordsOf(after)];
  const runs = diffArrays(old, now, { maxEditLength: MOST_EDITS }) ?? [
    { value: old, removed: true, added: false },
    { value: now, removed: false, added: true },
  ];
  const excerptOf = (own: "removed" | "added"): Excerpt => {
    const parts = [""];
    for (const [index, run] of runs.entries()) {
      if (run[own]) {
        const text = run.value.join("");
        const space = /^ (?=\S)/.test(text) ? " " : "";
        parts.push(parts.pop() + space, shortened(text.slice(space.length), LONGEST_DIFFERENCE), "");
      } else if (!run.added && !run.removed)
        parts.push(parts.pop() + abridged(run.value, index === 0, index === runs.length - 1));
    }
    return parts.with(0, (parts[0] as string).replace(/^ /, ""));
  };
  const [removed, added] = [excerptOf("removed"), excerptOf("added")];
  const isWhole = removed.join("") === shown(before) && added.join("") === shown(after);
  return {
    before: before === undefined ? undefined : removed,
    after: after === undefined ? undefined : added,
    whole: isWhole ? undefined : { before, after },
  };
}
