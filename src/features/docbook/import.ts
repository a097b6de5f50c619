import { basename, dirname, extname, join } from "node:path";
import { LIMITS } from "../../core/common/limits.js";
import { UniqueNames } from "../../core/common/names.js";
import { decodeUrlPart, encodeUrlPart, isAbsoluteUrl } from "../../core/common/url.js";
import type { Diagnostics } from "../../core/diagnostics/collector.js";
import { rangeOf } from "../../core/diagnostics/lines.js";
import { displayPath, type FileOrigin, type Request } from "../../core/diagnostics/origin.js";
import type { Files } from "../../core/host/files.js";
import { resolveFrom, wayTo } from "../../core/host/paths.js";
import { type Block, blocksIn, type Heading, type Include, type Node, phrase } from "../../core/model/nodes.js";
import { AS_WRITTEN } from "../../core/model/resolution.js";
import { asLabel } from "../../core/model/text.js";
import { writeMarkdown } from "../../writers/markdown/write.js";
import { type Document, type SplitSection, XML_INCLUDE } from "./blocks.js";
import type { IncludedFiles } from "./inlines.js";
import { readDocBookFile } from "./read.js";
import { readDeclared } from "./xml-file.js";

const ROOT = "manual.md";
const INCLUDE_KINDS = new Map([
  ["part", "parts"],
  ["chapter", "chapters"],
  ["article", "chapters"],
  ["preface", "preface"],
  ["appendix", "appendix"],
]);

const isSplitSection = (node: Node): node is SplitSection => "document" in node;

