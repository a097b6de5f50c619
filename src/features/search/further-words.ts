// Collects the words that the rest of the book has for an option, since a reader seldom knows the option's own.
import { memoize } from "../../core/common/memoize.js";
import { blocksOf, type Section } from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import type { Code, Node, Paragraph } from "../../core/model/nodes.js";
import { notableInBlock, notableProseIn } from "../../core/model/notable.js";
import { blocksOfProse, type Option, textOfField } from "../../core/model/option.js";
import type { Resolution } from "../../core/model/resolution.js";
import { isReleaseNote, titleOf } from "../../core/model/sections.js";
import type { Target } from "../../core/model/target.js";
import { textOf } from "../../core/model/text.js";
import { walk } from "../../core/model/walk.js";
import { isStopWord } from "./engine/common-words.js";

const MOST_WORDS = 120;
const LONGEST_SENTENCE = 300;
const LONGEST_VALUE = 1_500;
/** A sentence or a listing that names more options than this says little about each. */
const MOST_NAMED = 4;

const SENTENCE_END = /(?<=[.!?])\s+(?=\p{Lu})/u;
const KEY = /(?<![\w.-])[A-Za-z][\w.-]*(?="? =\s)/g;
/** Stands for a link to an option while a paragraph is cut into sentences. */
const MARK = "\uE000";

const keywordsIn = (text: string): string[] =>
  (text.match(/[\p{L}\p{M}][\p{L}\p{N}\p{M}]+/gu) ?? []).filter((word) => !isStopWord(word.toLowerCase()));

/** The keys in the rest of an assignment, up to the semicolon that ends it. */
function keysIn(rest: string): string {
  let depth = 0;
  for (const { 0: sign, index } of rest.matchAll(/[{};]/g)) {
    depth += sign === "{" ? 1 : sign === "}" ? -1 : 0;
    if (sign === ";" && depth <= 0) return rest.slice(0, index).match(KEY)?.join(" ") ?? "";
  }
  return rest.match(KEY)?.join(" ") ?? "";
}

/** For each option: the headings and sentences that link to it or use it, and the keys that examples set below it. */
class FurtherWords {
  readonly #texts = new Map<Option, Set<string>>();
  readonly #keywords = new Map<string, string[]>();
  readonly #resolution: Resolution;

  constructor({ sections, lists, resolution }: Manual) {
    this.#resolution = resolution;
    const written = sections.filter(({ isGenerated }) => !isGenerated);
    for (const section of written) if (!isReleaseNote(section)) this.#readSection(section);
    for (const { list } of lists)
      for (const { option, field, prose, nodes } of notableProseIn(list.options))
        if (field === "description" && nodes.some((node) => this.#optionAt(node)))
          this.#read(blocksOfProse(prose), "", option);
    // Release notes come last, so they are what a long list of words loses. Their headings say nothing of an option.
    for (const section of written.filter(isReleaseNote))
      this.#read(
        blocksOf(section).filter((block) => notableInBlock(block).length > 0),
        "",
      );
  }

  of(option: Option): string {
    const example = textOfField(option.fields.example);
    const keys = example.includes(" =") ? example.slice(0, LONGEST_VALUE).match(KEY) : null;
    const texts = this.#texts.get(option);
    if (!texts) return keys ? [...new Set(keys)].join(" ") : "";
    const words = keywordsIn([...new Set(keys)].join(" "));
    for (const text of texts) if (words.length < MOST_WORDS) words.push(...this.#keywordsIn(text));
    return words.slice(0, MOST_WORDS).join(" ");
  }

  /** Many options share a heading or a sentence. */
  #keywordsIn(text: string): string[] {
    return this.#keywords.get(text) ?? (this.#keywords.set(text, keywordsIn(text)).get(text) as string[]);
  }

  #add(option: Option, ...texts: string[]): void {
    const known = this.#texts.get(option) ?? new Set();
    for (const text of texts) if (known.size < MOST_WORDS) known.add(text);
    this.#texts.set(option, known);
  }

  #optionAt(node: Node): Option | undefined {
    return (this.#resolution.links.get(node)?.address as Partial<Target> | undefined)?.option;
  }

  #namesOption(node: Node): boolean {
    if (node.type !== "code") return this.#optionAt(node) !== undefined;
    return this.#resolution.codeLinks.get(node)?.some(({ subject }) => subject && "loc" in subject) ?? false;
  }

  #readSection(section: Section): void {
    const blocks = blocksOf(section);
    if (blocks.some((block) => notableInBlock(block).some((node) => this.#namesOption(node))))
      this.#read(blocks, titleOf(section, this.#resolution));
  }

  #read(blocks: readonly Node[], heading: string, owner?: Option): void {
    let before: Paragraph | undefined;
    walk(blocks, (node) => {
      if (node.type === "code") this.#readListing(node, heading, before);
      if (node.type !== "paragraph") return true;
      this.#readParagraph(node, heading, owner);
      before = node;
      return false;
    });
  }

  #readParagraph({ children }: Paragraph, heading: string, owner?: Option): void {
    const named = children.map((node) => this.#optionAt(node));
    const options = named.filter((option) => option !== undefined);
    if (options.length === 0) return;
    const text = children.map((node, at) => (named[at] ? MARK : textOf([node], this.#resolution))).join("");
    // A short paragraph about one option is read whole: "Pond keeps fish. Available as `services.pond`."
    const sentences = options.length === 1 && text.length <= LONGEST_SENTENCE ? [text] : text.split(SENTENCE_END);
    for (const sentence of sentences) {
      const here = options.splice(0, sentence.split(MARK).length - 1);
      const words = here.length > MOST_NAMED ? "" : sentence.slice(0, LONGEST_SENTENCE);
      for (const option of here) if (option !== owner) this.#add(option, heading, words);
    }
  }

  #readListing(listing: Code, heading: string, before?: Paragraph): void {
    const links = this.#resolution.codeLinks.get(listing) ?? [];
    const lead = before && links.length <= MOST_NAMED ? textOf(before.children, this.#resolution) : "";
    const sentence = lead.split(SENTENCE_END).at(-1)?.slice(-LONGEST_SENTENCE) ?? "";
    for (const { subject, offset, length } of links) {
      if (!subject || !("loc" in subject)) continue;
      const rest = listing.value.slice(offset + length, offset + length + LONGEST_VALUE);
      const keys = /^\S* =\s/.test(rest) ? keysIn(rest.replace(/^\./, "")) : "";
      this.#add(subject, keys, links.length <= 2 * MOST_NAMED ? heading : "", sentence);
    }
  }
}

export const furtherWordsIn = memoize((manual: Manual): FurtherWords => new FurtherWords(manual));
