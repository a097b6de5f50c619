import { basename, dirname, extname, join } from "node:path";
import { UniqueNames } from "./book/local-ids.js";
import { displayPath } from "./diagnostics/origin.js";
import { LIMITS } from "./limits.js";
import { XML_INCLUDE } from "./read/docbook/blocks.js";
import { readDocBookFile } from "./read/docbook/index.js";
import type { Inputs, Request } from "./read/inputs.js";
import { resolveFrom, wayTo } from "./read/paths.js";
import { type Block, type Heading, type Include, type Node, text } from "./tree/nodes.js";
import { decodeUrlPart, encodeUrlPart, isAbsoluteUrl } from "./tree/url.js";
import { asLabel, walk } from "./tree/walk.js";
import { writeMarkdown } from "./write/markdown/index.js";

const ROOT = "manual.md";
const INCLUDE_KINDS = new Map([
  ["part", "parts"],
  ["chapter", "chapters"],
  ["article", "chapters"],
  ["preface", "preface"],
  ["appendix", "appendix"],
]);

const NOWHERE = { offset: 0, length: 0 };

const includeOf = (kind: string, path: string): Include => ({
  type: "include",
  words: [kind],
  lines: [{ text: path, line: 0, at: NOWHERE }],
  at: NOWHERE,
});

/** Turns a DocBook file, and all that it includes, into a manual. Returns its files, by their paths in `output`. */
export function importDocBook(source: string, output: string, inputs: Inputs): Map<string, string | Buffer> {
  const importer = new Importer(dirname(source), output, inputs);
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
      children: first?.type === "heading" ? asLabel(first.children) : [text("Manual")],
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
    private readonly inputs: Inputs,
  ) {}

  read(file: string, request?: Request): Document | undefined {
    const { diagnostics } = this.inputs;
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
      const origin = this.inputs.text(file, request);
      if (!origin) return undefined;
      const pathOf = (href: string): string => resolveFrom(file, decodeUrlPart(href));
      const notePrefix = `${basename(file, extname(file)).replace(/[^\w-]/g, "-")}-note-`;
      const {
        blocks,
        kind = "",
        faults,
      } = readDocBookFile(origin.text, notePrefix, {
        exists: (href) => this.inputs.isFile(pathOf(href)),
        text: (href, at) => this.inputs.text(pathOf(href), () => origin.locate(at))?.text ?? "",
      });
      diagnostics.reportFaults(faults, origin);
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
    this.files.set(target, `${writeMarkdown(content, "dialect")}\n`);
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
    const request: Request = () =>
      this.inputs.text(source)?.locate("at" in node ? node.at : undefined) ?? { file: source };
    if (node.type === "image" && !isAbsoluteUrl(node.url)) {
      const file = resolveFrom(source, decodeUrlPart(node.url));
      const copy = join(this.output, this.#pathFor(file));
      const bytes = this.inputs.isFile(file) ? this.inputs.bytes(file, request) : undefined;
      if (bytes) this.files.set(copy, bytes);
      else
        this.inputs.diagnostics.warn(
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
