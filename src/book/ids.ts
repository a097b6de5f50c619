import type { Settings } from "../config/settings.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { displayPlace, type Origin } from "../diagnostics/origin.js";
import { isRecord } from "../read/json.js";
import { EntryReader, textOfField } from "../read/options/entry.js";
import type { Option } from "../read/options/list.js";
import type { Node } from "../tree/nodes.js";
import { PROSE_FIELDS, proseOf } from "../tree/option-entry.js";
import { walk } from "../tree/walk.js";
import { ENTRY_SEPARATOR, FootnoteNamer, fitHeadings, slugOf, slugOfSection, UniqueNames } from "./local-ids.js";
import { type Book, blocksOf, type OptionFile, type OptionList, type Section } from "./model.js";
import { type FormerAddress, mapAt, placeOf, type Target, type TargetKind, Targets, termKey } from "./targets.js";

/** Gives everything its id. Authors' ids come first, so that a generated one can never take their place. */
export function nameTargets(
  book: Book,
  formerAddresses: readonly FormerAddress[],
  settings: Settings,
  diagnostics: Diagnostics,
): Targets {
  const naming = new Naming(new Targets(formerAddresses), diagnostics, book.isPlain);
  for (const section of book.sections) naming.addAuthored(section);
  for (const { list, section } of book.lists) naming.addOptions(list, section, settings);
  naming.addGenerated(book.root, Boolean(settings.redirects) && !book.isPlain);
  return naming.targets;
}

/** Visits a section's title and own blocks, with the holder of each node. */
function walkItem(item: Section | Node, visit: (node: Node, holder: object) => void): void {
  if (item.type === "section") walk([...item.title, ...(item.subtitle ?? [])], (node) => visit(node, item));
  else
    for (const holder of item.type === "footnotes" ? item.children : [item])
      walk([holder], (node) => visit(node, holder));
}

const kindOf = ({ type }: Node): TargetKind => (type === "example" || type === "figure" ? type : "anchor");

const authoredId = (node: Node): string | undefined =>
  node.type === "span" && node.isLocal ? undefined : (node as { id?: string }).id;

/** Generated ids are local to a file, or to one function in it. */
export const scopeOf = (section: Section): Origin | Section => (section.kind === "function" ? section : section.origin);

/** Only these few descriptions need parsing to complete the table. */
const optionsWithIds = new WeakMap<OptionFile, Option[]>();

class Naming {
  /** The few blocks, and their sections, that hold something to name. The others need no second walk. */
  readonly #unfinished = new Set<object>();
  readonly #onPage = new Map<string, UniqueNames>();
  readonly #inScope = new Map<Origin | Section, { names: UniqueNames; footnotes: FootnoteNamer }>();
  readonly #duplicates = new UniqueNames((id) => this.targets.ids.has(id));

  constructor(
    readonly targets: Targets,
    private readonly diagnostics: Diagnostics,
    private readonly isPlain: boolean,
  ) {}

