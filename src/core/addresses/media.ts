import { basename, extname, posix } from "node:path";
import { safeStem } from "../common/names.js";
import { encodeUrlPart, isSitePath } from "../common/url.js";
import type { Request } from "../diagnostics/origin.js";
import { isInside, wayTo } from "../host/paths.js";
import type { Book } from "../model/book.js";
import type { Project } from "../settings/project.js";

/** The images and linked files of a book, each stored once under a name that comes from its bytes. */
export class Media {
  /** The file that each path in the site is a copy of. */
  readonly files = new Map<string, string>();
  readonly #urls = new Map<string, string | undefined>();
  /** The paths of the files that are published anyway, and need no copy. */
  readonly #attached: Map<string | undefined, string>;

  constructor(
    private readonly book: Book,
    private readonly project: Project,
  ) {
    this.#attached = new Map(book.attachments.map(({ file, path }) => [file, path]));
  }

  /** The URL of an image's copy. Undefined if it cannot be read, which is then reported. */
  addImage(file: string, request?: Request): string | undefined {
    return this.#add(file, request, (hash) => hash + extname(file).replace(/[^\w.]/g, ""));
  }

  /** A linked file keeps its name, since readers may save it. */
  addDownload(file: string, request?: Request): string | undefined {
    const extension = /\.\w{1,16}$/.exec(file)?.[0] ?? "";
    const name = safeStem(basename(file, extension)) + extension.toLowerCase();
    return this.#add(file, request, (hash) => `${hash.slice(0, 16)}/${name}`);
  }

  #add(file: string, request: Request | undefined, nameOf: (hash: string) => string): string | undefined {
    const key = `${nameOf("")} ${file}`;
    if (!this.#urls.has(key)) {
      const path = this.#attached.get(file) ?? this.#copy(file, request, nameOf);
      this.#urls.set(key, path && encodeUrlPart(path));
    }
    return this.#urls.get(key);
  }

  #copy(file: string, request: Request | undefined, nameOf: (hash: string) => string): string | undefined {
    const { files, settings } = this.project;
    const hash = files.digest(file, request);
    if (!hash) return undefined;
    const path = this.#ownPathOf(file) ?? posix.join(settings.mediaFolder, nameOf(hash));
    this.files.set(path, file);
    return path;
  }

  /** A git-ignored file in the attachment folder is missing from the attachments, but keeps its own path if linked. */
  #ownPathOf(file: string): string | undefined {
    const { attachmentFolder: folder, pages } = this.book;
    if (!folder || !isInside(folder, file) || !this.project.publication.isIgnored(file, folder)) return undefined;
    const path = wayTo(folder, file);
    return isSitePath(path) && !pages.has(path) ? path : undefined;
  }
}
