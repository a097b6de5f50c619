import type { Settings } from "../config/settings.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { displayPath, type Origin } from "../diagnostics/origin.js";
import { LIMITS } from "../limits.js";
import type { Inputs, Request } from "../read/inputs.js";
import { realPath } from "../read/paths.js";
import type { Include, Toctree } from "../tree/nodes.js";
import { addSection, type OptionSource, type Section } from "./model.js";
import { outline } from "./outline.js";
import type { MarkdownFile, Sources } from "./sources.js";

export interface Assembly {
  settings: Settings;
  inputs: Inputs;
  sources: Sources;

  isPlain: boolean;
  /** Told of an options file as soon as its text is there. */
  onOptions?(source: OptionSource): void;
  expand(block: Include | Toctree, section: Section, assembler: Assembler): void;
}

export interface Placement extends Pick<Section, "kind" | "label"> {
  page?: string;
  idPrefix?: string;
  request?: Request;
}

const USUAL_DEPTH = 8;

/** Puts files into the outline, and keeps track of what that must not repeat: cycles, and names of pages. */
export class Assembler {
  readonly diagnostics: Diagnostics;
  /** The section that each file starts with. */
  readonly files = new Map<string, Section>();
  /** The declared pages, in lower case, since some file systems cannot tell them apart otherwise. */
  readonly pageNames = new Set<string>();
  readonly optionSources = new Map<string, OptionSource>();
  optionCount = 0;
  readonly #chain: string[] = [];
  readonly #readAhead = new Map<string, MarkdownFile | undefined>();

  constructor(readonly assembly: Assembly) {
    this.diagnostics = assembly.inputs.diagnostics;
    this.pageNames.add(assembly.settings.index.toLowerCase());
  }

  /** Reads a file now that will be placed later. */
  peek(file: string): MarkdownFile | undefined {
    if (!this.#readAhead.has(file)) this.#readAhead.set(file, this.assembly.sources.markdown(file));
    return this.#readAhead.get(file);
  }

  newRoot(origin: Origin): Section {
    return {
      type: "section",
      kind: "book",
      id: "",
      title: [],
      content: [],
      page: this.assembly.settings.index,
      origin,
    };
  }

  /** Makes a file the book's root. */
  addRoot(file: string): Section | undefined {
    const markdown = this.#take(file);
    return markdown && this.#fill(markdown, this.newRoot(markdown.origin));
  }

  /** Adds a file under `parent`. */
  addFile(
    file: string,
    parent: Section,
    { kind, label, page = parent.page, idPrefix, request }: Placement,
  ): Section | undefined {
    if (this.assembly.sources.isExhausted || this.#wouldRecurse(file, request)) return undefined;
    const markdown = this.#take(file, request);
    if (!markdown) return undefined;
    return this.#fill(
      markdown,
      addSection(parent, { kind, label, page, title: [], origin: markdown.origin }),
      idPrefix,
    );
  }

  #wouldRecurse(file: string, request?: Request): boolean {
    const start = this.#indexInChain(file);
    if (start >= 0) {
      const cycle = [...this.#chain.slice(start), file].map(displayPath).join(" → ");
      this.diagnostics.report(
        "include-cycle",
        `a file includes itself: ${cycle}`,
        request?.(),
        "remove one of these includes",
      );
    } else if (this.#chain.length > LIMITS.includeDepth) {
      const message = `includes nest more than ${LIMITS.includeDepth} files deep`;
      this.diagnostics.report("limit-exceeded", message, request?.(), "include some of the files side by side");
    }
    return start >= 0 || this.#chain.length > LIMITS.includeDepth;
  }

  /** A cycle through a symbolic link has new names on each round. Resolving them is slow, so it waits until that is likely. */
  #indexInChain(file: string): number {
    return this.#chain.length < USUAL_DEPTH
      ? this.#chain.indexOf(file)
      : this.#chain.map(realPath).indexOf(realPath(file));
  }

  #take(file: string, request?: Request): MarkdownFile | undefined {
    const ahead = this.#readAhead.get(file);
    return this.#readAhead.delete(file) ? ahead : this.assembly.sources.markdown(file, request);
  }

  #fill(markdown: MarkdownFile, top: Section, idPrefix?: string): Section {
    const { file } = markdown.origin;
    top.opensFile = true;
    if (!this.files.has(file)) this.files.set(file, top);
    this.#chain.push(file);
    outline(markdown, top, {
      diagnostics: this.diagnostics,
      isLoose: this.assembly.isPlain,
      idPrefix,
      expand: (block, section) => this.assembly.expand(block, section, this),
    });
    this.#chain.pop();
    return top;
  }
}
