/** A stretch of a title or a snippet, and whether it is a match. */
export type Stretch = [text: string, isMatch: boolean];

const SNIPPET_LENGTH = 170;
const LEAD = 40;

/** Lower case that keeps every offset, which `toLowerCase` does not for a few letters. */
const sameLengthLower = (text: string): string => {
  const lower = text.toLowerCase();
  return (
    lower.length === text.length ? lower : text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase())
  ).replaceAll("’", "'");
};

export function marked(text: string, terms: readonly string[]): Stretch[] {
  const lower = sameLengthLower(text);
  const isMatch = new Uint8Array(text.length);
  for (const term of terms.flatMap((term) => term.split("*")).filter(Boolean)) {
    for (let at = lower.indexOf(term); at >= 0; at = lower.indexOf(term, at + term.length))
      isMatch.fill(1, at, at + term.length);
  }
  const stretches: Stretch[] = [];
  for (let start = 0, at = 1; at <= text.length; at++) {
    if (isMatch[at] === isMatch[start]) continue;
    stretches.push([text.slice(start, at), isMatch[start] === 1]);
    start = at;
  }
  return stretches;
}

/** The part of a text around the phrase, or else around its longest term that the title lacks. */
export function snippetOf(text: string, title: string, phrase: string, terms: readonly string[]): string {
  const [lower, lowerTitle] = [sameLengthLower(text), sameLengthLower(title)];
  const wanted = terms.filter((term) => !lowerTitle.includes(term)).sort((a, b) => b.length - a.length);
  const at =
    (wanted.length > 0 ? [phrase, ...wanted] : []).map((term) => lower.indexOf(term)).find((index) => index >= 0) ?? 0;
  const space = text.indexOf(" ", at - LEAD);
  const start = at < SNIPPET_LENGTH - LEAD ? 0 : space >= 0 && space < at ? space + 1 : at - LEAD;
  const end = start + SNIPPET_LENGTH;
  return (
    (start > 0 ? "…" : "") +
    text.slice(start, end).replace(/^[\udc00-\udfff]|[\ud800-\udbff]$/g, "") +
    (end < text.length ? "…" : "")
  );
}
