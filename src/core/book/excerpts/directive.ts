import { join } from "node:path";
import { rangeOf } from "../../diagnostics/lines.js";
import type { Origin, Request } from "../../diagnostics/origin.js";
import { didYouMean } from "../../diagnostics/suggest.js";
import { resolveFrom } from "../../host/paths.js";
import type { FileDirective, Include } from "../../model/nodes.js";
import type { Project } from "../../settings/project.js";
import type { KeyValue } from "../include-keys.js";
import { isRefusal, type Refusal } from "./selection.js";

export type DirectiveInclude = Include & { directive: FileDirective };

/** Reports a `Refusal` and returns undefined. Any other result is returned unchanged. */
export function accepted<T extends object>(result: T | Refusal, request: Request, project: Project): T | undefined {
  if (!isRefusal(result)) return result;
  project.diagnostics.report("invalid-include", result.message, request(), result.hint);
  return undefined;
}

/** Reads the path and options of an `{include}` or `{literalinclude}`, and tracks which options were used. */
export class DirectiveReader {
  readonly request: Request;
  readonly #options = new Map<string, KeyValue>();
  readonly #asked = new Set<string>();

  /** `page` is the file that the text ends up in. */
  constructor(
    readonly block: DirectiveInclude,
    origin: Origin,
    readonly project: Project,
    private readonly page: string = origin.file,
  ) {
    this.request = () => origin.locate(rangeOf(block));
    for (const option of block.directive.options) {
      this.#options.set(option.key, { value: option.value, request: () => origin.locate(rangeOf(option)) });
    }
  }

  option(key: string): KeyValue | undefined {
    this.#asked.add(key);
    return this.#options.get(key);
  }

  /** Reads an option as a whole number of at least `least`, and reports any other value. */
  number(key: string, least: number): number | undefined {
    const option = this.option(key);
    if (!option) return undefined;
    if (/^-?\d+$/.test(option.value) && Number(option.value) >= least) return Number(option.value);
    const hint = least === 0 ? "write a whole number, from 0" : "write a whole number";
    return accepted<never>({ message: `:${key}: cannot be "${option.value}"`, hint }, option.request, this.project);
  }

  /** The file that a path names. Undefined if the path is empty, which is reported. */
  fileAt(
    { value, request }: KeyValue = { value: this.block.directive.path, request: this.request },
  ): string | undefined {
    const { settings, files } = this.project;
    if (value === "") {
      const refusal = { message: `this {${this.block.words[0]}} names no file`, hint: "add a path on this line" };
      return accepted<never>(refusal, request, this.project);
    }
    if (value.startsWith("/")) return join(settings.folder, value);
    // In an included file, Sphinx resolves paths from the including page, so that is the fallback.
    const [beside, fromPage] = [resolveFrom(request().file, value), resolveFrom(this.page, value)];
    return beside === fromPage || files.isFile(beside) || !files.isFile(fromPage) ? beside : fromPage;
  }

  /** Warns of each option that the loader never read. */
  reportUnused(): void {
    for (const [key, { value, request }] of this.#options) {
      if (this.#asked.has(key) || (key === "encoding" && /^(utf|ascii)/i.test(value))) continue;
      const isBesideDiff = this.#asked.has("diff") && this.#options.has("diff");
      const hint = isBesideDiff ? "remove it; a diff is of whole files" : (didYouMean(key, this.#asked) ?? "remove it");
      const message = `docbuild cannot honour :${key}: on this {${this.block.words[0]}}, so it has no effect`;
      this.project.diagnostics.report("unknown-directive", message, request(), hint);
    }
  }
}
