import { mapAt } from "../common/collections.js";
import { memoize } from "../common/memoize.js";
import { UniqueNames } from "../common/names.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import { rangeOf } from "../diagnostics/lines.js";
import { displayPlace, type Origin } from "../diagnostics/origin.js";
import { type Book, blocksOf, type OptionList, type Section } from "../model/book.js";
import { wordsIn } from "../model/language.js";
import type { NamedBook } from "../model/manual.js";
import type { Heading, Node } from "../model/nodes.js";
import { notableInBlock } from "../model/notable.js";
import { blocksOfProse, forEachProse, type Option } from "../model/option.js";
import { indexOptions, OptionTargets } from "../model/option-targets.js";
import { Resolution } from "../model/resolution.js";
import type { Target, TargetKind } from "../model/target.js";
import { placeOf } from "../model/target.js";
import { Targets, termKey } from "../model/targets.js";
import { walk } from "../model/walk.js";
import type { Project } from "../settings/project.js";
import { FootnoteNamer, fitHeadings, INNER_SEPARATOR } from "./local-ids.js";
import { githubSlugOf } from "./slugs.js";

/** Gives everything its id. Authors' ids come first, so that a generated one can never take their place. */
export function nameTargets(book: Book, { settings, diagnostics }: Project): NamedBook {
  const resolution = new Resolution(wordsIn(settings.language, settings.word));
  const naming = new Naming(new Targets(book.forwards), resolution, diagnostics);
  for (const section of book.sections) naming.addAuthored(section);
  naming.addOptions(book);
  for (const { list, section } of book.lists) naming.addList(list, section);

  for (const section of book.sections) naming.addGivenSlugs(section);
  naming.addGenerated(book.root);
  if (settings.redirects) naming.reportMissingIds(book);
  return { ...book, targets: naming.targets, resolution };
}

