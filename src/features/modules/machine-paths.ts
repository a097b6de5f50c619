// Takes the machine's folders out of the texts that Nix gives. `toString ./data` is a plain string, just like one that
// the author wrote, so only the modules' code can tell the two apart.

import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { NIX_STORE } from "../../core/host/confinement.js";
import { isInside, statOf, wayTo } from "../../core/host/paths.js";
import { lexNix } from "../../nix/lexer.js";

interface Folders {
  /** The folder that paths are shown relative to. */
  root: string;
  /** Folders that are replaced even if no path literal in the code names them, such as a flake's `self`. */
  projects: string[];
  nixpkgs?: string;
  home: string;
  /** The path that a file had when Nix evaluated it. It differs in a builder, which works on a copy. */
  originalOf(file: string): string;
  /** Whether a file that the code refers to may be scanned too. */
  isFollowed(file: string): boolean;
}

/** A piece of Nix code, and the file that has it. */
export interface NixCode {
  file: string;
  text: string;
}

interface PathLiteral {
  /** The absolute path, as Nix resolves it. */
  path: string;
  shown: string;
}

/** The paths that some Nix code mentions. */
interface Mentions {
  /** The code's relative path literals, and those that start with `~`. */
  literals: PathLiteral[];
  /** The paths that the author spelled out: in strings, or as absolute path literals. */
  written: string[];
  files: string[];
}

const PATH_IN_TEXT = /[\w.~+-]*\/[\w.~+/-]*[\w/]/g;
const NAME_GOES_ON = /^\.*[\w~+-]/;
/** A path that was copied to the store: either tree.nix's `${./name}` stand-in, or a store path with its hash. */
const COPY = /\$\{\.\/([\w+.?=-]+)\}|\/nix\/store\/[0-9a-z]{32}-([\w+.?=-]*[A-Za-z0-9])/g;
/** Nixpkgs' printer escapes the `${` of a stand-in such as `${pkgs.hello}`. */
const ESCAPED_STAND_IN = /(?:\\|'')(\$\{(?:pkgs\.|\.\.?\/|~\/)[^}\s]*)/g;
/** Limits how many imported files are scanned, since a module of Nixpkgs reaches tens of thousands. */
const MOST_FILES = 500;
const LARGEST_FILE = 2 ** 20;

export class MachinePaths {
  readonly #ofFiles = new Map<string, Mentions>();
  readonly #ofStarts = new Map<string, Mentions>();
  readonly #known: PathLiteral[];
  /**
   * The top-level folders of the project, the home and Nixpkgs, such as `/home`. A text without any of them is skipped.
   */
  readonly #tops: string[];

