import { createHash } from "node:crypto";
import { accessSync, constants, readFileSync, type Stats, statSync } from "node:fs";
import { inMiB, LIMITS } from "../common/limits.js";
import type { Code } from "../diagnostics/codes.js";
import { Diagnostics, errorCode, type Fault, systemReason } from "../diagnostics/collector.js";
import { displayPath, FileOrigin, type Request } from "../diagnostics/origin.js";
import { type Cache, NO_CACHE } from "./cache.js";
import { chunksOf } from "./chunks.js";
import type { Confinement } from "./confinement.js";
import { decode } from "./decode.js";
import type { Journal } from "./journal.js";
import { linkTargetOf, namesIn, statOf } from "./paths.js";
import { SimilarPaths } from "./similar-paths.js";

/** The services of one run. Only a preview has a journal, and a cache that keeps anything. */
export interface Host {
  diagnostics: Diagnostics;
  cache: Cache;
  journal?: Journal;
  /** Collects advice for the author that is no fault of the build. */
  hints?: Diagnostics;
  /** Called for each step of a long run. */
  onProgress?(step: string): void;
}

/** Some file systems have timestamps this coarse, so a file changed more recently may change again unnoticed. */
const SETTLED_MS = 3000;

/** A cache key for a file's content. The key of a recently changed file or a pipe equals no other. */
function versionOf(stats: Stats): unknown[] {
  const { dev, ino, size, mtimeMs, ctimeMs } = stats;
  return stats.isFile() && Date.now() - ctimeMs > SETTLED_MS ? [dev, ino, size, mtimeMs, ctimeMs] : [Symbol()];
}

function digestOf(path: string): string {
  const hash = createHash("sha3-256");
  for (const chunk of chunksOf(path)) hash.update(chunk);
  return hash.digest("hex");
}

export const newHost = (): Host => ({ diagnostics: new Diagnostics(), cache: NO_CACHE });

/** A build reads all its files through this class, which reports those that cannot be read. */
export class Files {
  /** Every file that was read. */
  readonly opened = new Set<string>();
  readonly #similarPaths: SimilarPaths;
  /** A file is read once in a run, however many includes take a part of it. */
  readonly #texts = new Map<string, FileOrigin>();

  constructor(
    private readonly host: Host,
    readonly confinement?: Confinement,
  ) {
    this.#similarPaths = new SimilarPaths(confinement);
  }

  isFile(path: string): boolean {
    this.host.journal?.noteFile(path);
    return statOf(path)?.isFile() ?? false;
  }

  isFolder(path: string): boolean {
    this.host.journal?.noteFile(path);
    return statOf(path)?.isDirectory() ?? false;
  }

  list(folder: string): string[] {
    if (!this.permits(folder)) return [];
    const names = namesIn(folder);
    this.host.journal?.noteFolder(folder, names);
    try {
      // A folder without execute permission can be listed, but its files cannot be read.
      accessSync(folder, constants.R_OK | constants.X_OK);
      return names;
    } catch (error) {
      if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") return [];
      const message = `cannot read the folder ${displayPath(folder)}: ${systemReason(error)}`;
      this.host.diagnostics.report("unreadable-file", message, { file: folder }, "make it readable, or move it away");
      return [];
    }
  }

  /** Whether a name from `list` can be opened. A name that is not UTF-8 cannot, and is reported. */
  isSpelled(path: string): boolean {
    if (!path.includes("\ufffd") || statOf(path) || linkTargetOf(path) !== undefined) return true;
    const hint = "rename it; convmv -f latin1 -t utf8 does that for names in Latin-1";
    this.host.diagnostics.report(
      "invalid-encoding",
      "this name is not UTF-8, so it cannot be read",
      { file: path },
      hint,
    );
    return false;
  }

  /** Whether a path may be read. A refusal is reported. */
  permits(path: string, request?: Request): boolean {
    const { confinement } = this;
    if (!confinement || confinement.allows(path)) return true;
    const limit = confinement.isStrict ? displayPath(confinement.folder) : "the repository";
    const message = `${displayPath(path)} leads outside ${limit}, and is not read`;
    const hint = "move the file inside, or give --confine a wider folder";
    this.host.diagnostics.report("outside-confinement", message, request?.() ?? { file: path }, hint);
    return false;
  }

  bytes(path: string, request?: Request): Buffer | undefined {
    return this.#open(path, request, (stats) => {
      if (stats.size <= LIMITS.fileBytes)
        return this.host.cache.get(`bytes ${path}`, versionOf(stats), () => readFileSync(path));
      const message = `${displayPath(path)} has ${inMiB(stats.size)}; the limit is ${inMiB(LIMITS.fileBytes)}`;
      this.host.diagnostics.report(
        "limit-exceeded",
        message,
        request?.() ?? { file: path },
        "split it into several files",
      );
      return undefined;
    });
  }

  /** Whether a file can be copied into the output later. It is not read, so it may have any size. */
  canCopy(path: string, request?: Request): boolean {
    return this.#open(path, request, () => accessSync(path, constants.R_OK) ?? true) ?? false;
  }

  /** The SHA3-256 of a file of any size. */
  digest(path: string, request?: Request): string | undefined {
    return this.#open(path, request, (stats) =>
      this.host.cache.get(`digest ${path}`, versionOf(stats), () => digestOf(path)),
    );
  }

  #open<T>(path: string, request: Request | undefined, read: (stats: Stats) => T): T | undefined {
    if (!this.permits(path, request) || !this.isSpelled(path)) return undefined;
    this.host.journal?.noteFile(path);
    const refuse = (code: Code, message: string, hint?: string): undefined => {
      this.host.diagnostics.report(code, message, request?.() ?? { file: path }, hint);
    };
    try {
      const stats = statSync(path);
      this.opened.add(path);
      // A device may never end. A pipe is fine: it is how shells hand over `<(command)`.
      if (stats.isFile() || stats.isFIFO()) return read(stats);
      return refuse("unreadable-file", `${displayPath(path)} is not a file`, "name a file here");
    } catch (error) {
      if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR")
        return refuse("missing-file", `there is no file ${displayPath(path)}`, this.hintForMissing(path));
      return refuse("unreadable-file", `cannot read ${displayPath(path)}: ${systemReason(error)}`, "make it readable");
    }
  }

  /** Reads a text file. A preview gets the same object while the bytes are unchanged. `unpack` decompresses them. */
  text(
    path: string,
    request?: Request,
    unpack?: (bytes: Buffer, path: string) => Buffer | Fault,
  ): FileOrigin | undefined {
    const known = unpack ? undefined : this.#texts.get(path);
    if (known) return known;
    const bytes = this.bytes(path, request);
    if (!bytes) return undefined;
    const { origin, fault } = this.host.cache.get(`text ${path}`, [bytes, unpack], () => {
      const plain = unpack?.(bytes, path) ?? bytes;
      if (!Buffer.isBuffer(plain)) return { origin: undefined, fault: plain };
      const { text, fault } = decode(plain);
      return { origin: new FileOrigin(path, text), fault };
    });
    if (fault)
      this.host.diagnostics.report(fault.code, fault.message, origin?.locate(fault.at) ?? { file: path }, fault.hint);
    if (origin && !unpack) this.#texts.set(path, origin);
    return origin;
  }

  /** A hint for a missing path. With `namedIn`, the suggested path is relative to that file. */
  hintForMissing(path: string, namedIn?: string): string {
    return this.#similarPaths.hintFor(path, { namedIn });
  }
}
