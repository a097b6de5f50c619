export const capitalised = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

export const withCommas = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const plural = (count: number, noun: string): string => `${withCommas(count)} ${noun}${count === 1 ? "" : "s"}`;

export const compareText = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

export function isOneOf<T extends string>(names: readonly T[], name: string): name is T {
  return (names as readonly string[]).includes(name);
}

/** Splits a template at its `{}` placeholders, and puts `parts` in their places. */
export const inGaps = <Part>(sentence: string, ...parts: Part[]): (string | Part)[] =>
  sentence.split("{}").flatMap((piece, index) => (index === 0 ? [piece] : [parts[index - 1] ?? "", piece]));

export const filled = (sentence: string, ...parts: string[]): string =>
  sentence.replaceAll("{}", () => parts.shift() ?? "");

/** Picks the singular or plural from `one|other`, and fills in `shown`, the formatted count. */
export const counted = (forms: string, count: number, shown = withCommas(count)): string =>
  filled(forms.split("|").at(count === 1 ? 0 : -1) as string, shown);

/** At most `length` units of a text, and `…` if there was more. It never ends in half a character. */
export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length).replace(/[\ud800-\udbff]$/, "")}…` : text;

/** The backticks that can enclose a text in Markdown: more than it has in a row, and at least `fewest`. */
const ticksAround = (text: string, fewest: number): string =>
  "`".repeat((text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length + 1), fewest));

/** A text as a Markdown code span. */
export function codeSpan(text: string): string {
  const [ticks, space] = [ticksAround(text, 1), text.includes("`") || text === "" ? " " : ""];
  return ticks + space + text + space + ticks;
}

/** A text as a fenced block of Markdown. */
export function codeFence(info: string, text: string): string {
  const ticks = ticksAround(text, 3);
  return `${ticks}${info}\n${text}\n${ticks}`;
}

/** Trims a text, and makes one space of each run of white space in it. */
export const collapseSpace = (text: string): string => text.replace(/\s+/g, " ").trim();

/** Makes one space of each run of white space that holds a line break. The lookbehind keeps the search linear. */
export const joinLines = (text: string): string => (text.includes("\n") ? text.replace(/(?<!\s)\s*\n\s*/g, " ") : text);

/** The least indentation among the lines that are not blank. */
export const leastIndent = (lines: readonly string[]): number =>
  lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);

/** `a` and `a.b` for `a.b.c`. */
export const dottedPrefixes = (name: string): string[] =>
  Array.from(name.matchAll(/\./g), ({ index }) => name.slice(0, index));

/** Replaces the control characters that a terminal would interpret. */
export const inert = (text: string): string => text.replace(/[^\t\n -~\xa0-\uffff]/g, "\ufffd");

/** Quotes a word for a POSIX shell, if it needs quoting. */
export const shellWord = (word: string): string =>
  /^[\p{L}\p{N}_@%+=:,./-][\p{L}\p{N}_@%+=:,./#-]*$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
