import type { Block, FootnoteDefinition, FootnoteReference, Range } from "../../tree/nodes.js";
import type { Reading } from "./reading.js";

/** A text's footnotes, numbered in the order of their first references. */
export class Notes {
  readonly #numbers = new Map<string, number>();
  readonly #definitions = new Map<string, FootnoteDefinition>();

  refer(label: string, at: Range): FootnoteReference {
    return { type: "footnoteReference", label, number: this.#numberOf(label), at };
  }

  /** Returns the note, for its text to be added. A second note with the label continues the first. */
  define(label: string, at: Range | undefined, reading: Reading): FootnoteDefinition {
    const known = this.#definitions.get(label);
    if (known) {
      const message = `a second note has the label [^${label}], so its text is added to the first`;
      reading.fault("unused-footnote", message, at, "give it a label of its own");
    }
    const note = known ?? { type: "footnoteDefinition", label, number: 0, at, children: [] };
    this.#definitions.set(label, note);
    return note;
  }

  /** The block that ends the text, if it has notes. */
  finish(reading: Reading): Block[] {
    const notes = [...this.#definitions.values()];
    for (const note of notes) {
      if (!this.#numbers.has(note.label)) {
        const hint = `write [^${note.label}] where it belongs, or remove the note`;
        reading.fault("unused-footnote", `nothing refers to the note [^${note.label}]`, note.at, hint);
      }
      note.number = this.#numberOf(note.label);
    }
    return notes.length > 0 ? [{ type: "footnotes", children: notes.sort((a, b) => a.number - b.number) }] : [];
  }

  #numberOf(label: string): number {
    if (!this.#numbers.has(label)) this.#numbers.set(label, this.#numbers.size + 1);
    return this.#numbers.get(label) as number;
  }
}
