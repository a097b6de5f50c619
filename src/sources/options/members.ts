// An options file is too large for a syntax tree, so one pass over its characters finds what `JSON.parse` does not tell.

/** One option in the file's text. */
export interface Member {
  start: number;
  valueStart: number;
  end: number;
  /** As they are written, so with any that is there twice. */
  fieldCount: number;
  /** How many brackets and braces are open at its deepest point. */
  depth: number;
}

export interface Members {
  /** By key or index. */
  members: Map<string, Member>;
  hasRepeats: boolean;
}

const [QUOTE, BACKSLASH, COLON] = [34, 92, 58];

const memberAt = (start: number): Member => ({ start, valueStart: 0, end: 0, fieldCount: 0, depth: 0 });

/** The top-level members of valid JSON. */
export function membersOf(json: string): Members {
  const members = new Map<string, Member>();
  const isList = json.trimStart().startsWith("[");
  let member = memberAt(0);
  let keyCount = 0;
  for (let at = 0, depth = 0, stringStart = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    // Brackets and braces differ in this one bit.
    const bracket = code | 32;
    if (code === QUOTE) {
      stringStart = at;
      at = closingQuote(json, at);
    } else if (bracket === 125) {
      if (--depth === 1) member.end = at + 1;
    } else if (bracket === 123) {
      if (++depth === 2) {
        if (isList) member = memberAt(at);
        if (isList) members.set(String(members.size), member);
        member.valueStart = at;
      }
      if (depth > member.depth) member.depth = depth;
    } else if (code === COLON && depth === 2) member.fieldCount++;
    else if (code === COLON && depth === 1) {
      const written = json.slice(stringStart, json.lastIndexOf('"', at) + 1);
      member = memberAt(stringStart);
      members.set(written.includes("\\") ? JSON.parse(written) : written.slice(1, -1), member);
      keyCount++;
    }
  }
  return { members, hasRepeats: keyCount > members.size };
}

function closingQuote(json: string, opening: number): number {
  for (let at = json.indexOf('"', opening + 1); ; at = json.indexOf('"', at + 1)) {
    let backslashes = 0;
    while (json.charCodeAt(at - backslashes - 1) === BACKSLASH) backslashes++;
    if (backslashes % 2 === 0) return at;
  }
}
