import { shortened } from "../../../core/common/strings.js";

/** A value on one line: what it shares with its counterpart at either end, and between them what differs. */
export type Excerpt = [start: string, differing: string, end: string];

/** The excerpts of an old and a new value. A side is absent if it has no value. */
export interface Contrast {
  before?: Excerpt;
  after?: Excerpt;
}

const CONTEXT = 70;
const LONGEST_DIFFERENCE = 200;

const tail = (text: string, length: number): string =>
  text.length > length ? `…${text.slice(-length).replace(/^[\udc00-\udfff]/, "")}` : text;

/** Two values, cut down to the place where they differ, since a default may fill pages. */
export function contrastOf(before: string | undefined, after: string | undefined): Contrast {
  const onOneLine = (text = ""): string => text.trim().replace(/\s+/g, " ");
  // If the values differ only in white space, keep that visible.
  const shown = onOneLine(before) === onOneLine(after) ? (text = ""): string => text.replaceAll("\n", "↵") : onOneLine;
  const wordsOf = (text?: string): string[] => shown(text).match(/[\p{L}\p{N}_]+|./gsu) ?? [];
  const [old, now] = [wordsOf(before), wordsOf(after)];
  const shortest = Math.min(old.length, now.length);
  let [start, end] = [0, 0];
  while (start < shortest && old[start] === now[start]) start++;
  while (start + end < shortest && old.at(-1 - end) === now.at(-1 - end)) end++;
  const excerptOf = (words: string[]): Excerpt => [
    tail(words.slice(0, start).join(""), CONTEXT),
    shortened(words.slice(start, words.length - end).join(""), LONGEST_DIFFERENCE),
    shortened(words.slice(words.length - end).join(""), CONTEXT),
  ];
  return {
    before: before === undefined ? undefined : excerptOf(old),
    after: after === undefined ? undefined : excerptOf(now),
  };
}