  addAuthored(section: Section): void {
    const { page } = section;
    const isFunction = section.kind === "function";
    if (section.id) {
      const kind = isFunction ? "function" : "section";
      section.id = this.#addUnique({
        id: section.id,
        page,
        kind,
        naming: isFunction ? "entry" : "authored",
        section,
        holder: section,
      });
    }
    for (const item of [section, ...blocksOf(section)]) {
      walkItem(item, (node, holder) => {
        if (node.type === "text" || node.type === "inlineCode") return;
        if (mayNeedName(node)) this.#unfinished.add(item).add(section);
        const id = authoredId(node);
        if (id)
          (node as { id: string }).id = this.#addUnique({
            id,
            page,
            kind: kindOf(node),
            naming: "authored",
            section,
            holder,
            node,
          });
      });
    }
  }

  addOptions(list: OptionList, section: Section, settings: Settings): void {
    const { page } = section;
    const { file } = list;
    // Several lists may share an id, and then the first has it.
    if (list.id && this.targets.ids.get(list.id)?.kind === "list") list.id = undefined;
    if (list.id)
      list.id = this.#addUnique({ id: list.id, page, kind: "list", naming: "entry", section, holder: list, list });
    for (const option of file.options) {
      this.#addUnique({ id: option.id, page, kind: "option", naming: "entry", section, holder: option, option, list });
    }
    if (!optionsWithIds.has(file)) optionsWithIds.set(file, file.options.filter(mayDefineIds));
    const reader = new EntryReader(file.hasDocBookDescriptions, settings);
    for (const option of optionsWithIds.get(file) ?? []) {
      walk(
        proseOf(reader.read(option)).flatMap(([, blocks]) => blocks),
        (node) => {
          const id = authoredId(node);
          if (id)
            this.#addUnique({
              id,
              page,
              kind: kindOf(node),
              naming: "entry",
              section,
              holder: option,
              node,
              option,
              list,
            });
        },
      );
    }
  }

  /** Returns the id, or another one if it is taken, so that a lenient build still has each only once. */
  #addUnique(target: Target): string {
    const first = this.targets.ids.get(target.id);
    // The files of a plain folder know nothing of each other.
    if (first && this.isPlain && !target.option && !this.targets.at(target)) {
      mapAt(this.targets.local, target.section.origin).set(target.id, target);
      return this.targets.add({ ...target, naming: "slug" }, false).id;
    }
    if (first) {
      const [here, there] = [placeOf(target), placeOf(first)];
      const isRepeat = displayPlace(here) === displayPlace(there);
      const hint = target.option
        ? "give one of the two lists another id-prefix, or leave the option out of one with exclude:"
        : isRepeat
          ? "this file is included twice; include it once"
          : "give one of the two another id";
      this.diagnostics.report(
        "duplicate-id",
        `the id "${target.id}" is already used at ${displayPlace(there)}`,
        here,
        hint,
      );
      if (target.option) return target.id;
      target.id = this.#duplicates.claim(target.id);
    }
    return this.targets.add(target, true).id;
  }

  addGenerated(section: Section, expectsIds: boolean): void {
    const nameInside = (item: Section | Node): void => {
      if (this.#unfinished.has(item)) walkItem(item, (node, holder) => this.#nameNode(node, holder, section));
    };
    if (section.kind !== "group" && !section.id) this.#nameSection(section, expectsIds);
    if (this.#unfinished.has(section)) fitHeadings(blocksOf(section));
    nameInside(section);
    for (const item of section.content) {
      if (item.type === "section") this.addGenerated(item, expectsIds);
      else if (item.type !== "options") nameInside(item);
    }
  }

  #nameSection(section: Section, expectsIds: boolean): void {
    const { id, page, origin, at } = section;
    section.id = this.#addLocal(slugOfSection(section), {
      id,
      page,
      kind: "section",
      naming: "slug",
      section,
      holder: section,
    });
    if (!expectsIds || !at) return;
    const message = "this heading has no id, so its address changes with its text and no redirect guards it";
    this.diagnostics.report("missing-id", message, origin.locate(at), `end it with {#${section.id}}`);
  }

  #nameNode(node: Node, holder: object, section: Section): void {
    if (!mayNeedName(node)) return;
    const isNote = node.type === "footnoteReference" || node.type === "footnoteDefinition";
    const inFunction = section.kind === "function";
    const target: Target = {
      id: "",
      page: section.page,
      kind: "anchor",
      naming: inFunction ? "entry" : "slug",
      section,
      holder,
      node,
    };
    if (isNote) {
      const id = this.#scope(section).footnotes.name(node);
      // nixos-render-docs leaves out a note that nothing refers to, so no redirects file lists one.
      const isUnused = node.type === "footnoteDefinition" && node.backLinks?.length === 0;
      const naming = inFunction || isUnused ? target.naming : "authored";
      this.targets.add({ ...target, id, kind: "footnote", naming }, false);
    } else if (node.type === "heading") node.id ??= this.#addLocal(slugOf(node.children), target);
    else if (node.isLocal) node.id = this.#addLocal(node.id as string, target);
    else if (node.term) {
      node.id = this.#addLocal(`term-${node.term.replace(/[^\p{L}\p{N}_.-]+/gu, "-")}`, target);
      this.targets.terms.set(termKey(node.term), target);
    }
  }

  #addLocal(wish: string, target: Target): string {
    const { section } = target;
    const localId = this.#scope(section).names.claim(wish);
    target.id = this.#claim(localId, section);
    mapAt(this.targets.local, scopeOf(section)).set(localId, target);
    return this.targets.add(target, false).id;
  }

  #scope(section: Section): { names: UniqueNames; footnotes: FootnoteNamer } {
    const key = scopeOf(section);
    const scope = this.#inScope.get(key) ?? {
      names: new UniqueNames(),
      footnotes: new FootnoteNamer(section.page, (label) => this.#claim(label, section)),
    };
    this.#inScope.set(key, scope);
    return scope;
  }

  /** A former anchor is taken too: redirects.json has the last word. */
  #claim(wish: string, { page, kind, id: sectionId }: Section): string {
    const isTaken = (id: string): boolean =>
      this.targets.at({ page, id }) !== undefined || this.targets.isFormer({ page, id });
    const names = this.#onPage.get(page) ?? new UniqueNames(isTaken);
    this.#onPage.set(page, names);
    return names.claim(kind === "function" ? sectionId + ENTRY_SEPARATOR + wish : wish);
  }
}

const mayNeedName = (
  node: Node,
): node is Extract<Node, { type: "heading" | "span" | "footnoteReference" | "footnoteDefinition" }> =>
  node.type === "heading" ||
  node.type === "span" ||
  node.type === "footnoteReference" ||
  node.type === "footnoteDefinition";

function mayDefineIds({ fields }: Option): boolean {
  for (const field of PROSE_FIELDS) {
    const value = fields[field];
    const isCode = isRecord(value) && value._type === "literalExpression";
    if (value && !isCode && /\{[^{}]*#|xml:id/.test(textOfField(value))) return true;
  }
  return false;
}