/** Visits a section's title, or a block, with the container of each node. */
function walkItem(item: Section | Node, visit: (node: Node, container: object) => void): void {
  if (item.type === "section") walk([...item.title, ...(item.subtitle ?? [])], (node) => visit(node, item));
  else
    for (const container of item.type === "footnotes" ? item.children : [item])
      walk([container], (node) => visit(node, container));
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

const anchorsIn = memoize((options: readonly Option[]): OptionAnchor[] => {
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
});

/** Generated ids are local to a file, or to one function in it. */
export const scopeOf = (section: Section): Origin | Section => (section.kind === "function" ? section : section.origin);

const MAY_NEED_NAME = new Set(["heading", "span", "footnoteReference", "footnoteDefinition", "example", "figure"]);

const isNameable = (node: Node): boolean => MAY_NEED_NAME.has(node.type) || Boolean(authoredId(node));

/** The nodes of a title or a block that have an id or may need one, each with its container. */
function nameablesIn(item: Section | Node): { node: Node; container: object }[] {
  const found: { node: Node; container: object }[] = [];
  walkItem(item, (node, container) => {
    if (isNameable(node)) found.push({ node, container });
  });
  return found;
}

/** A section's target, before it gets its slug. */
function unnamedTargetOf(section: Section): Target {
  return { id: "", page: section.page, kind: "section", naming: "slug", section, container: section };
}

interface Scope {
  names: UniqueNames;
  footnotes: FootnoteNamer;
}

class Naming {
  /** The few blocks, and their sections, with nodes still to name or number. Only these are walked a second time. */
  readonly #unfinished = new Set<object>();
  readonly #onPage = new Map<string, UniqueNames>();
  readonly #inScope = new Map<Origin | Section, Scope>();

  readonly #duplicates = new UniqueNames((id) => this.targets.ids.has(id));
  readonly #counts = { example: 0, figure: 0 };

  constructor(
    readonly targets: Targets,
    readonly resolution: Resolution,
    private readonly diagnostics: Diagnostics,
  ) {}

  addAuthored(section: Section): void {
    if (section.isGenerated) return void this.#addOwnChapter(section);
    const { page, id: written } = section;
    if (written) {
      const [kind, naming] =
        section.kind === "function" ? (["function", "derived"] as const) : (["section", "authored"] as const);
      this.resolution.ids.set(
        section,
        this.#addUnique({ id: written, page, kind, naming, section, container: section }),
      );
    }
    for (const item of [section, ...blocksOf(section)]) {
      if (item.type !== "section" && !notableInBlock(item).some(isNameable)) continue;
      for (const { node, container } of nameablesIn(item)) {
        if (MAY_NEED_NAME.has(node.type)) this.#unfinished.add(item).add(section);
        const id = authoredId(node);
        if (!id) continue;
        const target: Target = { id, page, kind: kindOf(node), naming: "authored", section, container, node };
        this.resolution.ids.set(node, this.#addUnique(target));
      }
    }
  }

  /** Adds a generated chapter's ids. They were chosen not to clash, and stay out of the book-wide ids. */
  #addOwnChapter(section: Section): void {
    const { page, id = "" } = section;
    this.targets.add({ id, page, kind: "section", naming: "derived", section, container: section }, false);
    for (const { node, container } of blocksOf(section).flatMap(nameablesIn)) {
      const id = authoredId(node);
      if (id) this.targets.add({ id, page, kind: "removed", naming: "derived", section, container }, false);
    }
  }

  addOptions({ lists }: Book): void {
    const { ids } = this.targets;
    const index = indexOptions(...lists.map(({ list }) => list.options));
    ids.options = new OptionTargets(lists, index, ids.besideOptions.keys());
    // These option ids are already taken, so adding them reports the duplicate.
    for (const target of ids.options.refused) this.#addUnique(target);
  }

  addList(list: OptionList, section: Section): void {
    const { page } = section;
    const naming = "derived";
    const id = list.id && !this.#yieldsId(list, list.id, section) ? list.id : "";
    this.resolution.ids.set(
      list,
      id && this.#addUnique({ id, page, kind: "list", naming, section, container: list, list }),
    );
    for (const { id, node, option } of anchorsIn(list.options))
      this.#addUnique({ id, page, kind: kindOf(node), naming, section, container: option, node, option, list });
  }

  /** Whether a list gives up its id to an earlier owner, such as a list or a heading, as nixos-render-docs allows. */
  #yieldsId(list: OptionList, id: string, section: Section): boolean {
    const owner = this.targets.ids.get(id);
    if (!owner || owner.option) return false;
    if (owner.kind === "list") return true;
    if (section.conventions.isStandalone && owner.page !== section.page) return false;
    for (let above: Section | undefined = section; above; above = above.parent)
      if (above === owner.section) return true;
    const message = `the id "${id}" is already used at ${displayPlace(placeOf(owner))}, so links to it lead there`;
    this.diagnostics.warn("duplicate-id", message, section.origin.locate(rangeOf(list)), "choose another list-id");
    return true;
  }

  /** Adds a target and returns its id. A duplicate is renamed, so that ids stay unique in a lenient build. */
  #addUnique(target: Target): string {
    const first = this.targets.ids.get(target.id);
    if (!first) return this.targets.add(target, true).id;
    if (target.section.conventions.isStandalone && !target.option && !this.targets.at(target)) {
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

  /** Adds the slugs that the dialect assigned. They are published addresses, so they precede docbuild's own slugs. */
  addGivenSlugs(section: Section): void {
    const target = unnamedTargetOf(section);
    if (section.slug && !section.id) this.#addLocal(section.slug, { ...target });
    for (const block of this.#unfinished.has(section) ? blocksOf(section) : []) {
      walkItem(block, (node, container) => {
        if (node.type === "heading" && node.slug && !node.id)
          this.#addLocal(node.slug, { ...target, kind: "anchor", container, node });
      });
    }
  }

  addGenerated(section: Section): void {
    const nameInside = (item: Section | Node): void => {
      if (this.#unfinished.has(item)) walkItem(item, (node, container) => this.#nameNode(node, container, section));
    };
    if (section.kind !== "group" && !section.id) this.#addHeading(section, unnamedTargetOf(section));
    if (this.#unfinished.has(section)) fitHeadings(blocksOf(section), this.resolution);
    nameInside(section);
    for (const item of section.content) {
      if (item.type === "section") this.addGenerated(item);
      else if (item.type !== "options") nameInside(item);
    }
  }

  #addHeading(heading: Section | Heading, target: Target): void {
    if (heading.slug) return;
    this.#addLocal(githubSlugOf(heading), target);
  }

  reportMissingIds({ sections }: Book): void {
    for (const section of sections) {
      if (section.id || section.conventions.isStandalone || !section.position) continue;
      const message = "this heading has no id, so its address changes with its text and no redirect guards it";
      const hint = `end it with {#${this.targets.of(section).id}}`;
      this.diagnostics.report("missing-id", message, section.origin.locate(rangeOf(section)), hint);
    }
  }

  #nameNode(node: Node, container: object, section: Section): void {
    if (!MAY_NEED_NAME.has(node.type)) return;
    const inFunction = section.kind === "function";
    const naming = inFunction ? "derived" : "slug";
    const target: Target = { id: "", page: section.page, kind: "anchor", naming, section, container, node };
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

  /** Assigns a generated id, and records the id that it would have in its file alone, which links there use. */
  #addLocal(preferredName: string, target: Target): void {
    const { section, node } = target;
    const localId = this.#scope(section).names.claim(preferredName);
    target.id = this.#claim(localId, section);
    mapAt(this.targets.local, scopeOf(section)).set(localId, target);
    this.resolution.ids.set(node ?? section, target.id);
    this.targets.add(target, false);
  }

  #scope(section: Section): Scope {
    const key = scopeOf(section);
    const scope = this.#inScope.get(key) ?? {
      names: new UniqueNames(),
      footnotes: new FootnoteNamer(section.page, (label) => this.#claim(label, section), this.resolution),
    };
    this.#inScope.set(key, scope);
    return scope;
  }

  /** Claims an id that is free on the page. Former anchors in redirects.json count as taken. */
  #claim(preferredName: string, section: Section): string {
    const { page, kind } = section;
    const isTaken = (id: string): boolean =>
      this.targets.at({ page, id }) !== undefined || this.targets.isRecorded({ page, id });
    const names = this.#onPage.get(page) ?? new UniqueNames(isTaken);
    this.#onPage.set(page, names);
    return names.claim(
      kind === "function" ? this.targets.of(section).id + INNER_SEPARATOR + preferredName : preferredName,
    );
  }
}
