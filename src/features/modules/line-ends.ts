/** The indentation of a line that follows a carriage return and has text. */
const INDENTATION = /\r\n?( *)(?=[^ \r\n])/g;

/**
 * The text that an indented string would give if its file had plain line ends. Nix takes the carriage return after the
 * opening quotes for text, and so strips no indentation, which would make a listing of a whole description.
 */
export function withPlainLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  let width = Infinity;
  for (const [, spaces = ""] of text.matchAll(INDENTATION)) width = Math.min(width, spaces.length);
  return text
    .replace(/\r\n? *$/, "\r")
    .replace(/\r\n?( *)/g, (_, spaces: string) => `\n${spaces.slice(width)}`)
    .replace(/^ *\n/, "");
}
