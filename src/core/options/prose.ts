import type { Range } from "../diagnostics/lines.js";
import type { Place } from "../diagnostics/origin.js";
import { readFragment } from "../markdown/index.js";
import { bareWordsOf } from "../markdown/plain-text.js";
import type { Parsed } from "../model/nodes.js";
import type { Prose, ProseField } from "../model/option.js";
import type { RemarkStep } from "../model/plugins.js";
import type { OptionPlaces } from "./places.js";

export type ProseParser = (text: string, language?: string) => Parsed;

/** Treats a text as a Nix listing. Used for values of a shape that docbuild does not know. */
export const asNixListing: ProseParser = (value) => ({
  tree: { type: "root", children: [{ type: "code", lang: "nix", value }] },
  faults: [],
});

/** The one place where an option's texts are parsed. */
export class OptionProse implements Prose {
  #parsed?: Parsed;
  /** Null until it is computed. */
  #bareWords: string | undefined | null = null;

  constructor(
    readonly text: string,
    private readonly parse: ProseParser,
    private readonly places: OptionPlaces,
    private readonly key: string,
    private readonly field: ProseField,
    private readonly language: string,
  ) {}

  get file(): string {
    return this.places.fileOf(this.key);
  }

  get mayDefineIds(): boolean {
    return this.#isTransformed || /\{[^{}]*#|id ?=|name:|label:/.test(this.text);
  }

  get bareWords(): string | undefined {
    if (this.#bareWords === null) this.#bareWords = this.parse === readFragment ? bareWordsOf(this.text) : undefined;
    return this.#bareWords;
  }

  #isTransformed = false;

  locate(at?: Range): Place {
    return this.places.locate({ key: this.key, field: this.field, at });
  }

  read(): Parsed {
    this.#parsed ??= this.parse(this.text, this.language);
    return this.#parsed;
  }

  /** Runs the remark plugins now. They are asynchronous, so the lazy `read` cannot run them. */
  async transform(step: RemarkStep): Promise<void> {
    this.#parsed = await step(this.read(), this);
    this.#isTransformed = true;
    this.#bareWords = undefined;
  }
}
