import { homedir } from "node:os";
import { dirname, resolve } from "node:path";

const LINE = /^\s*(?:\[([^\]]*)\])?\s*(?:([\w-]+)\s*(?:=((?:"(?:\\.|[^"\\])*"|\\.|[^"#;\\])*))?)?/;

export const withHome = (path: string): string => path.replace(/^~(?=\/)/, homedir);

/** The entries of one of git's config files and of those that it includes, with keys such as `core.excludesfile`. */
export function gitConfigIn(
  file: string,
  linesOf: (file: string) => string[],
  includers: string[] = [],
): [key: string, value: string][] {
  if (includers.includes(file)) return [];
  let section = "";
  return linesOf(file).flatMap((line) => {
    const [, header, name, written = "true"] = LINE.exec(line) ?? [];
    section = header ?? section;
    if (!name) return [];
    const key = `${section}.${name}`.toLowerCase();
    const value = written.trim().replace(/\\(.)|"/g, "$1");
    if (key !== "include.path") return [[key, value]];
    return gitConfigIn(resolve(dirname(file), withHome(value)), linesOf, [...includers, file]);
  });
}
