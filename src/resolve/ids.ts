import { mapAt } from "../common/collections.js";
import { UniqueNames } from "../common/names.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { rangeOf } from "../diagnostics/lines.js";
import { displayPlace, type Origin } from "../diagnostics/origin.js";
import type { Memory } from "../host/memory.js";
import { type Book, blocksOf, type OptionList, type Section } from "../model/book.js";
import type { Manual } from "../model/manual.js";
import type { Heading, Node } from "../model/nodes.js";
import { blocksOfProse, forEachProse, type Option } from "../model/option.js";
import { idFromName } from "../model/option-id.js";
import { indexOptions, OptionTargets } from "../model/option-targets.js";
import { Resolution } from "../model/resolution.js";
import { type FormerAddress, placeOf, type Target, type TargetKind, Targets, termKey } from "../model/targets.js";
import { walk } from "../model/walk.js";
import type { Words } from "../model/words.js";
import { FootnoteNamer, fitHeadings, INNER_SEPARATOR } from "./local-ids.js";
import { firstSlugOf, githubSlugOf } from "./slugs.js";

/**
 * Gives everything its id. Authors' ids come first, so that a generated one can never take their place.
 * With `expectsIds`, a heading without one is a warning.
 */
export function nameTargets(
  book: Book,
  formerAddresses: readonly FormerAddress[],
  expectsIds: boolean,
  diagnostics: Diagnostics,
  words: Words,
  memory: Memory,
): Pick<Manual, "targets" | "resolution"> {
  const naming = new Naming(new Targets(formerAddresses), new Resolution(words), diagnostics, memory);
  for (const section of book.sections) naming.addAuthored(section);
  naming.addOptions(book);
  for (const { list, section } of book.lists) naming.addList(list, section);
  for (const { list, section } of book.lists) naming.addFormerNames(list, section);
  for (const section of book.sections) naming.addGivenSlugs(section);
  naming.addGenerated(book.root);
  naming.correctSlugs();
  if (expectsIds) naming.reportMissingIds(book);
  return { targets: naming.targets, resolution: naming.resolution };
}

/** Visits a section's title, or a block, with the holder of each node. */
function walkItem(item: Section | Node, visit: (node: Node, holder: object) => void): void {
  if (item.type === "section") walk([...item.title, ...(item.subtitle ?? [])], (node) => visit(node, item));
  else
    for (const holder of item.type === "footnotes" ? item.children : [item])
      walk([holder], (node) => visit(node, holder));
}

const kindOf = ({ type }: Node): TargetKind => (type === "example" || type === "figure" ? type : "anchor");

const authoredId = (node: Node): string | undefined =>
  node.type === "span" && node.isLocal ? undefined : (node as { id?: string }).id;

/** An id that an option's text defines. */
interface OptionAnchor {
  id: string;
  node: Node;
  option: Option;
}

function anchorsIn(options: readonly Option[]): OptionAnchor[] {
  const anchors: OptionAnchor[] = [];
  for (const option of options) {
    forEachProse(option, (prose) => {
      if (!prose.mayDefineIds) return;
      walk(blocksOfProse(prose), (node) => {
        const id = authoredId(node);
        if (id) anchors.push({ id, node, option });
      });
    });
  }
  return anchors;
}

const renamedAmong = (options: readonly Option[]): Option[] => options.filter(({ formerNames }) => formerNames);

/** Generated ids are local to a file, or to one function in it. */
export const scopeOf = (section: Section): Origin | Section => (section.kind === "function" ? section : section.origin);

const MAY_NEED_NAME = new Set(["heading", "span", "footnoteReference", "footnoteDefinition", "example", "figure"]);

/** The nodes of a title or a block that have an id or may need one, each with its holder. */
function nameablesIn(item: Section | Node): { node: Node; holder: object }[] {
  const found: { node: Node; holder: object }[] = [];
  walkItem(item, (node, holder) => {
    if (node.type === "text" || node.type === "inlineCode") return;
    if (MAY_NEED_NAME.has(node.type) || authoredId(node)) found.push({ node, holder });
  });
  return found;
}

interface Scope {
  names: UniqueNames;
  /** As GitHub would hand them out. */
  slugs: UniqueNames;
  footnotes: FootnoteNamer;
}

class Naming {
  /** The few blocks, and their sections, that hold something to name or to number. The others need no second walk. */
  readonly #unfinished = new Set<object>();
  readonly #onPage = new Map<string, UniqueNames>();
  readonly #inScope = new Map<Origin | Section, Scope>();
  readonly #inexactSlugs = new Map<Target, string>();
  readonly #duplicates = new UniqueNames((id) => this.targets.ids.has(id));
  readonly #counts = { example: 0, figure: 0 };

  constructor(
    readonly targets: Targets,
    readonly resolution: Resolution,
    private readonly diagnostics: Diagnostics,
    private readonly memory: Memory,
  ) {}