const includeOf = (kind: string, path: string): Include => ({
  type: "include",
  words: [kind],
  // In an include block, `#` starts a comment and indentation is dropped.
  lines: [{ text: /^[#\s]/.test(path) ? `./${path}` : path }],
});

/** Turns a DocBook file, and all that it includes, into a manual. Returns its files, by their paths in `output`. */
export function importDocBook(
  source: string,
  output: string,
  sources: Files,
  diagnostics: Diagnostics,
): Map<string, string | Buffer> {
  const importer = new Importer(source, output, sources, diagnostics);
  const document = importer.read(source);
  if (!document) return importer.files;
  const { kind, blocks } = document;
  const [first] = blocks;
  const root = join(output, ROOT);
  if (kind === "book") importer.write(root, blocks, source);
  else {
    const title: Heading = {
      type: "heading",
      depth: 1,
      children: first?.type === "heading" ? asLabel(first.children, AS_WRITTEN) : [phrase("manual")],
    };
    const content =
      first?.type === "heading" ? [importer.asInclude(source, document, root, { fallback: "chapters" })] : blocks;
    let id = "book";
    while (importer.ids.has(id)) id += "-root";
    importer.write(root, [{ ...title, id }, ...content], source);
  }
  return importer.files;
}

class Importer {
  readonly files = new Map<string, string | Buffer>();
  readonly ids = new Set<string>();
  /** The files that are being read, each with its `xpointer`. */
  readonly #chain: string[];
  readonly #origins = new Map<string, FileOrigin>();
  readonly #copies = new Map<string, string>();
  readonly #notePrefixes = new UniqueNames();
  readonly #names = new UniqueNames((name) => `${name}.md` === ROOT);
  #count = 0;

  constructor(
    private readonly source: string,
    private readonly output: string,
    private readonly sources: Files,
    private readonly diagnostics: Diagnostics,
  ) {
    this.#chain = [`${source}#`];
  }

  read(file: string, request?: Request, pointer = ""): Document | undefined {
    const { diagnostics } = this;
    if (request && this.#chain.includes(`${file}#${pointer}`))
      diagnostics.report("include-cycle", `${displayPath(file)} includes itself`, request(), "remove this xi:include");
    else if (this.#chain.length > LIMITS.includeDepth || ++this.#count > LIMITS.includedFiles) {
      diagnostics.report(
        "limit-exceeded",
        "there are too many includes, or they nest too deeply",
        request?.(),
        "import the parts one by one",
      );
    } else {
      const origin = readDeclared(file, this.sources, diagnostics, request);
      if (!origin) return undefined;
      this.#origins.set(file, origin);
      const pathOf = (href: string): string => resolveFrom(file, decodeUrlPart(href));
      const notePrefix = `${this.#notePrefixes.claim(basename(file, extname(file)).replace(/[^\w-]/g, "-"))}-note-`;
      const files: IncludedFiles = {
        exists: (href) => href === "" || this.sources.isFile(pathOf(href)),
        text: (href, include) => {
          const encoding = include.attributes.get("encoding");
          const asked: Request = () => origin.locate(rangeOf(include));
          return readDeclared(pathOf(href), this.sources, diagnostics, asked, encoding)?.text ?? "";
        },
      };
      const { tree, kind = "", ids = [], faults } = readDocBookFile(origin.text, notePrefix, files, pointer);
      for (const { code, message, at, hint } of faults) {
        if (code === "invalid-include")
          diagnostics.report(code, `${message} in ${displayPath(file)}`, request?.(), hint);
        else diagnostics.report(code, message, origin.locate(at), hint);
      }
      for (const id of ids) this.ids.add(id);
      return tree && { kind, blocks: blocksIn(tree) };
    }
    return undefined;
  }

  /** Writes a document as a file of its own, and returns the block that includes it from `from`. */
  asInclude(
    file: string,
    { kind, blocks }: Document,
    from: string,
    { fallback = "sections", namedAfter = file } = {},
  ): Include {
    const target = join(this.output, `${this.#names.claim(this.#pathFor(namedAfter).replace(/\.[^./]*$/, ""))}.md`);
    this.write(target, blocks, file);
    return includeOf(INCLUDE_KINDS.get(kind) ?? fallback, wayTo(dirname(from), target));
  }

  write(target: string, blocks: Block[], source: string): void {
    const content = this.#expanded(blocks, source, target) as Block[];
    this.files.set(target, `${writeMarkdown(content, "dialect", AS_WRITTEN)}\n`);
  }

  /** A file's path in the output. Nothing may land outside it, wherever it came from. */
  #pathFor(file: string): string {
    return wayTo(dirname(this.source), file)
      .replace(/^(\.\.\/)+/, "")
      .replace(/[\\\p{Cc}]/gu, "-");
  }

  /** Images from inside and outside the folder can have the same path. */
  #copyOf(file: string): string {
    const known = this.#copies.get(file);
    if (known) return known;
    const preferredName = join(this.output, this.#pathFor(file));
    const copy = this.files.has(preferredName)
      ? join(dirname(preferredName), `${this.#copies.size}-${basename(preferredName)}`)
      : preferredName;
    this.#copies.set(file, copy);
    return copy;
  }

  #expanded(nodes: Node[], source: string, target: string): Node[] {
    const result: Node[] = [];
    for (const node of nodes.flatMap((node) => this.#replaced(node, source, target))) {
      const last = result.at(-1);
      if (node.type === "include" && last?.type === "include" && last.words[0] === node.words[0])
        last.lines.push(...node.lines);
      else result.push(node);
    }
    return result;
  }

  #replaced(node: Node, source: string, target: string): Node[] {
    const request: Request = () => this.#origins.get(source)?.locate(rangeOf(node)) ?? { file: source };
    if (node.type === "image" && !isAbsoluteUrl(node.url)) {
      const file = resolveFrom(source, decodeUrlPart(node.url));
      const copy = this.#copyOf(file);
      const bytes = this.sources.isFile(file) ? this.sources.bytes(file, request) : undefined;
      if (bytes) this.files.set(copy, bytes);
      else
        this.diagnostics.warn(
          "missing-image",
          `there is no image ${displayPath(file)}`,
          request(),
          "copy it into the new manual",
        );
      node.url = encodeUrlPart(wayTo(dirname(target), copy));
    }
    if ("children" in node) (node as { children: Node[] }).children = this.#expanded(node.children, source, target);
    if (isSplitSection(node)) {
      const namedAfter = join(dirname(source), `${node.preferredName}.xml`);
      return [this.asInclude(source, node.document, target, { namedAfter })];
    }
    if (node.type !== "include" || node.words[0] !== XML_INCLUDE) return [node];
    const [href, pointer] = [node.lines[0]?.text, node.words[1]];
    const file = href ? resolveFrom(source, decodeUrlPart(href)) : source;
    const document = this.read(file, request, pointer);
    this.#chain.push(`${file}#${pointer}`);
    // A file without a title, such as one long list, cannot be a section. Its content stands in place.
    const isSection = document?.blocks[0]?.type === "heading";
    const nodes = !document
      ? []
      : isSection
        ? [this.asInclude(file, document, target)]
        : this.#expanded(document.blocks, file, target);
    this.#chain.pop();
    return nodes;
  }
}
