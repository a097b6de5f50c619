import { dirname } from "node:path";
import { decodeUrlPart, encodeUrlPart, isAbsoluteUrl } from "../../common/url.js";
import { type Range, rangeOf } from "../../diagnostics/lines.js";
import type { Request, TextOrigin } from "../../diagnostics/origin.js";
import { resolveFrom, wayTo } from "../../host/paths.js";
import { findIncludes } from "../../markdown/index.js";
import type { Dialect } from "../../markdown/reading.js";
import { type Block, headingDepth, type Include } from "../../model/nodes.js";
import { walk } from "../../model/walk.js";
import type { Project } from "../../settings/project.js";
import { type DirectiveInclude, DirectiveReader } from "./directive.js";
import { includedPart } from "./myst-parts.js";
import { joined, linesOf } from "./selection.js";
import { type InsertionFinder, SplicedText } from "./splicer.js";

/** How an `{include}`'s options change the headings and links of the included Markdown. */
interface Adjustment {
  file: string;
  headingOffset: number;
  /** Links with this prefix are relative to `file`, and not to the including page. */
  linkPrefix?: string;
  hasRelativeImages: boolean;
}

const FRONT_MATTER = /^---[ \t]*\n(?=(?:#[^\n]*\n)*["']?[\w-][\w -]*["']?:\s).*?\n(?:---|\.\.\.)[ \t]*(?:\n+|$)/s;
const TOML_FRONT_MATTER =
  /^\+\+\+[ \t]*\n(?=(?:(?:#[^\n]*)?\n)*(?:["']?[\w.-]+["']?[ \t]*=|\[[\w.]+\]\s)).*?\n\+\+\+[ \t]*(?:\n+|$)/s;

export function withoutFrontMatter(origin: TextOrigin): TextOrigin {
  const bodyStart = (FRONT_MATTER.exec(origin.text) ?? TOML_FRONT_MATTER.exec(origin.text))?.[0].length ?? 0;
  return joined(
    linesOf(origin.text).filter(({ offset }) => offset >= bodyStart),
    origin,
  );
}

/** The `{include}` directives of one page. */
export class MarkdownIncludes {
  /** The included files. The page's cached parse is valid until one of them changes. */
  readonly sources: TextOrigin[] = [];
  readonly #adjustments = new Map<TextOrigin, Adjustment>();

  constructor(
    private readonly page: string,
    private readonly dialect: Dialect,
    private readonly project: Project,
    private readonly readFile: (file: string, request: Request) => TextOrigin | undefined,
  ) {}

  readonly find: InsertionFinder = (origin) =>
    this.#directivesIn(origin).map((block) => ({
      at: rangeOf(block) as Range,
      isBlock: true,
      read: () => this.#read(new DirectiveReader(block, origin, this.project, this.page)),
    }));

  /** Applies the directives' options to the blocks that were just read from the spliced text. */
  adjust(blocks: Block[], origin: TextOrigin): void {
    if (!(origin instanceof SplicedText)) return;
    walk(blocks, (node) => {
      if (node.type !== "heading" && node.type !== "link" && node.type !== "image") return;
      const around = origin.originsAt(rangeOf(node)?.offset ?? 0).flatMap((part) => this.#adjustments.get(part) ?? []);
      if (node.type === "heading") {
        node.depth = headingDepth(
          around.reduce<number>((depth, { headingOffset }) => depth + headingOffset, node.depth),
        );
        return;
      }
      const base = around.findLast(({ linkPrefix, hasRelativeImages }) =>
        node.type === "image" ? hasRelativeImages : linkPrefix !== undefined && node.url.startsWith(linkPrefix),
      );
      const isLabel = node.type === "link" && (node.reference === "ref" || node.reference === "term");
      if (base && !isLabel) node.url = this.#fromPage(node.url, base.file);
    });
  }

  #directivesIn({ file, text }: TextOrigin): DirectiveInclude[] {
    if (!/\{include\}/i.test(text)) return [];
    return this.project.cache.get(`directives ${file}`, [text, this.dialect], () => {
      const isText = ({ directive }: Include): boolean => directive?.isListing === false;
      return findIncludes(text, this.dialect, isText) as DirectiveInclude[];
    });
  }

  #read(directive: DirectiveReader): TextOrigin | undefined {
    const file = directive.fileAt();
    const whole = file === undefined ? undefined : this.readFile(file, directive.request);
    if (!whole) return undefined;
    this.sources.push(whole);
    const chosen = includedPart(whole, directive);
    if (!chosen) return undefined;
    const part = withoutFrontMatter(chosen);
    this.#adjustments.set(part, {
      file: whole.file,
      headingOffset: directive.number("heading-offset", 0) ?? 0,
      linkPrefix: directive.option("relative-docs")?.value,
      hasRelativeImages: directive.option("relative-images") !== undefined,
    });
    directive.reportUnused();
    return part;
  }

  #fromPage(url: string, writtenIn: string): string {
    const pathEnd = url.search(/[?#]|$/);
    if (isAbsoluteUrl(url) || pathEnd === 0) return url;
    const way = wayTo(dirname(this.page), resolveFrom(writtenIn, decodeUrlPart(url.slice(0, pathEnd))));
    return encodeUrlPart(way) + url.slice(pathEnd);
  }
}
