// Nix keeps the carriage returns of a CRLF file in an indented string. These give what a file with plain line ends would.

/** The indentation of a line that follows a carriage return and has text. */
const INDENTATION = /\r\n?( *)(?=[^ \r\n])/g;

/**
 * Nix takes the carriage return after the opening quotes for text, and so strips no indentation, which would make a
 * listing of a whole description.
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

/** A text as its author sees it. Nix strips only spaces, so an indentation of tabs would make a listing of it too. */
export function withoutIndentation(written: string): string {
  const text = withPlainLineEnds(written);
  if (!text.startsWith("\t") || !text.includes("\n")) return text;
  let width = Infinity;
  for (const [, tabs = ""] of text.matchAll(/^(\t*)(?=.*\S)/gm)) width = Math.min(width, tabs.length);
  return width === 0 ? text : text.replace(/\n\t+$/, "\n").replace(/^\t+/gm, (tabs) => tabs.slice(width));
}

/** A string as Nixpkgs prints it. The group has the lines of an indented one. */
const PRINTED_STRING = /"(?:[^"\\]|\\.)*"|''\n((?:'''|''\$|'(?!')|[^'])*)''/g;

/**
 * The same for the strings in a printed value. `sources` gives the raw code that made it, so that a `\r` that the author
 * wrote as an escape stays.
 */
export function withPlainStrings(printed: string, sources: () => string[]): string {
  if (!printed.includes("\r\n")) return printed;
  return printed.replace(PRINTED_STRING, (whole, body: string | undefined, at: number) => {
    if (body === undefined) return whole;
    const outer = " ".repeat(printed.slice(printed.lastIndexOf("\n", at) + 1).search(/[^ ]/));
    const inner = `${outer}  `;
    const text = `\n${body}`
      .replaceAll(`\n${inner}`, "\n")
      .replace(new RegExp(`\n${outer}$`), "\n")
      .slice(1);
    const start = text.slice(0, text.indexOf("\r\n") + 2);
    if (!text.includes("\r\n") || !text.trim() || !sources().some((code) => code.includes(`''${start}`))) return whole;
    // Text right after the opening quotes leaves no indentation to strip, whatever the line ends.
    const plain = start.trim() ? text.replaceAll("\r\n", "\n") : withPlainLineEnds(text);
    if (!plain.includes("\n")) return `"${plain.replace(/'''|''\$|["\\]/g, inDoubleQuotes)}"`;
    return `''${`\n${plain}`.replace(/\n(?!$)/g, `\n${inner}`).replace(/\n$/, `\n${outer}`)}''`;
  });
}

const inDoubleQuotes = (mark: string): string => (mark === "'''" ? "''" : `\\${mark.at(-1)}`);
