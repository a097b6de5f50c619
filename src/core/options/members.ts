// An options file is too large for a syntax tree, so one pass over its characters finds what `JSON.parse` does not tell.

/** Of valid JSON, as it is written: a key that is there twice counts twice. */
export interface Members {
  /** Where each top-level member starts, at its key if it has one. */
  starts: number[];
  /** Of all those members together. */
  fieldCount: number;
  /** How many brackets and braces are open at the deepest point. */
  depth: number;
}

const [QUOTE, COMMA, BACKSLASH, COLON] = [34, 44, 92, 58];

export function membersOf(json: string): Members {
  const starts: number[] = [];
  let fieldCount = 0;
  let deepest = 0;
  let isBetween = false;
  for (let at = 0, depth = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    // Brackets and braces differ in this one bit.
    const bracket = code | 32;
    if (isBetween && code > 32 && bracket !== 125) {
      starts.push(at);
      isBetween = false;
    }
    if (code === QUOTE) at = closingQuote(json, at);
    else if (bracket === 125) depth--;
    else if (bracket === 123) {
      if (++depth > deepest) deepest = depth;
      isBetween = depth === 1;
    } else if (code === COLON && depth === 2) fieldCount++;
    else if (code === COMMA && depth === 1) isBetween = true;
  }
  return { starts, fieldCount, depth: deepest };
}

/** The key of the member that starts at an offset, and where its value starts. */
export function keyAt(json: string, start: number): { key: string; valueStart: number } {
  const end = closingQuote(json, start) + 1;
  const written = json.slice(start + 1, end - 1);
  return { key: written.includes("\\") ? JSON.parse(`"${written}"`) : written, valueStart: json.indexOf(":", end) + 1 };
}

function closingQuote(json: string, opening: number): number {
  for (let at = json.indexOf('"', opening + 1); ; at = json.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (json.charCodeAt(at - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
}
