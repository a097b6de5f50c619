// Reads git's configuration from its files, so that no git program is needed.
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import picomatch from "picomatch";
import { realPath } from "./paths.js";

const LINE = /^\s*(?:\[((?:"[^"]*"|[^\]"])*)\])?\s*(?:([\w-]+)\s*(?:=((?:"(?:\\.|[^"\\])*"|\\.|[^"#;\\])*))?)?/;
const CONDITION = /^includeIf\s+"(gitdir|gitdir\/i|onbranch|hasconfig:remote\.\*\.url):(.+)"$/i;

/** A key in lower case, such as `core.excludesfile`, and its value. */
type Entry = [key: string, value: string];

export const withHome = (path: string): string => path.replace(/^~(?=\/)/, homedir);

export const userGitFolder = (): string => join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git");

/** Whether a text matches one of git's patterns, which know `*`, `**`, `?` and `[…]`. */
const matches = (text: string, pattern: string, nocase = false): boolean =>
  picomatch.isMatch(text, pattern.replace(/[(){}|!+]/g, "\\$&").replaceAll("[\\!", "[^"), {
    dot: true,
    strictSlashes: true,
    nocase,
  });

/** A repository's configuration. `commonFolder` is the git folder that its worktrees share. */
export function gitConfigOf(
  gitFolder: string,
  commonFolder: string,
  linesOf: (file: string) => string[],
): Map<string, string> {
  const { GIT_CONFIG_SYSTEM: system = "/etc/gitconfig", GIT_CONFIG_GLOBAL: global } = process.env;
  const files = [
    system,
    ...(global === undefined ? [join(userGitFolder(), "config"), join(homedir(), ".gitconfig")] : [global]),
    join(commonFolder, "config"),
    join(gitFolder, "config.worktree"),
  ];
  let remoteUrls: string[] | undefined;

  function entriesIn(file: string, includers: string[] = []): Entry[] {
    if (includers.includes(file)) return [];
    let section = "";
    return linesOf(file).flatMap((line): Entry[] => {
      const [, header, name, written = "true"] = LINE.exec(line) ?? [];
      section = header ?? section;
      if (!name) return [];
      const key = `${section}.${name}`.toLowerCase();
      const value = written.trim().replace(/\\(.)|"/g, "$1");
      const isInclude = key === "include.path" || (key.endsWith(".path") && holds(section, file));
      return isInclude ? entriesIn(resolve(dirname(file), withHome(value)), [...includers, file]) : [[key, value]];
    });
  }

  /** Whether a section is an `includeIf` whose condition is true. */
  function holds(section: string, file: string): boolean {
    const [, kind, written] = CONDITION.exec(section) ?? [];
    if (!kind || !written) return false;
    const pattern = written.replace(/\/$/, "/**");
    if (kind === "onbranch") {
      const branch = /^ref: refs\/heads\/(.+)/.exec(linesOf(join(gitFolder, "HEAD"))[0] ?? "")?.[1];
      return branch !== undefined && matches(branch, pattern);
    }
    if (kind.startsWith("gitdir")) {
      const path = withHome(pattern).replace(/^\.(?=\/)/, () => dirname(file));
      const anchored = path.startsWith("/") ? path : `**/${path}`;
      return [gitFolder, realPath(gitFolder)].some((folder) => matches(folder, anchored, kind === "gitdir/i"));
    }
    if (!remoteUrls) {
      // The remotes may be named in a later file. While they are collected, no such condition holds.
      remoteUrls = [];
      remoteUrls = allEntries().flatMap(([key, value]) => (/^remote\b.+\.url$/.test(key) ? [value] : []));
    }
    return remoteUrls.some((url) => matches(url, written));
  }

  const allEntries = (): Entry[] => files.flatMap((file) => entriesIn(file));
  return new Map(allEntries());
}
