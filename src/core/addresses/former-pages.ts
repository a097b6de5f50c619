import { isHtmlName } from "../common/url.js";
import type { Targets } from "../model/targets.js";

const LONGEST_NAME_BYTES = 255;

/** The former pages for which no redirect stub can be written, each with the reason. */
export function impossibleStubs({ pages, formerPages }: Targets): Map<string, string> {
  const stubs = new Set([...formerPages].filter(isHtmlName));
  const files = new Set([...pages.keys(), ...stubs].map((name) => name.toLowerCase()));
  const reasons = new Map<string, string>();
  for (const stub of stubs) {
    const folder = foldersOf(stub).find((path) => files.has(path.toLowerCase()));
    if (folder) reasons.set(stub, `${folder} is a page, and cannot be a folder too`);
    else if (stub.split("/").some((name) => Buffer.byteLength(name) > LONGEST_NAME_BYTES))
      reasons.set(stub, `a name in it is longer than ${LONGEST_NAME_BYTES} bytes`);
  }
  return reasons;
}

/** `a` and `a/b` for `a/b/c`. */
export const foldersOf = (path: string): string[] =>
  Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
