import { stripVTControlCharacters } from "node:util";

/** What docbuild's own Nix code puts before the JSON in a trace, a `throw` or an error's context. */
export const NOTE_PREFIX = "docbuild:";

export interface NixPosition {
  file: string;
  line: number;
  column: number;
}

/** A parsed Nix error. */
export interface NixFailure {
  /** The error's message, without positions and trace. */
  message: string;
  /** What Nix itself suggests, such as a name that is spelled alike. */
  suggestion?: string;
  /** The positions of the error and its trace, innermost first. */
  positions: NixPosition[];
  /** The trace's messages, such as "while evaluating …", innermost first. */
  steps: string[];
  /** The JSON that docbuild's own Nix code put into the message and the trace, merged. */
  notes: Record<string, unknown>;
  /** Nix ran out of time or memory. */
  hasStalled?: boolean;
  /** The repl did not print this error, so only its kind is known. */
  isUnplaced?: boolean;
}

/** Nix's error for a byte order mark, UTF-16 or a stray character, and the hint for it. */
export const INVALID_TOKEN = /^syntax error, unexpected invalid token/;
export const SAVE_FOR_NIX = "save the file as UTF-8 without a byte order mark, and remove any character that is no Nix";

const POSITION = /^\s*at (\/.*?):(\d+):(\d+):?$/;
const EXCERPT = /^\s*(\d+|)\| |^\s*\d*\|$|^\s*at «/;

/**
 * Parses a printed Nix error. Nix 2.8 prints the error first and its trace outwards; later versions and Lix print them
 * in reverse.
 */
export function failureOf(printed: string): NixFailure {
  // Without a source excerpt, Nix 2.8 prints its suggestion on the position's line, so split the two.
  const text = stripVTControlCharacters(printed).replace(/(?<=:\d+:)(?=Did you mean)/, "\n");
  const isErrorLast = /^error:\s*\n/.test(text);
  const frames: string[][] = [];
  for (const line of text.split("\n").filter((line) => !EXCERPT.test(line))) {
    if (frames.length === 0 || /^ {7}(… |error: )/.test(line)) frames.push([]);
    frames.at(-1)?.push(line);
  }
  if (isErrorLast) frames.reverse();
  const positions = frames.flat().flatMap((line): NixPosition[] => {
    const [, file, row, column] = POSITION.exec(line) ?? [];
    return file ? [{ file, line: Number(row), column: Number(column) }] : [];
  });
  const [said = "", ...steps] = frames.map((lines) =>
    lines
      .filter((line) => !POSITION.test(line))
      .map((line) => line.trim())
      .join("\n")
      .replace(/^(… |error:)/, "")
      .trim(),
  );
  const suggestion = /^Did you mean.*\?$/m.exec(said)?.[0];
  const message = said
    .replace(suggestion ?? "", "")
    .replace(/\s+/g, " ")
    .trim();
  return { message, suggestion, positions, steps, notes: Object.assign({}, ...[said, ...steps].reverse().map(noteIn)) };
}

function noteIn(text: string): object | undefined {
  try {
    return text.startsWith(NOTE_PREFIX) ? JSON.parse(text.slice(NOTE_PREFIX.length).split("\n")[0] ?? "") : undefined;
  } catch {
    return undefined;
  }
}
