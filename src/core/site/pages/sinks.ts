import type * as hast from "hast";
import { append } from "../../common/collections.js";
import type { Origin } from "../../diagnostics/origin.js";
import { element, type Hast, type HtmlContext } from "../../html/hast.js";
import { printOwnHast } from "../../html/print.js";
import type { HtmlContent } from "../../model/plugins.js";

/** Takes the content of a page, piece by piece. */
export interface Sink {
  /** What is added until `close` stands in this element. */
  open(tagName: string, className: string[]): void;
  close(): void;
  add(nodes: Hast[]): void;
  /** Present if it takes the HTML of records. */
  addHtml?(html: string): void;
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

/** Prints each piece at once, so that a page of thousands of options is never one tree. */
export class TextSink implements Sink {
  readonly pieces: string[] = [];
  readonly #open: string[] = [];

  open(tagName: string, className: string[]): void {
    this.pieces.push(`<${tagName} class="${className.join(" ")}">`);
    this.#open.push(tagName);
  }

  close(): void {
    this.pieces.push(`</${this.#open.pop()}>`);
  }

  add(nodes: Hast[]): void {
    const text = printOwnHast(nodes);
    // Measuring joins the many small strings that a printer leaves, which would take several times the memory.
    if (Buffer.byteLength(text) > 0) this.pieces.push(text);
  }
}

/** Puts a page together from records. */
export class RecordSink extends TextSink {
  addHtml(html: string): void {
    this.pieces.push(html);
  }
}
