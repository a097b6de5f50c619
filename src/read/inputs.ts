import { readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Code } from "../diagnostics/codes.js";
import { type Diagnostics, errorCode, systemReason } from "../diagnostics/collector.js";
import { displayPath, FileOrigin, type Place } from "../diagnostics/origin.js";
import { Suggester } from "../diagnostics/suggest.js";
import { inMiB, LIMITS } from "../limits.js";
import { decode } from "./decode.js";
import type { Memory } from "./memory.js";
import { isInside, namesIn, realPath, statOf } from "./paths.js";

/** Where a file is asked for. It is a function, since most files are there and need no place. */
export type Request = () => Place;

const PLACEHOLDER = /@(\w+)@/;

function stateOf(path: string): string {
  const stats = statOf(path);
  return stats?.isFile()
    ? `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`
    : String(stats?.isDirectory());
}

/** Editors and docbuild itself come and go with files of their own. */
const visible = (names: string[]): string => names.filter((name) => !/^\.docbuild|\.sw[a-p]$|~$/.test(name)).join("/");

/** The one door to the file system for everything that a build reads. */
export class Inputs {
  /** In a preview: every file that was asked for, there or not, and its state just before. */
  readonly files = new Map<string, string>();
  /** In a preview: every folder whose listing mattered, and that listing. */
  readonly folders = new Map<string, string>();
  /** Every file that was read. */
  readonly opened = new Set<string>();
  #confinement?: string;
  readonly #listings = new Map<string, Map<string, string>>();
  readonly #suggester = new Suggester();

  constructor(
    readonly diagnostics: Diagnostics,
    readonly memory?: Memory,
  ) {}

  confineTo(folder: string): void {
    this.#confinement = realPath(folder);
  }

  recall<T>(key: string, inputs: readonly unknown[], compute: () => T): T {
    return this.memory ? this.memory.recall(key, inputs, compute) : compute();
  }

  /** Notes that the result depends on a path. */
  dependOn(path: string): void {
    if (this.memory && !this.files.has(path)) this.files.set(path, stateOf(path));
  }

  /** Whether anything that was asked for has changed since. */
  isOutdated(): boolean {
    for (const [path, state] of this.files) if (stateOf(path) !== state) return true;
    for (const [folder, listing] of this.folders) if (visible(namesIn(folder)) !== listing) return true;
    return false;
  }

  isFile(path: string): boolean {
    this.dependOn(path);
    return statOf(path)?.isFile() ?? false;
  }

  mayRead(path: string): boolean {
    return this.isFile(path) && this.#isAllowed(path);
  }

  list(folder: string): string[] {
    if (!this.permits(folder)) return [];
    const names = namesIn(folder);
    if (this.memory) this.folders.set(folder, visible(names));
    return names;
  }

  /** Whether `--confine` allows reading a path. A refusal is reported. */
  permits(path: string, request?: Request): boolean {
    if (!this.#isAllowed(path)) {
      const message = `${displayPath(path)} leads outside ${displayPath(this.#confinement as string)}, and is not read`;
      const hint = "move the file into that folder, or give --confine a wider one";
      this.diagnostics.report("outside-confinement", message, request?.() ?? { file: path }, hint);
      return false;
    }
    return true;
  }

  bytes(path: string, request?: Request): Buffer | undefined {
    if (!this.permits(path, request)) return undefined;
    this.dependOn(path);
    const refuse = (code: Code, message: string, hint?: string): undefined => {
      this.diagnostics.report(code, message, request?.() ?? { file: path }, hint);
    };
    try {
      const stats = statSync(path);
      this.opened.add(path);
      // A device may never end. A pipe is fine: it is how shells hand over `<(command)`.
      if (!stats.isFile() && !stats.isFIFO()) {
        return refuse("unreadable-file", `${displayPath(path)} is not a file`, "name a file here");
      }
      if (stats.size <= LIMITS.fileBytes) return readFileSync(path);
      const message = `${displayPath(path)} has ${inMiB(stats.size)}; the limit is ${inMiB(LIMITS.fileBytes)}`;
      return refuse("limit-exceeded", message, "split it into several files");
    } catch (error) {
      if (errorCode(error) !== "ENOENT" && errorCode(error) !== "ENOTDIR") {
        return refuse("unreadable-file", `cannot read ${displayPath(path)}: ${systemReason(error)}`);
      }
      return refuse("missing-file", `there is no file ${displayPath(path)}`, this.hintForMissing(path));
    }
  }

  text(path: string, request?: Request): FileOrigin | undefined {
    const bytes = this.bytes(path, request);
    if (!bytes) return undefined;
    const { origin, fault } = this.recall(`text ${path}`, [bytes], () => {
      const { text, fault } = decode(bytes);
      return { origin: new FileOrigin(path, text), fault };
    });
    if (fault) this.diagnostics.reportFaults([fault], origin);
    return origin;
  }

  hintForMissing(path: string): string {
    const name = PLACEHOLDER.exec(path)?.[1];
    if (name) return `@${name}@ is a placeholder: fill it with --define ${name}=TEXT or --define-file ${name}=FILE`;
    const similar = this.#similarPath(path);
    if (!similar) return "create it, or correct the path; it is relative to the file that names it";
    const isCaseOnly = similar.toLowerCase() === path.toLowerCase();
    return `did you mean ${displayPath(similar)}?${isCaseOnly ? " It differs only in letter case." : ""}`;
  }

  #isAllowed(path: string): boolean {
    return !this.#confinement || isInside(this.#confinement, realPath(path));
  }

  #similarPath(path: string): string | undefined {
    if (statOf(path)) return path;
    const folder = this.#similarPath(dirname(path));
    if (!folder || !this.#isAllowed(folder)) return undefined;
    const names = this.#listings.get(folder) ?? new Map(namesIn(folder).map((name) => [name, name]));
    this.#listings.set(folder, names);
    const name = names.get(basename(path)) ?? this.#suggester.nearest(basename(path), names);
    return name && names.has(name) ? join(folder, name) : undefined;
  }
}
