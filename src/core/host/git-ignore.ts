// Which files git would ignore, worked out from its own files, so that no git program is needed.
import { readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import ignore, { type Ignore } from "ignore";
import { FatalError, systemReason } from "../diagnostics/collector.js";
import { gitConfigOf, userGitFolder, withHome } from "./git-config.js";
import type { Journal } from "./journal.js";
import { hasEntry, isInside, repositoryAround, statOf, wayTo } from "./paths.js";

interface Rule {
  matcher: Ignore;
  /** Text that every matching path has, in lower case. Looking for it is far quicker than matching. */
  literal: string;
}

/** The ignore rules in and below one folder. Rules that ignore the folder itself are dropped. */
export class GitIgnore {
  readonly #repository?: string;
  /** The folder that the patterns in `#rules` are relative to. */
  readonly #root: string;
  readonly #gitFolder?: string;
  readonly #config: ReadonlyMap<string, string>;
  /** For each folder, the rules that apply to its entries. */
  readonly #rules = new Map<string, Rule[]>();
  readonly #nested = new Map<string, GitIgnore | undefined>();
  #tracked?: ReadonlySet<string>;

  constructor(
    readonly top: string,
    private readonly journal?: Journal,
  ) {
    this.#repository = repositoryAround(top);
    this.#root = this.#repository ?? top;
    this.#gitFolder = this.#repository && this.#findGitFolder(this.#repository);
    this.#config = this.#gitFolder ? this.#configOf(this.#gitFolder) : new Map();
  }

  ignores(path: string, isFolder: boolean): boolean {
    if (path === this.#root || !isInside(this.#root, path)) return false;
    const nested = this.#nestedAround(dirname(path));
    if (nested?.ignores(path, isFolder)) return true;
    // In a submodule, which the index lists, only its own rules count.
    if (nested && this.#isTracked(wayTo(this.#root, nested.top))) return false;
    const relativePath = wayTo(this.#root, path);
    return (
      this.#matches(this.#rulesIn(dirname(path)), isFolder ? `${relativePath}/` : relativePath) &&
      !this.#isTracked(relativePath)
    );
  }

  /** The rules of the submodule or the clone below `top` that holds a folder, if one does. */
  #nestedAround(folder: string): GitIgnore | undefined {
    if (folder === this.top || !isInside(this.top, folder)) return undefined;
    if (!this.#nested.has(folder)) {
      const above = this.#nestedAround(dirname(folder));
      this.#nested.set(folder, above ?? (hasEntry(folder, ".git") ? new GitIgnore(folder, this.journal) : undefined));
    }
    return this.#nested.get(folder);
  }

  #configOf(gitFolder: string): Map<string, string> {
    return gitConfigOf(gitFolder, this.#commonFolder(gitFolder), (file) => this.#linesOf(file));
  }

  #matches(rules: Rule[], path: string): boolean {
    const lowerCase = path.toLowerCase();
    const candidates = rules.filter(({ literal }) => lowerCase.includes(literal)).map(({ matcher }) => matcher);
    return ignore({ allowRelativePaths: true }).add(candidates).ignores(asBytes(path));
  }

  #rulesIn(folder: string): Rule[] {
    let rules = this.#rules.get(folder);
    if (!rules) {
      const isBelowTop = folder !== this.top && isInside(this.top, folder);
      rules = isBelowTop
        ? this.#rulesIn(dirname(folder)).concat(this.#rulesOf(folder))
        : this.#withoutRulesIgnoringTop(this.#rulesDownTo(folder));
      this.#rules.set(folder, rules);
    }
    return rules;
  }

  #withoutRulesIgnoringTop(rules: Rule[]): Rule[] {
    const top = `${wayTo(this.#root, this.top)}/`;
    if (this.top === this.#root || !this.#matches(rules, top)) return rules;
    return rules.filter((rule) => !this.#matches([rule], top));
  }

  /** The rules that apply in a folder, from the lowest precedence to the highest. */
  #rulesDownTo(folder: string): Rule[] {
    const above = folder === this.#root ? this.#localRules() : this.#rulesDownTo(dirname(folder));
    return [...above, ...this.#rulesOf(folder)];
  }

  /** The rules of a folder's .gitignore, rewritten to start at the root. */
  #rulesOf(folder: string): Rule[] {
    const prefix = wayTo(this.#root, folder).replace(/[\\*?[\]]/g, "\\$&");
    return this.#linesOf(join(folder, ".gitignore")).map((line) => {
      if (!prefix) return this.#ruleOf(line);
      const [, negation, pattern = ""] = /^(!?)(.*)$/s.exec(line) ?? [];
      const isAnchored = pattern.trimEnd().slice(0, -1).includes("/");
      return this.#ruleOf(line, `${negation}/${prefix}/${isAnchored ? pattern.replace(/^\//, "") : `**/${pattern}`}`);
    });
  }

  #ruleOf(line: string, fromRoot = line): Rule {
    const ignorecase = /^(true|yes|on|1)$/i.test(this.#config.get("core.ignorecase") ?? "");
    const literals = line.replace(/\[.*/s, "").match(/[\w.-]+/g) ?? [];
    const [longest = ""] = literals.sort((a, b) => b.length - a.length);
    return { matcher: ignore({ ignorecase }).add([asBytes(fromRoot)]), literal: longest.toLowerCase() };
  }

  /** The user's own rules, and those of this clone. */
  #localRules(): Rule[] {
    if (!this.#gitFolder) return [];
    const userFile = withHome(this.#config.get("core.excludesfile") ?? join(userGitFolder(), "ignore"));
    return [resolve(this.#root, userFile), join(this.#commonFolder(this.#gitFolder), "info", "exclude")]
      .flatMap((file) => this.#linesOf(file))
      .map((line) => this.#ruleOf(line));
  }

  /** In a worktree or a submodule, `.git` is a file that names the folder. */
  #findGitFolder(repository: string): string {
    const entry = join(repository, ".git");
    return resolve(repository, this.#linesOf(entry)[0]?.replace(/^gitdir: /, "") ?? entry);
  }

  /** git ignores no file that was added by force, whatever the rules say. */
  #isTracked(relativePath: string): boolean {
    if (!this.#gitFolder) return false;
    const hashLength = this.#config.get("extensions.objectformat") === "sha256" ? 32 : 20;
    this.#tracked ??= trackedPaths(this.#read(join(this.#gitFolder, "index")), hashLength);
    return this.#tracked.has(relativePath);
  }

  /** The folder that a repository's worktrees share. */
  #commonFolder(gitFolder: string): string {
    return resolve(gitFolder, this.#linesOf(join(gitFolder, "commondir"))[0] ?? ".");
  }

  #linesOf(file: string): string[] {
    const lines = new TextDecoder().decode(this.#read(file)).split(/\r?\n/);
    return lines.filter((line) => line.trim() && !line.startsWith("#"));
  }

  #read(file: string): Buffer | undefined {
    this.journal?.noteFile(file);
    try {
      return statOf(file)?.isFile() ? readFileSync(file) : undefined;
    } catch (error) {
      const message = `cannot tell what git ignores, since this file cannot be read: ${systemReason(error)}`;
      throw new FatalError("unreadable-file", message, { file }, "make it readable");
    }
  }
}

/** git matches bytes, so `?` stands for no letter outside ASCII. */
const asBytes = (text: string): string => Buffer.from(text).toString("latin1");

const INDEX_HEADER = 12;
/** The bytes of an index entry before its hash: times, owner and size. */
const STAT_LENGTH = 40;
const HAS_MORE_FLAGS = 0x40;

/** The files in git's index, of version 2, 3 or 4, and the folders that hold them. */
function trackedPaths(index: Buffer | undefined, hashLength: number): Set<string> {
  const flagsAt = STAT_LENGTH + hashLength;
  const paths = new Set<string>();
  if (!index || index.length < INDEX_HEADER) return paths;
  const sharesPrefixes = index.readUInt32BE(4) === 4;
  let name = Buffer.alloc(0);
  for (let left = index.readUInt32BE(8), start = INDEX_HEADER; left > 0 && start + flagsAt < index.length; left--) {
    let at = start + flagsAt + ((index[start + flagsAt] as number) & HAS_MORE_FLAGS ? 4 : 2);
    // Version 4 says how many bytes to drop from the name before, as a number of variable length.
    let dropped = sharesPrefixes ? (index[at] as number) & 0x7f : name.length;
    while (sharesPrefixes && (index[at++] as number) & 0x80)
      dropped = ((dropped + 1) << 7) | ((index[at] as number) & 0x7f);
    const end = index.indexOf(0, at);
    if (end < 0) break;
    name = Buffer.concat([name.subarray(0, name.length - dropped), index.subarray(at, end)]);
    for (let path = name.toString(); path && !paths.has(path); path = path.replace(/\/?[^/]*$/, "")) paths.add(path);
    start = sharesPrefixes ? end + 1 : start + ((end - start + 8) & ~7);
  }
  return paths;
}
