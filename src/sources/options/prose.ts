import type { Fault } from "../../diagnostics/collector.js";
import type { Range } from "../../diagnostics/lines.js";
import type { Place } from "../../diagnostics/origin.js";
import type { Parsed } from "../../model/nodes.js";
import type { Prose, ProseField } from "../../model/option.js";
import type { RemarkStep } from "../../model/plugins.js";
import { readDocBookFragment } from "../../syntax/docbook/index.js";
import { readFragment } from "../../syntax/markdown/index.js";
import { bareWordsOf } from "../../syntax/markdown/plain-text.js";
import type { OptionPlaces } from "./places.js";

/** `unknown` is Nix code that stands for a value of a shape that docbuild does not know. */
export type ProseSyntax = "markdown" | "docbook" | "unknown";

/** The one place where an option's texts are parsed. */
export class OptionProse implements Prose {
  #parsed?: Parsed;
  /** Null until it is asked for. */
  #bareWords: string | undefined | null = null;

  constructor(
    readonly text: string,
    private readonly syntax: ProseSyntax,
    private readonly places: OptionPlaces,
    private readonly key: string,
    private readonly field: ProseField,
  ) {}

  get file(): string {
    return this.places.fileOf(this.key);
  }

  get mayDefineIds(): boolean {
    return this.#isTransformed || /\{[^{}]*#|id ?=|name:|label:/.test(this.text);
  }

  get bareWords(): string | undefined {
    if (this.#bareWords === null) this.#bareWords = this.syntax === "markdown" ? bareWordsOf(this.text) : undefined;
    return this.#bareWords;
  }

  #isTransformed = false;

  locate(at?: Range): Place {
    return this.places.locate({ key: this.key, field: this.field, at });
  }

  read(): Parsed {
    this.#parsed ??= PARSERS[this.syntax](this.text);
    return this.#parsed;
  }

  /** Plugins may take their time, so with them nothing can wait until it is asked for. */
  async transform(step: RemarkStep): Promise<void> {
    this.#parsed = await step(this.read(), this);
    this.#isTransformed = true;
    this.#bareWords = undefined;
  }
}

const PARSERS: Record<ProseSyntax, (text: string) => Parsed> = {
  markdown: readFragment,

  // Old files mix DocBook with plain text that is no XML, which must not stop the build.
  docbook(xml) {
    const { tree, faults } = readDocBookFragment(xml);
    if (tree) return { tree, faults };
    const hint = 'mend the XML, or say "descriptions: markdown" in the include block';
    const warnings = faults.map((fault): Fault => ({ ...fault, code: "unknown-option-shape", hint }));
    return { tree: readFragment(xml).tree, faults: warnings };
  },

  unknown: (value) => ({ tree: { type: "root", children: [{ type: "code", lang: "nix", value }] }, faults: [] }),
};
