import { mapAt } from "../common/collections.js";
import { rangeOf } from "../diagnostics/lines.js";
import type { Origin, Place } from "../diagnostics/origin.js";
import type { OptionList, Section } from "./book.js";
import type { Node } from "./nodes.js";
import type { Option } from "./option.js";
import { OptionTargets } from "./option-targets.js";
import type { Address } from "./resolution.js";

export type TargetKind =
  | "section"
  | "function"
  | "option"
  | "example"
  | "figure"
  | "anchor"
  | "footnote"
  | "list"
  /** The line that tells of an option or a function of an earlier release. */
  | "removed";

/** What has an id. */
export interface Target extends Address {
  kind: TargetKind;
  /**
   * Who chose the id: an author; docbuild, from a heading's text or the like, so that it is unique only on its page;
   * or docbuild, from the name of an option or a function.
   */
  naming: "authored" | "slug" | "derived";
  /** The section that it is, or that holds it. */
  section: Section;
  /** The smallest piece around it that is never cut across pages: a section's heading, a block, a note or an option. */
  holder: object;
  node?: Node;
  option?: Option;
  list?: OptionList;
}

export function placeOf({ section, node, option, list }: Target): Place {
  return option && list ? list.placeOf(option) : section.origin.locate(rangeOf(list ?? node ?? section));
}

/** A former address from redirects.json. A whole page has an empty id. */
export interface FormerAddress extends Address {
  /** The id that it leads to. */
  successor: string;
}

/** The ids that are unique in the book. */
export class UniqueIds {
  readonly besideOptions = new Map<string, Target>();
  options = new OptionTargets();

  get size(): number {
    return this.besideOptions.size + this.options.size;
  }

  get(id: string): Target | undefined {
    return this.besideOptions.get(id) ?? this.options.get(id);
  }

  has(id: string): boolean {
    return this.besideOptions.has(id) || this.options.index.numbers.has(id);
  }

  keys(): string[] {
    return [...this.besideOptions.keys(), ...this.options.index.numbers.keys()];
  }

  *values(): Iterable<Target> {
    yield* this.besideOptions.values();
    yield* this.options.all();
  }
}

/** The ids of a book, and every way to look one up. */
export class Targets {
  readonly ids = new UniqueIds();
  /** Every id but those of options, by its declared page. */
  readonly pages = new Map<string, Map<string, Target>>();
  /** The first owner of each id that is unique only on its page. */
  readonly generated = new Map<string, Target>();
  /** Generated ids, as each file or function would have them if it stood alone. */
  readonly local = new Map<Origin | Section, Map<string, Target>>();
  readonly terms = new Map<string, Target>();
  /** By page, generated ids that their owners no longer have: those of renamed options, and slugs by earlier rules. */
  readonly formerIds = new Map<string, Map<string, Target>>();
  /** Former pages whose anchors went with them to the page of this target. */
  readonly movedPages = new Map<string, Target>();
  /** Former pages that lead to no page of the book, each with the URL that it names. */
  readonly departedPages = new Map<string, string>();
  readonly #ofSections = new Map<Section, Target>();
  readonly #former = new Map<string, Map<string, string>>();
  readonly #formerAnchors = new Map<string, string>();

  constructor(readonly formerAddresses: readonly FormerAddress[]) {
    for (const { page, id, successor } of formerAddresses) {
      if (!this.isFormer({ page, id })) mapAt(this.#former, page).set(id, successor);
      if (id && !this.#formerAnchors.has(id)) this.#formerAnchors.set(id, successor);
    }
  }

  add(target: Target, isUniqueInBook: boolean): Target {
    mapAt(this.pages, target.page).set(target.id, target);
    if (target.holder === target.section && !target.node) this.#ofSections.set(target.section, target);
    if (isUniqueInBook) this.ids.besideOptions.set(target.id, target);
    else if (!this.generated.has(target.id)) this.generated.set(target.id, target);
    return target;
  }

  /** Gives a heading another slug. The one that it had still leads to it. */
  changeSlug(target: Target, id: string): void {
    this.pages.get(target.page)?.delete(target.id);
    mapAt(this.formerIds, target.page).set(target.id, target);
    target.id = id;
    this.add(target, false);
  }

  *all(): Iterable<Target> {
    for (const page of this.pages.keys()) yield* this.on(page);
  }

  *on(page: string): Iterable<Target> {
    yield* this.pages.get(page)?.values() ?? [];
    yield* this.ids.options.all(page);
  }

  /** Every section has one, but for a group. */
  of(section: Section): Target {
    return this.#ofSections.get(section) as Target;
  }

  at({ page, id }: Address): Target | undefined {
    const target = this.pages.get(page)?.get(id) ?? this.ids.options.get(id);
    return target?.page === page ? target : undefined;
  }

  named(id: string | undefined): Target | undefined {
    return id === undefined ? undefined : (this.ids.get(id) ?? this.generated.get(id));
  }

  /** What had this generated id once, on any page. */
  formerly(id: string): Target | undefined {
    for (const owners of this.formerIds.values()) if (owners.has(id)) return owners.get(id);
    return undefined;
  }

  isFormer({ page, id }: Address): boolean {
    return this.#former.get(page)?.has(id) ?? false;
  }

  /** Where an address leads today, by the same steps as the script in the browser. */
  follow(address: Address): Target | undefined {
    const { page, id } = address;
    const moved = this.movedPages.get(page);
    return (
      this.at(address) ??
      this.formerIds.get(page)?.get(id) ??
      this.named(this.#former.get(page)?.get(id)) ??
      (moved && id ? this.at({ page: moved.page, id }) : moved) ??
      this.named(id) ??
      this.named(this.#formerAnchors.get(id)) ??
      this.formerly(id)
    );
  }
}

export const termKey = (term: string): string => term.trim().toLowerCase().replace(/\s+/g, " ");
