import { homedir } from "node:os";
import { dirname, resolve } from "node:path";
import ignore from "ignore";
import { realPath } from "./paths.js";

const LINE = /^\s*(?:\[((?:"[^"]*"|[^\]"])*)\])?\s*(?:([\w-]+)\s*(?:=((?:"(?:\\.|[^"\\])*"|\\.|[^"#;\\])*))?)?/;

export const withHome = (path: string): string => path.replace(/^~(?=\/)/, homedir);

/** The entries of one of git's config files and of those that it includes, with keys such as `core.excludesfile`. */
export function gitConfigIn(
  file: string,
  gitFolder: string,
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
    const isInclude = key === "include.path" || (key.endsWith(".path") && appliesTo(gitFolder, section, file));
    if (!isInclude) return [[key, value]];
    return gitConfigIn(resolve(dirname(file), withHome(value)), gitFolder, linesOf, [...includers, file]);
  });
}

/** Whether a section is an `includeIf "gitdir:…"` for this repository. Its pattern has the syntax of an ignore rule. */
function appliesTo(gitFolder: string, section: string, file: string): boolean {
  const [, caseless, written] = /^includeIf\s+"gitdir(\/i)?:(.+)"$/i.exec(section) ?? [];
  if (!written) return false;
  const pattern = withHome(written).replace(/^\.(?=\/)/, () => dirname(file));
  const rule = ignore({ ignorecase: Boolean(caseless) }).add(pattern.startsWith("/") ? pattern : `**/${pattern}`);
  return [gitFolder, realPath(gitFolder)].some((folder) => rule.ignores(folder.slice(1)));
}
