import type * as hast from "hast";
import { append } from "../../common/collections.js";
import type { Origin } from "../../diagnostics/origin.js";
import { element, type Hast, type HtmlContext } from "../../html/hast.js";
import { escapeHtml } from "../../html/markup.js";
import { printOwnHast } from "../../html/print.js";
import type { HtmlContent } from "../../model/plugins.js";
import type { HtmlRecord } from "./records.js";
import type { PageView } from "./theme.js";

/** Takes the content of a page, piece by piece. */
export interface Sink {
  /** What is added until `close` stands in this element. */
  open(tagName: string, className: string[]): void;
  close(): void;
  add(nodes: Hast[]): void;
  /** Present if it takes what is printed already. */
  addRecord?(record: HtmlRecord): void;
  /** Present if it keeps positions. It gives what to tell of those that are in one text. */
  positionsIn?(origin: Origin): HtmlContext["onPosition"];
}

/** Keeps all of it as one tree. */
export class TreeSink implements Sink {
  readonly tree: hast.Root = { type: "root", children: [] };
  readonly #open: hast.Element[] = [];

  open(tagName: string, className: string[]): void {
    const opened = element(tagName, { className });
    this.add([opened]);
    this.#open.push(opened);
  }

  close(): void {
    this.#open.pop();
  }

  add(nodes: Hast[]): void {
    append<hast.RootContent>((this.#open.at(-1) ?? this.tree).children, nodes);
  }
}

/** The same with positions, for plugins. */
export class PositionedSink extends TreeSink {
  readonly origins: HtmlContent["origins"] = new Map();

  positionsIn(origin: Origin): HtmlContext["onPosition"] {
    return (position) => this.origins.set(position, origin).set(position.start, origin).set(position.end, origin);
  }
}

const CHUNK_LENGTH = 2_000;

/** Prints each piece at once, so that a page of thousands of options is never one tree. */
export class ByteSink implements Sink {
  readonly #chunks: Buffer[] = [];
  #pending = "";
  readonly #open: string[] = [];

  constructor(private readonly print: (nodes: Hast[]) => string = printOwnHast) {}

  open(tagName: string, className: string[]): void {
    this.#pending += `<${tagName} class="${className.join(" ")}">`;
    this.#open.push(tagName);
  }

  close(): void {
    this.#pending += `</${this.#open.pop()}>`;
  }

  add(nodes: Hast[]): void {
    this.#pending += this.print(nodes);
    if (this.#pending.length > CHUNK_LENGTH) this.#flush();
  }

  get chunks(): Buffer[] {
    this.#flush();
    return this.#chunks;
  }

  protected addBytes(bytes: Buffer): void {
    this.#flush();
    this.#chunks.push(bytes);
  }

  protected addHtml(html: string): void {
    this.#pending += html;
  }

  #flush(): void {
    if (this.#pending) this.#chunks.push(Buffer.from(this.#pending));
    this.#pending = "";
  }
}

/** Puts a page together from records, whose links now get their URLs. */
export class RecordSink extends ByteSink {
  constructor(private readonly view: PageView) {
    super();
  }

  addRecord({ parts, links }: HtmlRecord): void {
    const { page, layout } = this.view;
    for (let index = 0; index < parts.length; index++) {
      const link = links[index];
      this.addBytes(parts[index] as Buffer);
      if (link) this.addHtml(escapeHtml(layout.hrefOf(link, page)));
    }
  }
}
