import { basename, join } from "node:path";
import type { Journal } from "../../core/host/journal.js";
import { statOf } from "../../core/host/paths.js";
import { isInPrivateStore } from "./access.js";
import type { NixFailure } from "./failure.js";

/** A file access that Nix's log or nix/reader/watching.nix reports. */
type Read = { file: string } | { folder: string } | { code: string } | { copy: string; source: string };

const READ_PREFIX = "trace: docbuild reads:";
const IN_COPY = /\/([0-9a-z]{32}-[^/]+)(.*)/s;

/** Notes in a journal all that one evaluation reads. */
export class NixReads {
  /** The source path of each copy in the store, by the copy's name. */
  readonly #sources = new Map<string, string>();

  constructor(private readonly journal: Journal) {}

  receive(line: string): void {
    const read = readIn(line);
    if (!read) return;
    if ("copy" in read) {
      this.#sources.set(basename(read.copy), this.#sourceOf(read.source));
      return;
    }
    const path = this.#sourceOf("folder" in read ? read.folder : "file" in read ? read.file : read.code);
    // Ignore the private store: it is deleted after the evaluation, which would count as a change.
    if (isInPrivateStore(path)) return;
    if ("folder" in read) this.journal.noteListed(path);
    else this.journal.noteRead("code" in read && statOf(path)?.isDirectory() ? join(path, "default.nix") : path);
  }

  /** Watches the paths that an error names, so that creating a missing file triggers a rebuild. */
  noteMissing({ message }: NixFailure): void {
    for (const [, path = ""] of message.matchAll(/'(\/[^']+)'/g)) this.journal.noteRead(this.#sourceOf(path));
  }

  /** Maps a path in a store copy, as made by `"${./folder}/file"`, back to the source that the author edits. */
  #sourceOf(path: string): string {
    const [, copy = "", rest] = IN_COPY.exec(path) ?? [];
    const source = this.#sources.get(copy);
    return source === undefined ? path : source + rest;
  }
}

function readIn(line: string): Read | undefined {
  if (line.startsWith(READ_PREFIX)) return JSON.parse(line.slice(READ_PREFIX.length));
  const [, source, copy] = /^copied source '(\/.*)' -> '(.*?)'(?: \(hash '.*'\))?$/s.exec(line) ?? [];
  if (source && copy) return { source, copy };
  const code = /^evaluating file '(\/.*)'$/s.exec(line)?.[1];
  return code ? { code } : undefined;
}
