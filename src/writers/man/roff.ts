const ESCAPES: Record<string, string> = {
  "\\": "\\e",
  '"': "\\(dq",
  "'": "\\(aq",
  "-": "\\-",
  "^": "\\(ha",
  "`": "\\(ga",
  "~": "\\(ti",
  // A dot would start a request at the start of a line, and would widen the next space at the end of a sentence.
  ".": "\\&.",
};

/** Escapes text so that roff prints it literally, wherever on a line it lands. */
export function escapeRoff(text: string): string {
  return text.replace(/[\\"'^`~.-]|[^\t\n -~]/gu, (mark) => {
    const code = /\p{Cc}|\p{Cs}/u.test(mark) ? 0xfffd : (mark.codePointAt(0) as number);
    return ESCAPES[mark] ?? `\\[u${code.toString(16).toUpperCase().padStart(4, "0")}]`;
  });
}

export const indented = (lines: string[], width = 4): string[] => [`.RS ${width}`, ...lines, ".RE"];

/** Joins blocks of lines, with an empty line between them. */
export const spaced = (blocks: string[][]): string[] =>
  blocks.filter((lines) => lines.length > 0).flatMap((lines, index) => (index > 0 ? [".sp", ...lines] : lines));

/** A block with a mark, such as a bullet, hanging before its first line. */
export function hanging(mark: string, lines: string[], width: number): string[] {
  const hang = `\\h'-${mark.length + 1}'\\fB${escapeRoff(mark)}\\fR\\h'1'`;
  return indented([lines[0] === undefined || lines[0].startsWith(".") ? hang : `${hang}\\c`, ...lines], width);
}
