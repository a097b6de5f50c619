import { basename, dirname, extname, join } from "node:path";
import { LIMITS } from "../common/limits.js";
import { UniqueNames } from "../common/names.js";
import { decodeUrlPart, encodeUrlPart, isAbsoluteUrl } from "../common/url.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { rangeOf } from "../diagnostics/lines.js";
import { displayPath, type Request } from "../diagnostics/origin.js";
import type { Files } from "../host/files.js";
import { resolveFrom, wayTo } from "../host/paths.js";
import { type Block, blocksIn, type Heading, type Include, type Node, phrase } from "../model/nodes.js";
import { AS_WRITTEN } from "../model/resolution.js";
import { asLabel } from "../model/text.js";
import { walk } from "../model/walk.js";
import { writeMarkdown } from "../render/markdown/index.js";
import { XML_INCLUDE } from "../syntax/docbook/blocks.js";
import { readDocBookFile } from "../syntax/docbook/index.js";

const ROOT = "manual.md";
const INCLUDE_KINDS = new Map([
  ["part", "parts"],
  ["chapter", "chapters"],
  ["article", "chapters"],
  ["preface", "preface"],
  ["appendix", "appendix"],
]);

const includeOf = (kind: string, path: string): Include => ({
  type: "include",
  words: [kind],
  lines: [{ text: path }],
});

/** Turns a DocBook file, and all that it includes, into a manual. Returns its files, by their paths in `output`. */
export function importDocBook(
  source: string,
  output: string,
  sources: Files,
  diagnostics: Diagnostics,
): Map<string, string | Buffer> {
  const importer = new Importer(dirname(source), output, sources, diagnostics);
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
    const content = first?.type === "heading" ? [importer.asInclude(source, document, root, "chapters")] : blocks;
    let id = "book";
    while (importer.ids.has(id)) id += "-root";
    importer.write(root, [{ ...title, id }, ...content], source);
  }
  return importer.files;
}

interface Document {
  kind: string;
  blocks: Block[];
}

class Importer {
  readonly files = new Map<string, string | Buffer>();
  readonly ids = new Set<string>();
  readonly #chain: string[] = [];
  readonly #names = new UniqueNames((name) => `${name}.md` === ROOT);
  #count = 0;

  constructor(
    private readonly folder: string,
    private readonly output: string,
    private readonly sources: Files,
    private readonly diagnostics: Diagnostics,
  ) {}

  read(file: string, request?: Request): Document | undefined {
    const { diagnostics } = this;
    if (this.#chain.includes(file))
      diagnostics.report(
        "include-cycle",
        `${displayPath(file)} includes itself`,
        request?.(),
        "remove this xi:include",
      );
    else if (this.#chain.length > LIMITS.includeDepth || ++this.#count > LIMITS.includedFiles) {
      diagnostics.report(
        "limit-exceeded",
        "there are too many includes, or they nest too deeply",
        request?.(),
        "import the parts one by one",
      );
    } else {
      const origin = this.sources.text(file, request);
      if (!origin) return undefined;
      const pathOf = (href: string): string => resolveFrom(file, decodeUrlPart(href));
      const notePrefix = `${basename(file, extname(file)).replace(/[^\w-]/g, "-")}-note-`;
      const {
        tree,
        kind = "",
        faults,
      } = readDocBookFile(origin.text, notePrefix, {
        exists: (href) => this.sources.isFile(pathOf(href)),
        text: (href, asker) => this.sources.text(pathOf(href), () => origin.locate(rangeOf(asker)))?.text ?? "",
      });
      diagnostics.reportFaults(faults, origin);
      const blocks = tree && blocksIn(tree);
      walk(blocks ?? [], (node) => "id" in node && node.id && this.ids.add(node.id));
      return blocks && { kind, blocks };
    }
    return undefined;
  }

  /** Writes a document as a file of its own, and returns the block that includes it from `from`. */
  asInclude(file: string, { kind, blocks }: Document, from: string, fallback = "sections"): Include {
    const target = join(this.output, `${this.#names.claim(this.#pathFor(file).replace(/\.[^./]*$/, ""))}.md`);
    this.write(target, blocks, file);
    return includeOf(INCLUDE_KINDS.get(kind) ?? fallback, wayTo(dirname(from), target));
  }

  write(target: string, blocks: Block[], source: string): void {
    const content = this.#expanded(blocks, source, target) as Block[];
    this.files.set(target, `${writeMarkdown(content, "dialect", AS_WRITTEN)}\n`);
  }

  /** Nothing may land outside the output, wherever it came from. */
  #pathFor(file: string): string {
    return wayTo(this.folder, file).replace(/^(\.\.\/)+/, "");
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
    const request: Request = () => this.sources.text(source)?.locate(rangeOf(node)) ?? { file: source };
    if (node.type === "image" && !isAbsoluteUrl(node.url)) {
      const file = resolveFrom(source, decodeUrlPart(node.url));
      const copy = join(this.output, this.#pathFor(file));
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
    if (node.type !== "include" || node.words[0] !== XML_INCLUDE) return [node];
    const file = resolveFrom(source, decodeUrlPart(node.lines[0]?.text ?? ""));
    this.#chain.push(source);
    const document = this.read(file, request);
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