  addAuthored(section: Section): void {
    const { page, id: written } = section;
    if (written) {
      const [kind, naming] =
        section.kind === "function" ? (["function", "derived"] as const) : (["section", "authored"] as const);
      this.resolution.ids.set(section, this.#addUnique({ id: written, page, kind, naming, section, holder: section }));
    }
    for (const item of [section, ...blocksOf(section)]) {
      const nameables = item === section ? nameablesIn(item) : this.memory.derive(item, nameablesIn);
      for (const { node, holder } of nameables) {
        if (MAY_NEED_NAME.has(node.type)) this.#unfinished.add(item).add(section);
        const id = authoredId(node);
        if (!id) continue;
        const target: Target = { id, page, kind: kindOf(node), naming: "authored", section, holder, node };
        this.resolution.ids.set(node, this.#addUnique(target));
      }
    }
  }

  addOptions({ lists }: Book): void {
    const { ids } = this.targets;
    const options = lists.map(({ list }) => list.options);
    const index = this.memory.recall("option index", options, () => indexOptions(options));
    ids.options = new OptionTargets(lists, index, ids.besideOptions.keys());
    // Each has a rival, so this only reports it.
    for (const target of ids.options.refused) this.#addUnique(target);
  }

  addList(list: OptionList, section: Section): void {
    const { page } = section;
    const naming = "derived";
    const id = list.id && !this.#yieldsId(list, list.id, section) ? list.id : "";
    this.resolution.ids.set(
      list,
      id && this.#addUnique({ id, page, kind: "list", naming, section, holder: list, list }),
    );
    for (const { id, node, option } of this.memory.derive(list.options, anchorsIn))
      this.#addUnique({ id, page, kind: kindOf(node), naming, section, holder: option, node, option, list });
  }

  /** An id that is in use, or that redirects.json forwards, stays as it is. */
  addFormerNames({ options, idPrefix }: OptionList, { page, conventions }: Section): void {
    const { targets } = this;
    for (const option of conventions.formerOptionIds ? options : this.memory.derive(options, renamedAmong)) {
      const renamed = option.formerNames?.map((name) => idFromName(idPrefix + name)) ?? [];
      for (const id of renamed.concat(conventions.formerOptionIds?.(option.name) ?? [])) {
        const target = targets.ids.get(option.id);
        if (target && !targets.ids.has(id) && !targets.isFormer({ page, id }))
          mapAt(targets.formerIds, page).set(id, target);
      }
    }
  }

  /** Several lists may share an id, and then the first has it. So does a heading, as nixos-render-docs allows. */
  #yieldsId(list: OptionList, id: string, section: Section): boolean {
    const owner = this.targets.ids.get(id);
    if (!owner || owner.option) return false;
    if (owner.kind === "list") return true;
    if (section.conventions.idScope === "file" && owner.page !== section.page) return false;
    for (let above: Section | undefined = section; above; above = above.parent)
      if (above === owner.section) return true;
    const message = `the id "${id}" is already used at ${displayPlace(placeOf(owner))}, so links to it lead there`;
    this.diagnostics.warn("duplicate-id", message, section.origin.locate(rangeOf(list)), "choose another list-id");
    return true;
  }

  /** Returns the id, or another one if it is taken, so that a lenient build still has each only once. */
  #addUnique(target: Target): string {
    const first = this.targets.ids.get(target.id);
    if (!first) return this.targets.add(target, true).id;
    if (target.section.conventions.idScope === "file" && !target.option && !this.targets.at(target)) {
      mapAt(this.targets.local, target.section.origin).set(target.id, target);
      return this.targets.add({ ...target, naming: "slug" }, false).id;
    }
    const [here, there] = [placeOf(target), placeOf(first)];
    const isSameText = displayPlace(here) === displayPlace(there);
    const hint = target.option
      ? "give one of the two lists another id-prefix, or leave the option out of one with exclude:"
      : isSameText
        ? "this file is included twice; include it once"
        : "give one of the two another id";
    const message = `the id "${target.id}" is already used at ${displayPlace(there)}`;
    if (target.section.conventions.toleratesRepeatedIds && !target.option) {
      if (!isSameText) this.diagnostics.warn("duplicate-id", message, here, hint);
      return this.targets.add({ ...target, id: this.#claim(target.id, target.section), naming: "slug" }, false).id;
    }
    this.diagnostics.report("duplicate-id", message, here, hint);
    if (target.option) return target.id;
    return this.targets.add({ ...target, id: this.#duplicates.claim(target.id) }, true).id;
  }

  /** They are published addresses, so they come before the slugs that docbuild makes up. */
  addGivenSlugs(section: Section): void {
    const target: Target = { id: "", page: section.page, kind: "section", naming: "slug", section, holder: section };
    if (section.slug && !section.id) this.#addLocal(section.slug, { ...target });
    for (const block of this.#unfinished.has(section) ? blocksOf(section) : []) {
      walkItem(block, (node, holder) => {
        if (node.type === "heading" && node.slug && !node.id)
          this.#addLocal(node.slug, { ...target, kind: "anchor", holder, node });
      });
    }
  }

  addGenerated(section: Section): void {
    const nameInside = (item: Section | Node): void => {
      if (this.#unfinished.has(item)) walkItem(item, (node, holder) => this.#nameNode(node, holder, section));
    };
    if (section.kind !== "group" && !section.id) this.#nameSection(section);
    if (this.#unfinished.has(section)) fitHeadings(blocksOf(section), this.resolution);
    nameInside(section);
    for (const item of section.content) {
      if (item.type === "section") this.addGenerated(item);
      else if (item.type !== "options") nameInside(item);
    }
  }

  #nameSection(section: Section): void {
    this.#addHeading(section, {
      id: "",
      page: section.page,
      kind: "section",
      naming: "slug",
      section,
      holder: section,
    });
  }

  #addHeading(heading: Section | Heading, target: Target): void {
    if (heading.slug) return;
    const [first, exact] = [firstSlugOf(heading), githubSlugOf(heading)];
    this.#addLocal(first, target, exact);
    if (exact !== first) this.#inexactSlugs.set(target, exact);
  }

  /** It comes last, so that a corrected slug never takes an address that another heading was published with. */
  correctSlugs(): void {
    for (const [target, exact] of this.#inexactSlugs) {
      this.targets.changeSlug(target, this.#claim(exact, target.section));
      this.resolution.ids.set(target.node ?? target.section, target.id);
    }
  }

  reportMissingIds({ sections }: Book): void {
    for (const section of sections) {
      if (section.id || section.conventions.idScope !== "book" || !section.position) continue;
      const message = "this heading has no id, so its address changes with its text and no redirect guards it";
      const hint = `end it with {#${this.targets.of(section).id}}`;
      this.diagnostics.report("missing-id", message, section.origin.locate(rangeOf(section)), hint);
    }
  }

  #nameNode(node: Node, holder: object, section: Section): void {
    if (!MAY_NEED_NAME.has(node.type)) return;
    const inFunction = section.kind === "function";
    const naming = inFunction ? "derived" : "slug";
    const target: Target = { id: "", page: section.page, kind: "anchor", naming, section, holder, node };
    switch (node.type) {
      case "example":
      case "figure":
        this.resolution.numbers.set(node, ++this.#counts[node.type]);
        break;
      case "footnoteReference":
      case "footnoteDefinition": {
        const id = this.#scope(section).footnotes.name(node);
        // nixos-render-docs leaves out a note that nothing refers to, so no redirects file lists one.
        const isUnused = node.type === "footnoteDefinition" && this.resolution.backLinks.get(node)?.length === 0;
        this.targets.add(
          { ...target, id, kind: "footnote", naming: inFunction || isUnused ? naming : "authored" },
          false,
        );
        break;
      }
      case "heading":
        if (!node.id) this.#addHeading(node, target);
        break;
      case "span":
        if (node.isLocal) this.#addLocal(node.id as string, target);
        else if (node.term) {
          this.#addLocal(`term-${node.term.replace(/[^\p{L}\p{N}_.-]+/gu, "-")}`, target);
          this.targets.terms.set(termKey(node.term), target);
        }
    }
  }

  /** Links in its file may name it by either wish. */
  #addLocal(wish: string, target: Target, exactWish: string = wish): void {
    const { section, node } = target;
    const { names, slugs } = this.#scope(section);
    const localId = names.claim(wish);
    target.id = this.#claim(localId, section);
    const local = mapAt(this.targets.local, scopeOf(section));
    if (!local.has(localId)) local.set(localId, target);
    local.set(slugs.claim(exactWish), target);
    this.resolution.ids.set(node ?? section, target.id);
    this.targets.add(target, false);
  }

  #scope(section: Section): Scope {
    const key = scopeOf(section);
    const scope = this.#inScope.get(key) ?? {
      names: new UniqueNames(),
      slugs: new UniqueNames(),
      footnotes: new FootnoteNamer(section.page, (label) => this.#claim(label, section), this.resolution),
    };
    this.#inScope.set(key, scope);
    return scope;
  }

  /** A former anchor is taken too: redirects.json has the last word. */
  #claim(wish: string, section: Section): string {
    const { page, kind } = section;
    const isTaken = (id: string): boolean =>
      this.targets.at({ page, id }) !== undefined || this.targets.isFormer({ page, id });
    const names = this.#onPage.get(page) ?? new UniqueNames(isTaken);
    this.#onPage.set(page, names);
    return names.claim(kind === "function" ? this.targets.of(section).id + INNER_SEPARATOR + wish : wish);
  }
}
