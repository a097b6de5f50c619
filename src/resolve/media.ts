import { createHash } from "node:crypto";
import { basename, extname, posix } from "node:path";
import { safeStem } from "../common/names.js";
import { encodeUrlPart } from "../common/url.js";
import type { Request } from "../diagnostics/origin.js";
import type { Files } from "../host/files.js";
import type { Memory } from "../host/memory.js";
import type { Attachment } from "../model/book.js";

const IMAGE_NAME = /\.(a?png|avif|bmp|gif|heic|ico|jfif|jpe?g|jxl|svgz?|tiff?|webp)$/i;
const IMAGE_START = /^(\x89PNG|GIF8[79]a|\xff\xd8\xff|RIFF.{4}WEBP|.{4}ftypavif)/s;

/** The images and linked files of a book, each stored once under a name that comes from its bytes. */
export class Media {
  /** By their paths in the site. */
  readonly files = new Map<string, Buffer>();
  /** Where each was read from. */
  readonly origins = new Map<string, string>();
  readonly #urls = new Map<string, string>();
  /** The URLs of the files that are published anyway, and need no copy. */
  readonly #attached: Map<string | undefined, string>;

  constructor(
    private readonly sources: Files,
    private readonly memory: Memory,
    private readonly folder: string,
    attachments: readonly Attachment[],
  ) {
    this.#attached = new Map(attachments.map(({ file, path }) => [file, encodeUrlPart(path)]));
  }

  /** By its name, or else by its first bytes, as a browser would tell. */
  isImage(file: string, request?: Request): boolean {
    return (
      IMAGE_NAME.test(file) || IMAGE_START.test(this.sources.bytes(file, request)?.toString("latin1", 0, 12) ?? "")
    );
  }

  /** The URL of an image's copy. Undefined if it cannot be read, which is then reported. */
  addImage(file: string, request?: Request): string | undefined {
    return this.#add(file, request, (hash) => hash + extname(file).replace(/[^\w.]/g, ""));
  }

  /** A linked file keeps its name, since readers may save it. */
  addDownload(file: string, request?: Request): string | undefined {
    return this.#add(file, request, (hash) => `${hash.slice(0, 16)}/${safeStem(basename(file))}`);
  }

  #add(file: string, request: Request | undefined, nameOf: (hash: string) => string): string | undefined {
    if (this.#attached.has(file)) return this.#attached.get(file);
    const key = `${nameOf("")} ${file}`;
    const bytes = this.#urls.has(key) ? undefined : this.sources.bytes(file, request);
    if (bytes) {
      const hash = this.memory.recall(`hash ${file}`, [bytes], () =>
        createHash("sha3-256").update(bytes).digest("hex"),
      );
      const path = posix.join(this.folder, nameOf(hash));
      this.files.set(path, bytes);
      this.origins.set(path, file);
      this.#urls.set(key, encodeUrlPart(path));
    }
    return this.#urls.get(key);
  }
}
