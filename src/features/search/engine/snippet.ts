import { isStopWord } from "./common-words.js";
import { folded, isUnspaced, stemOf, TOKEN } from "./words.js";

/** A stretch of a title or a snippet, and whether it is a match. */
type Segment = [text: string, isMatch: boolean];

const SNIPPET_LENGTH = 170;
const LEAD = 40;
const LONGEST_READ = 20_000;

const ACCENTS = "\u0300-\u036f";

/** Finds a word as the search does: at the start of a word or of a change of case, or at a word's end, with any ending. */
function rangesOf(word: string, text: string, most = Infinity): [start: number, end: number][] {
  const isLiteral = isUnspaced(word) || !word.match(TOKEN);
  const stem = isLiteral ? word : stemOf(word).replace(/(?<=...)i$/, "");
  const sought = word.startsWith(stem) ? stem : word;
  const ranges: [number, number][] = [];
  const plain = sameLengthFolded(text);
  for (
    let at = plain.indexOf(sought);
    at >= 0 && ranges.length < most;
    at = plain.indexOf(sought, at + sought.length)
  ) {
    const startsWord = !/\p{L}/u.test(text[at - 1] ?? "") || (text[at] !== plain[at] && /\p{Lu}/u.test(text[at] ?? ""));
    const ending =
      new RegExp(`^[\\p{Ll}${ACCENTS}]*`, "u").exec(text.slice(at + sought.length, at + sought.length + 12))?.[0] ?? "";
    const typed = plain.startsWith(word, at) ? word.length : sought.length;
    const end = at + (!isLiteral && ending.length <= 5 && word.length > 3 ? sought.length + ending.length : typed);
    if (isLiteral || startsWord || (word.length > 2 && ending === "")) ranges.push([at, end]);
  }
  return ranges;
}

/** Folds case and accents only where the length stays the same, so that offsets still fit the original. */
function sameLengthFolded(text: string): string {
  return text.replace(/[A-Z]+|[^ -~]/g, (letters) => {
    const plain = folded(letters);
    return plain.length === letters.length ? plain : letters;
  });
}

const significant = (words: readonly string[]): readonly string[] =>
  words.every(isStopWord) ? words.filter(Boolean) : words.filter((word) => word && !isStopWord(word));

export function marked(text: string, words: readonly string[]): Segment[] {
  const isMatch = new Uint8Array(text.length);
  for (const word of significant(words)) for (const [start, end] of rangesOf(word, text)) isMatch.fill(1, start, end);
  const segments: Segment[] = [];
  for (let start = 0, at = 1; at <= text.length; at++) {
    if (isMatch[at] === isMatch[start]) continue;
    segments.push([text.slice(start, at), isMatch[start] === 1]);
    start = at;
  }
  return segments;
}

/** The part of a text around the longest word that the title lacks. */
export function snippetOf(text: string, title: string, words: readonly string[]): string {
  const wanted =
    text.length > SNIPPET_LENGTH ? significant(words).filter((word) => rangesOf(word, title).length === 0) : [];
  let at = 0;
  for (const word of wanted.sort((a, b) => b.length - a.length))
    at ||= rangesOf(word, text.slice(0, LONGEST_READ), 1)[0]?.[0] ?? 0;
  const space = text.indexOf(" ", at - LEAD);
  const start = at < SNIPPET_LENGTH - LEAD ? 0 : space >= 0 && space < at ? space + 1 : at - LEAD;
  const end = start + SNIPPET_LENGTH;
  return (
    (start > 0 ? "…" : "") +
    text.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, "") +
    (end < text.length ? "…" : "")
  );
}
