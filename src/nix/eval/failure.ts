import { stripVTControlCharacters } from "node:util";

/** What docbuild's own Nix code puts before the JSON in a trace, a `throw` or an error's context. */
export const NOTE_PREFIX = "docbuild:";

export interface NixPosition {
  file: string;
  line: number;
  column: number;
}

/** An error of Nix's, taken apart. */
export interface NixFailure {
  /** Without places and trace. */
  message: string;
  /** What Nix itself suggests, such as a name that is spelled alike. */
  suggestion?: string;
  /** The error's own first, and then outwards. */
  positions: NixPosition[];
  /** What it was doing, from the innermost step outwards. */
  steps: string[];
  /** The notes of docbuild's own code in the message and the steps, merged. */
  notes: Record<string, unknown>;
  /** Nix ran out of time or memory. */
  hasStalled?: boolean;
}

/** What Nix says of a byte order mark, of UTF-16 and of a stray character, and what helps. */
export const INVALID_TOKEN = /^syntax error, unexpected invalid token/;
export const SAVE_FOR_NIX = "save the file as UTF-8 without a byte order mark, and remove any character that is no Nix";

const POSITION = /^\s*at (\/.*?):(\d+):(\d+):?$/;
const EXCERPT = /^\s*(\d+|)\| |^\s*\d*\|$|^\s*at «/;

/** Nix 2.8 prints the error and then its trace outwards. Later versions, and Lix, print the trace inwards and the error last. */
export function failureOf(printed: string): NixFailure {
  // Where Nix 2.8 has no excerpt, it puts its suggestion on the line of the place.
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
