// Which files git would ignore, worked out from its own files, so that no git program is needed.
import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import ignore, { type Ignore } from "ignore";
import type { Journal } from "./journal.js";
import { isInside, repositoryAround, statOf, wayTo } from "./paths.js";

/** The ignore rules in and below one folder. Rules that ignore the folder itself are dropped. */
export class GitIgnore {
  readonly #repository?: string;
  /** The folder that the patterns in `#rules` are relative to. */
  readonly #root: string;
  readonly #gitFolder?: string;
  /** For each folder, the rules that apply to its entries. */
  readonly #rules = new Map<string, Ignore>();
  #tracked?: ReadonlySet<string>;

  constructor(
    private readonly top: string,
    private readonly journal?: Journal,
  ) {
    this.#repository = repositoryAround(top);
    this.#root = this.#repository ?? top;
    this.#gitFolder = this.#repository && this.#findGitFolder(this.#repository);
  }

  ignores(path: string, isFolder: boolean): boolean {
    if (path === this.#root || !isInside(this.#root, path)) return false;
    const relativePath = wayTo(this.#root, path);
    return (
      this.#rulesIn(dirname(path)).ignores(isFolder ? `${relativePath}/` : relativePath) &&
      !this.#isTracked(relativePath)
    );
  }

  #rulesIn(folder: string): Ignore {
    let rules = this.#rules.get(folder);
    if (!rules) {
      const isBelowTop = folder !== this.top && isInside(this.top, folder);
      rules = isBelowTop
        ? rulesOf([])
            .add(this.#rulesIn(dirname(folder)))
            .add(this.#patternsOf(folder))
        : rulesOf(this.#withoutPatternsIgnoringTop(this.#patternsDownTo(folder)));
      this.#rules.set(folder, rules);
    }
    return rules;
  }

  #withoutPatternsIgnoringTop(patterns: string[]): string[] {
    const top = `${wayTo(this.#root, this.top)}/`;
    if (this.top === this.#root || !rulesOf(patterns).ignores(top)) return patterns;
    return patterns.filter((pattern) => !rulesOf([pattern]).ignores(top));
  }

  /** The patterns that apply in a folder, from the lowest precedence to the highest. */
  #patternsDownTo(folder: string): string[] {
    const above = folder === this.#root ? this.#localPatterns() : this.#patternsDownTo(dirname(folder));
    return [...above, ...this.#patternsOf(folder)];
  }

  /** The patterns of a folder's .gitignore, rewritten to start at the root. */
  #patternsOf(folder: string): string[] {
    const patterns = this.#linesOf(join(folder, ".gitignore"));
    if (folder === this.#root) return patterns;
    const prefix = wayTo(this.#root, folder).replace(/[\\*?[\]]/g, "\\$&");
    return patterns.map((line) => {
      const [, negation, pattern = ""] = /^(!?)(.*)$/s.exec(line) ?? [];
      const isAnchored = pattern.trimEnd().slice(0, -1).includes("/");
      return `${negation}/${prefix}/${isAnchored ? pattern.replace(/^\//, "") : `**/${pattern}`}`;
    });
  }

  /** The user's own patterns, and those of this clone. */
  #localPatterns(): string[] {
    if (!this.#gitFolder) return [];
    const common = this.#commonFolder(this.#gitFolder);
    const userFolder = join(process.env.XDG_CONFIG_HOME || join(homedir(), ".config"), "git");
    const configured = [join(userFolder, "config"), join(homedir(), ".gitconfig"), join(common, "config")]
      .flatMap((file) => this.#linesOf(file))
      .map((line) => /^\s*excludesfile\s*=\s*"?(.*?)"?\s*$/i.exec(line)?.[1])
      .findLast(Boolean);
    const userFile = configured?.replace(/^~(?=\/)/, homedir) ?? join(userFolder, "ignore");
    return [resolve(this.#root, userFile), join(common, "info", "exclude")].flatMap((file) => this.#linesOf(file));
  }

  /** In a worktree or a submodule, `.git` is a file that names the folder. */
  #findGitFolder(repository: string): string {
    const entry = join(repository, ".git");
    return resolve(repository, this.#linesOf(entry)[0]?.replace(/^gitdir: /, "") ?? entry);
  }

  /** git ignores no file that was added by force, whatever the rules say. */
  #isTracked(relativePath: string): boolean {
    if (!this.#gitFolder) return false;
    this.#tracked ??= trackedPaths(this.#read(join(this.#gitFolder, "index")), this.#hashLength(this.#gitFolder));
    return this.#tracked.has(relativePath);
  }

  #hashLength(gitFolder: string): number {
    const config = this.#linesOf(join(this.#commonFolder(gitFolder), "config"));
    return config.some((line) => /^\s*objectformat\s*=\s*sha256/i.test(line)) ? 32 : 20;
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
    return statOf(file)?.isFile() ? readFileSync(file) : undefined;
  }
}

const rulesOf = (patterns: string[]): Ignore => ignore({ ignorecase: false, allowRelativePaths: true }).add(patterns);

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