  constructor(private readonly folders: Folders) {
    const { projects, nixpkgs, home, originalOf } = folders;
    const known = [...projects, ...(nixpkgs ? [nixpkgs] : [])].map((path) => this.#literalAt(originalOf(path)));
    this.#tops = [...new Set([...known.map(({ path }) => path), home].map((path) => `/${path.split("/")[1]}`))];
    // A top-level home such as /root is not replaced by `~`, since many modules really mean that path.
    if (dirname(home) !== "/") known.push({ path: home, shown: "~" });
    this.#known = known.filter(({ path }) => path !== "/");
  }

  /**
   * Replaces this machine's paths in a text by relative ones. The files produced the text, and `ownCode`, the code of its
   * field, is consulted first.
   */
  portable(text: string, filesOf: () => string[], ownCode?: () => NixCode | undefined): string {
    if (!text.includes("${./") && ![...this.#tops, `${NIX_STORE}/`].some((top) => text.includes(top))) return text;
    const code = ownCode?.();
    const files = filesOf();
    const own = code ? [this.#mentionsIn(code)] : [];
    if (this.#isSpelledOut(text, [...own, ...files.slice(0, 1).map((file) => this.#ofFile(file))])) return text;
    const scopes = [...own, this.#reachedFrom(files)];
    return withoutFolders(withNamedCopies(text, scopes), [
      ...scopes,
      { literals: this.#known, written: [], files: [] },
    ]);
  }

  /** Whether the nearest code has each doubtful path of a text in a string, so that no further file need be scanned. */
  #isSpelledOut(text: string, scopes: Mentions[]): boolean {
    if (scopes.some(({ literals }) => literals.some(({ path }) => text.includes(path)))) return false;
    const isInCode = (path: string): boolean => scopes.some(({ written }) => written.includes(path));
    const rest = text.replace(PATH_IN_TEXT, (path) => (isInCode(path) ? "" : path));
    return !this.#tops.some((top) => rest.includes(top)) && rest.search(COPY) < 0;
  }

  #literalAt(path: string): PathLiteral {
    const { root, originalOf } = this.folders;
    const nixpkgs = this.folders.nixpkgs && originalOf(this.folders.nixpkgs);
    if (nixpkgs && isInside(nixpkgs, path)) return { path, shown: join(`\${pkgs.path}`, wayTo(nixpkgs, path)) };
    // A file of a flake's input is shown from the top of that input.
    const stored = isInside(NIX_STORE, path) && !isInside(originalOf(root), path);
    const way = stored ? wayTo(NIX_STORE, path).replace(/^[^/]*\/?/, "") : wayTo(originalOf(root), path);
    return { path, shown: /^\.\.(\/|$)/.test(way) ? way : way ? `./${way}` : "." };
  }

  #mentionsIn({ file, text }: NixCode): Mentions {
    const { home, originalOf } = this.folders;
    if (!file.endsWith(".nix")) return { literals: [], written: text.match(PATH_IN_TEXT) ?? [], files: [] };
    const mentions: Mentions = { literals: [], written: [], files: [] };
    let before = "";
    for (const { type, text: token } of lexNix(text)) {
      // A path token after an interpolation only continues an earlier path.
      if (type === "path" && before !== "interpolation" && !/^[/<]/.test(token)) {
        if (token.startsWith("~/"))
          mentions.literals.push({ path: resolve(home, token.slice(2)), shown: join(token).replace(/\/$/, "") });
        else {
          mentions.literals.push(this.#literalAt(resolve(originalOf(dirname(file)), token)));
          mentions.files.push(resolve(dirname(file), token));
        }
      } else if (type === "path" || type === "string" || type === "uri")
        mentions.written.push(...(token.match(PATH_IN_TEXT) ?? []));
      before = type;
    }
    return { ...mentions, literals: mentions.literals.filter(({ path }) => path !== "/") };
  }

  #ofFile(named: string): Mentions {
    let mentions = this.#ofFiles.get(named);
    if (!mentions) {
      const file = statOf(named)?.isDirectory() ? join(named, "default.nix") : named;
      const stat = statOf(file);
      // Read without diagnostics, since Nix has already accepted the file.
      const text = stat?.isFile() && stat.size < LARGEST_FILE ? readOrEmpty(file) : "";
      mentions = this.#mentionsIn({ file, text });
      this.#ofFiles.set(named, mentions);
    }
    return mentions;
  }

  /** These files, and those that they refer to, nearest first. */
  filesFrom(starts: string[]): string[] {
    const files = new Set(starts);
    for (const file of files)
      for (const named of this.#ofFile(file).files)
        if (files.size < MOST_FILES && this.folders.isFollowed(named)) files.add(named);
    return [...files];
  }

  /** The paths mentioned in these files and in those that they refer to, nearest first. */
  #reachedFrom(starts: string[]): Mentions {
    const key = starts.join("\0");
    let mentions = this.#ofStarts.get(key);
    if (!mentions) {
      const all = this.filesFrom(starts).map((file) => this.#ofFile(file));
      const written = [...new Set(all.flatMap((one) => one.written))];
      mentions = { literals: all.flatMap((one) => one.literals), written, files: [] };
      this.#ofStarts.set(key, mentions);
    }
    return mentions;
  }
}

function readOrEmpty(file: string): string {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return "";
  }
}

/** Appends `/.` to `.`, `..` and `~`, which are not Nix paths by themselves. */
const asNixPath = (shown: string): string => (/(^|\/)\.\.?$|^~$/.test(shown) ? `${shown}/.` : shown);

/**
 * Replaces each store copy by the path literal that it came from. The copy of `./.` would otherwise reveal the local
 * folder's name.
 */
function withNamedCopies(text: string, scopes: Mentions[]): string {
  return text.replace(COPY, (copy, short: string | undefined, hashed: string | undefined) => {
    for (const { literals, written } of scopes) {
      if (written.some((path) => path.includes(short ? `./${short}` : copy))) return copy;
      const source = literals.find(({ path }) => basename(path) === (short ?? hashed));
      if (source) return source.shown.startsWith("$") ? source.shown : `\${${asNixPath(source.shown)}}`;
    }
    return copy;
  });
}

function withoutFolders(text: string, scopes: Mentions[]): string {
  const literals = scopes.flatMap((scope) => scope.literals).filter(({ path }) => text.includes(path));
  // Longest path first. The sort is stable, so the nearer scope wins among equal paths.
  literals.sort((a, b) => b.path.length - a.path.length);
  let result = "";
  let done = 0;
  for (let at = text.indexOf("/"); at >= 0; at = text.indexOf("/", Math.max(at + 1, done))) {
    const literal = literals.find(({ path }) => standsAt(text, at, path));
    if (!literal || isWritten(text, at, literal, scopes)) continue;
    result += text.slice(done, at);
    done = at + literal.path.length;
    result += text[done] === "/" ? literal.shown : asNixPath(literal.shown);
  }
  return result + text.slice(done);
}

/** Whether `path` occurs whole at an index, and not inside another path, as /tmp does in /var/tmp. */
const standsAt = (text: string, at: number, path: string): boolean =>
  text.startsWith(path, at) &&
  !NAME_GOES_ON.test(text.slice(at + path.length, at + path.length + 5)) &&
  (dirname(path) !== "/" || !/[\w.~}]/.test(text[at - 1] ?? ""));

/**
 * Whether the author wrote this path in a string, so that it must stay. The nearest scope that mentions the path
 * decides.
 */
function isWritten(text: string, at: number, { path }: PathLiteral, scopes: Mentions[]): boolean {
  const isHere = (string: string): boolean => {
    const offset = string.indexOf(path);
    return offset >= 0 && offset <= at && text.startsWith(string, at - offset);
  };
  for (const { literals, written } of scopes) {
    if (written.some(isHere)) return true;
    if (literals.some((literal) => literal.path === path)) return false;
  }
  return false;
}

/** Unescapes stand-ins such as `${pkgs.hello}` in a printed value, unless the author's own code escapes them. */
export function withLiveStandIns(text: string, ownCode: () => NixCode | undefined): string {
  return text.replace(ESCAPED_STAND_IN, (escaped, standIn: string) => {
    const code = ownCode()?.text ?? "";
    return code.includes(`\\${standIn}`) || code.includes(`''${standIn}`) ? escaped : standIn;
  });
}
