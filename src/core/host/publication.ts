// The rules for which of a project's files may reach an output. Every source asks here.
import { basename, join, relative } from "node:path";
import { LIMITS } from "../common/limits.js";
import { isMarkdownName, naturally } from "../common/names.js";
import { displayPath } from "../diagnostics/origin.js";
import { NIX_STORE } from "./confinement.js";
import type { Files, Host } from "./files.js";
import { GitIgnore } from "./git-ignore.js";
import { matcherFor } from "./globs.js";
import { isInside, linkTargetOf, realPath, statOf, wayTo } from "./paths.js";

export interface Folder {
  path: string;
  files: string[];
  folders: Folder[];
}

export const allFiles = ({ files, folders }: Folder): string[] => [...files, ...folders.flatMap(allFiles)];

/** A file or folder that was found and not published. */
export interface LeftOut {
  file: string;
  reason: "ignored" | "hidden" | "backup" | "link" | "unlisted";
}

export interface Search {
  /**
   * How the files are used. `text` is read like an include. `copy` and `static` are published unchanged, but git's
   * ignore rules do not apply to `static` files, which may be generated.
   */
  use: "text" | "copy" | "static";
  /** Chooses files by their names. */
  wants?(name: string): boolean;
  /** Folders that are not entered. */
  skips?(folder: string): boolean;
  /** Files that the book names, which are found though git ignores them. */
  named?: readonly string[];
  /** Whether links to folders of the project are entered. */
  followsLinks?: boolean;
}

/** The settings that the rules depend on. */
export interface PublicationSettings {
  folder: string;
  sourceRoot: string[];
  exclude: string[];
  output?: string;
  static?: string;
}

const BACKUP = /~$|^#.*#$|\.(bak|backup|orig|rej|sw[n-p]|kate-swp)$|^(thumbs\.db|desktop\.ini)$/i;
/** Hidden files that hosts and browsers read. */
const WEB_FILE = /^\.(well-known|nojekyll|htaccess|domains)$/;
/** Hidden folders in which forges and their users keep what a README shows. */
const FORGE_FOLDER = /^\.(github|gitlab|gitea|forgejo|gitbook)$/;
/** Files of tools, which nobody expects in a manual, so they are not reported as left out. */
const TOOL_FILE = /^(\.git.*|\.docbuild.*|node_modules)$/;

const IMAGE_NAME = /\.(a?png|avif|bmp|gif|heic|ico|jfif|jpe?g|jxl|svgz?|tiff?|webp)$/i;
const IMAGE_START = /^(\x89PNG|GIF8[79]a|\xff\xd8\xff|RIFF.{4}WEBP|.{4}ftypavif)/s;

export class Publication {
  readonly isExcluded: (file: string) => boolean;
  readonly #leftOut = new Map<string, LeftOut["reason"]>();
  readonly #ignores = new Map<string, GitIgnore[]>();
  readonly #realFolder: string;
  /** The real paths of the folders that files may be copied from. */
  readonly #roots: string[];

  constructor(
    private readonly settings: PublicationSettings,
    private readonly files: Files,
    private readonly host: Host,
  ) {
    this.isExcluded = matcherFor(settings.exclude, settings.folder);
    this.#realFolder = realPath(settings.folder);
    this.#roots = [settings.folder, ...settings.sourceRoot, settings.static ?? []].flat().map(realPath);
  }

