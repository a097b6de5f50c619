// Takes the machine's folders out of the texts that Nix gives. `toString ./data` is a plain string, just like one that
// the author wrote, so only the modules' code can tell the two apart.
import { readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { isInside, statOf, wayTo } from "../../core/host/paths.js";
import { lexNix } from "../../nix/lexer.js";

export interface Folders {
  /** Paths are shown from here. */
  root: string;
  /** The folders whose paths need no literal in the code, such as a flake's `self`. */
  projects: string[];
  nixpkgs?: string;
  home: string;
  /** Where Nix saw a file. A builder's files are copies. */
  originalOf(file: string): string;
  /** Whether a file that the code names may be read as well. */
  isFollowed(file: string): boolean;
}

/** A piece of Nix code, and the file that has it. */
export interface Code {
  file: string;
  text: string;
}

interface Literal {
  /** As Nix resolves it. */
  path: string;
  shown: string;
}

/** What some code has of paths. */
interface Mentions {
  /** Its relative paths, and those from `~`. */
  literals: Literal[];
  /** What looks like a path in its strings, and its absolute paths. */
  written: string[];
  files: string[];
}

const PATH_IN_TEXT = /[\w.~+-]*\/[\w.~+/-]*[\w/]/g;
const NAME_GOES_ON = /^\.*[\w~+-]/;
/** A copy in the store, as nix/reader/tree.nix names it or with its hash. */
const COPY = /\$\{\.\/([\w+.?=-]+)\}|\/nix\/store\/[0-9a-z]{32}-([\w+.?=-]*[A-Za-z0-9])/g;
/** Nixpkgs' printer escapes the `${` of a stand-in such as `${pkgs.hello}`. */
const ESCAPED_STAND_IN = /(?:\\|'')(\$\{(?:pkgs\.|\.\.?\/|~\/)[^}\s]*)/g;
/** A module of Nixpkgs reaches tens of thousands. */
const MOST_FILES = 500;
const LARGEST_FILE = 2 ** 20;

export class MachinePaths {
  readonly #ofFiles = new Map<string, Mentions>();
  readonly #ofStarts = new Map<string, Mentions>();
  readonly #known: Literal[];
  /** The first names in the paths of the project, the home folder and Nixpkgs. A text without them needs no look. */
  readonly #tops: string[];

  constructor(private readonly folders: Folders) {
    const { projects, nixpkgs, home, originalOf } = folders;
    const known = [...projects, ...(nixpkgs ? [nixpkgs] : [])].map((path) => this.#literalAt(originalOf(path)));
    this.#tops = [...new Set([...known.map(({ path }) => path), home].map((path) => `/${path.split("/")[1]}`))];
    // Such a home as /root is also a word in many modules.
    if (dirname(home) !== "/") known.push({ path: home, shown: "~" });
    this.#known = known.filter(({ path }) => path !== "/");
  }

  /** `files` are where the text comes from. `ownCode` gives the code of its own field, which has the first say. */
  portable(text: string, files: string[], ownCode?: () => Code | undefined): string {
    if (!text.includes("${./") && ![...this.#tops, "/nix/store/"].some((top) => text.includes(top))) return text;
    const code = ownCode?.();
    const scopes = [...(code ? [this.#mentionsIn(code)] : []), this.#reachedFrom(files)];
    return withoutFolders(withNamedCopies(text, scopes), [
      ...scopes,
      { literals: this.#known, written: [], files: [] },
    ]);
  }

  #literalAt(path: string): Literal {
    const { root, originalOf } = this.folders;
    const nixpkgs = this.folders.nixpkgs && originalOf(this.folders.nixpkgs);
    if (nixpkgs && isInside(nixpkgs, path)) return { path, shown: join(`\${pkgs.path}`, wayTo(nixpkgs, path)) };
    const way = wayTo(originalOf(root), path);
    return { path, shown: /^\.\.(\/|$)/.test(way) ? way : way ? `./${way}` : "." };
  }

  #mentionsIn({ file, text }: Code): Mentions {
    const { home, originalOf } = this.folders;
    if (!file.endsWith(".nix")) return { literals: [], written: text.match(PATH_IN_TEXT) ?? [], files: [] };
    const mentions: Mentions = { literals: [], written: [], files: [] };
    let before = "";
    for (const { type, text: token } of lexNix(text)) {
      // After an interpolation, a path only goes on.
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
      // Nix has judged these bytes, so a fault in them is none of ours to report.
      const text = stat?.isFile() && stat.size < LARGEST_FILE ? readOrEmpty(file) : "";
      mentions = this.#mentionsIn({ file, text });
      this.#ofFiles.set(named, mentions);
    }
    return mentions;
  }

  /** Of these files, and of those that they name, nearest first. */
  #reachedFrom(starts: string[]): Mentions {
    const key = starts.join("\0");
    let mentions = this.#ofStarts.get(key);
    if (!mentions) {
      const files = new Set(starts);
      for (const file of files)
        for (const named of this.#ofFile(file).files)
          if (files.size < MOST_FILES && this.folders.isFollowed(named)) files.add(named);
      const all = Array.from(files, (file) => this.#ofFile(file));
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

/** `.` and `..` are no Nix paths by themselves. */
const asNixPath = (shown: string): string => (/(^|\/)\.\.?$|^~$/.test(shown) ? `${shown}/.` : shown);

/** A copy has the name of its folder, which for `./.` is the machine's. */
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
  // Of two for one path, the first stays first.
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

/** A short folder such as /tmp may be the end of another path, as in /var/tmp. */
const standsAt = (text: string, at: number, path: string): boolean =>
  text.startsWith(path, at) &&
  !NAME_GOES_ON.test(text.slice(at + path.length, at + path.length + 5)) &&
  (dirname(path) !== "/" || !/[\w.~}]/.test(text[at - 1] ?? ""));

/** The nearest code that has this path decides: as a string it is the author's, and as a literal the machine's. */
function isWritten(text: string, at: number, { path }: Literal, scopes: Mentions[]): boolean {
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

/** A printed value, in which the stand-ins for packages and copies read as interpolations. */
export function withLiveStandIns(text: string, ownCode: () => Code | undefined): string {
  return text.replace(ESCAPED_STAND_IN, (escaped, standIn: string) => {
    const code = ownCode()?.text ?? "";
    return code.includes(`\\${standIn}`) || code.includes(`''${standIn}`) ? escaped : standIn;
  });
}
