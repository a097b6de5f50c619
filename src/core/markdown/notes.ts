import type { Position } from "unist";
import { rangeOf } from "../diagnostics/lines.js";
import type { Block, FootnoteDefinition, FootnoteReference } from "../model/nodes.js";
import { spanning } from "../model/walk.js";
import type { ParseContext } from "./reading.js";

/** A text's footnotes, numbered in the order of their first references. */
export class FootnoteCollector {
  readonly #numbers = new Map<string, number>();
  readonly #definitions = new Map<string, FootnoteDefinition>();

  refer(label: string): FootnoteReference {
    return { type: "footnoteReference", identifier: label, label, number: this.#numberOf(label) };
  }

  /** Defines a footnote and returns it, for the caller to fill. A repeated label returns the first definition. */
  define(label: string, position: Position | undefined, context: ParseContext): FootnoteDefinition {
    const known = this.#definitions.get(label);
    if (known) {
      const message = `a second note has the label [^${label}], so its text is added to the first`;
      context.fault("unused-footnote", message, rangeOf({ position }), "give it a label of its own");
    }
    const note = known ?? { type: "footnoteDefinition", identifier: label, label, number: 0, children: [], position };
    this.#definitions.set(label, note);
    return note;
  }

  /** Numbers the footnotes, warns of unused ones, and returns the block that lists them, if there are any. */
  finish(context: ParseContext): Block[] {
    const notes = [...this.#definitions.values()];
    for (const note of notes) {
      if (!this.#numbers.has(note.identifier)) {
        const hint = `write [^${note.label}] where it belongs, or remove the note`;
        context.fault("unused-footnote", `nothing refers to the note [^${note.label}]`, rangeOf(note), hint);
      }
      note.number = this.#numberOf(note.identifier);
    }
    if (notes.length === 0) return [];
    const position = spanning(notes);
    return [{ type: "footnotes", children: notes.sort((a, b) => a.number - b.number), position }];
  }

  #numberOf(label: string): number {
    if (!this.#numbers.has(label)) this.#numbers.set(label, this.#numbers.size + 1);
    return this.#numbers.get(label) as number;
  }
}