  /** The files that were found but not published, except those that the build read after all. */
  leftOut(): LeftOut[] {
    const unread = [...this.#leftOut].filter(([file]) => !this.files.opened.has(file));
    return unread.map(([file, reason]) => ({ file: displayPath(file), reason }));
  }

  leaveOut(file: string, reason: LeftOut["reason"]): void {
    this.#leftOut.set(file, reason);
  }

  /** The files in and below a folder that may be published though nothing names them, in natural order. */
  find(top: string, search: Search): Folder {
    return this.#scan(top, top, search, []);
  }

  isIgnored(path: string, top: string): boolean {
    // A folder that is reached through a link may lie in another repository, or at another path in the same one.
    const rules =
      this.#ignores.get(top) ?? [...new Set([top, realPath(top)])].map((one) => new GitIgnore(one, this.host.journal));
    this.#ignores.set(top, rules);
    const isFolder = statOf(path)?.isDirectory() ?? false;
    return rules.some((git) => git.ignores(git.top === top ? path : join(git.top, relative(top, path)), isFolder));
  }

  /** The reason that a linked file must not be published, if any. `isDownload` means that a download was asked for. */
  refuseLink(file: string, isDownload: boolean): "hidden" | "outside" | "markdown" | undefined {
    const real = realPath(file);
    const isWrittenInside = [this.settings.folder, ...this.settings.sourceRoot].some((root) => isInside(root, file));
    if (!isWrittenInside || !this.#mayCopyFrom(real)) return "outside";
    if (this.#isHidden(file)) return "hidden";
    return !isDownload && (isMarkdownName(file) || isMarkdownName(real)) ? "markdown" : undefined;
  }

  /** The reason that an image must not be published, if any. Without a known extension, its first bytes decide. */
  refuseImage(file: string): "hidden" | "no image" | undefined {
    if (this.#isHidden(file, FORGE_FOLDER)) return "hidden";
    if (IMAGE_NAME.test(realPath(file))) return undefined;
    return IMAGE_START.test(this.files.bytes(file)?.toString("latin1", 0, 12) ?? "") ? undefined : "no image";
  }

  #mayCopyFrom(real: string, top?: string): boolean {
    const roots = [...this.#roots, NIX_STORE, ...(top ? [realPath(top)] : [])];
    return roots.some((root) => isInside(root, real)) && (this.files.confinement?.allows(real) ?? true);
  }

  /** Whether a file, or the one that it links to, is hidden or lies in a hidden folder. */
  #isHidden(file: string, except?: RegExp): boolean {
    const names = [wayTo(this.settings.folder, file), wayTo(this.#realFolder, realPath(file))].join("/").split("/");
    return names.some((name) => name.startsWith(".") && name !== ".." && !except?.test(name));
  }

  /** `above` are the real paths of the folders around this one, since links may form a loop. */
  #scan(path: string, top: string, search: Search, above: string[]): Folder {
    const folder: Folder = { path, files: [], folders: [] };
    const real = realPath(path);
    if (above.includes(real)) return folder;
    if (above.length > LIMITS.includeDepth) {
      this.#warn(path, `it lies more than ${LIMITS.includeDepth} folders deep`, "move it up");
      return folder;
    }
    for (const name of this.files.list(path).sort(naturally)) {
      const child = join(path, name);
      if (search.use !== "static" && (child === this.settings.static || this.isExcluded(child))) continue;
      const isWanted = search.wants?.(name) ?? true;
      // A name that is not UTF-8 cannot be passed to stat, so report it if it is wanted or may be a folder.
      if ((isWanted || !name.includes(".")) && !this.files.isSpelled(child)) continue;
      const isFolder = statOf(child)?.isDirectory() ?? false;
      if (isFolder ? child === this.settings.output || search.skips?.(child) : !isWanted) continue;
      if (TOOL_FILE.test(name) && (search.use !== "static" || name.startsWith("."))) continue;

      const reason = this.#reasonAgainst(child, isFolder, top, search);
      if (reason) this.leaveOut(child, reason);
      else if (isFolder) {
        this.#leftOut.delete(child);
        folder.folders.push(this.#scan(child, top, search, [...above, real]));
      } else if (this.#isOrdinaryFile(child)) folder.files.push(child);
    }
    return folder;
  }

  #reasonAgainst(path: string, isFolder: boolean, top: string, search: Search): LeftOut["reason"] | undefined {
    const { use, named = [], followsLinks } = search;
    const name = basename(path);
    if (name.startsWith(".") && (use === "text" || !WEB_FILE.test(name))) return "hidden";
    if (BACKUP.test(name)) return "backup";
    const obeysGit = use !== "static" && !named.some((file) => isInside(path, file));
    if (obeysGit && this.isIgnored(path, top)) return "ignored";
    if (linkTargetOf(path) === undefined) {
      // git knows the files of a linked folder by their real paths.
      const realOf = (): string => join(top, wayTo(realPath(top), realPath(path)));
      return followsLinks && obeysGit && this.isIgnored(realOf(), top) ? "ignored" : undefined;
    }
    if (!statOf(path)) return undefined;
    const isFollowed = use === "static" || (followsLinks && this.#roots.some((root) => isInside(root, realPath(path))));
    // A link to a folder is mostly Nix's `result`.
    if (isFolder && !isFollowed) return "link";
    return this.#admitsLink(path, top, use, obeysGit) ? undefined : "link";
  }

  /** Whether a symbolic link may be published, judged by its target. */
  #admitsLink(link: string, top: string, use: Search["use"], obeysGit: boolean): boolean {
    const real = realPath(link);
    const { confinement } = this.files;
    if (confinement?.isStrict && !this.files.permits(link)) return false;
    const refuse = (what: string, hint: string): false => this.#warn(link, `it links to ${what}`, hint);
    if (confinement?.allows(real) === false)
      return refuse("a file outside the repository", "move that inside, or give --confine a wider folder");
    if (use !== "text" && !this.#mayCopyFrom(real, top))
      return refuse("a file outside the source folder", "copy that here, or name its folder with --source-root");
    const way = wayTo(realPath(top), real).split("/");
    const isShown = (name: string): boolean => name === ".." || (use === "text" ? FORGE_FOLDER : WEB_FILE).test(name);
    if (way.some((name) => (name.startsWith(".") && !isShown(name)) || BACKUP.test(name)))
      return refuse("a hidden file or a backup", "copy that here, if it is meant to be published");
    if (use === "copy" && isMarkdownName(real) && !isMarkdownName(link))
      return refuse("a Markdown file", "give the link that extension");
    if (obeysGit && this.isIgnored(join(top, ...way), top))
      return refuse("a file that git ignores", "link to it from a page, if it is meant to be published");
    return true;
  }

  #isOrdinaryFile(path: string): boolean {
    if (this.files.isFile(path)) return true;
    const reason = statOf(path) ? "it is no ordinary file" : `it links to ${linkTargetOf(path)}, which is not there`;
    return this.#warn(path, reason, "mend or remove it");
  }

  #warn(file: string, reason: string, hint: string): false {
    this.host.diagnostics.report("skipped-source", `this is left out of the manual, since ${reason}`, { file }, hint);
    return false;
  }
}
