import { chooseRoute } from "../addresses/protocol.js";
import { mapAt, pushAt } from "../common/collections.js";
import type { Origin } from "../diagnostics/origin.js";
import type { Address, Forward } from "./address.js";
import { addressText } from "./address.js";
import type { Section } from "./book.js";
import { OptionTargets } from "./option-targets.js";
import type { Target } from "./target.js";

/** The ids that are unique in the book. */
class UniqueIds {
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

/** A forward with its current destination. With neither target nor URL, it is dead. */
export interface ResolvedForward extends Pick<Forward, "from" | "kind" | "url"> {
  target?: Target;
}

/** The ids of a book, and every way to look one up. */
export class Targets {
  readonly ids = new UniqueIds();
  /** Every id but those of options, by its declared page. */
  readonly pages = new Map<string, Map<string, Target>>();
  /** The targets of each id that is unique only on its page. */
  readonly generated = new Map<string, Target[]>();
  /** Generated ids, as each file or function would have them if it stood alone. */
  readonly local = new Map<Origin | Section, Map<string, Target>>();
  readonly terms = new Map<string, Target>();
  readonly forwards: ResolvedForward[] = [];
  /** The pages on which the source or redirects.json lists a former address. */
  readonly formerPages = new Set<string>();
  readonly #ofSections = new Map<Section, Target>();
  readonly #recorded: ReadonlySet<string>;
  /** Keyed by the `addressText` of the former address. */
  readonly #forwardsAt = new Map<string, ResolvedForward>();
  readonly #forwardsById = new Map<string, ResolvedForward[]>();

  constructor(forwards: readonly Forward[]) {
    this.#recorded = new Set(forwards.filter(({ kind }) => kind === "recorded").map(({ from }) => addressText(from)));
  }

  add(target: Target, isUniqueInBook: boolean): Target {
    mapAt(this.pages, target.page).set(target.id, target);
    if (target.container === target.section && !target.node) this.#ofSections.set(target.section, target);
    if (isUniqueInBook) this.ids.besideOptions.set(target.id, target);
    else pushAt(this.generated, target.id, target);
    return target;
  }

  /** If two forwards start at the same address, the first wins. */
  addForward(forward: ResolvedForward): void {
    const { from, kind } = forward;
    if (kind !== "published") this.formerPages.add(from.page);
    if (this.forwardAt(from)) return;
    this.forwards.push(forward);
    this.#forwardsAt.set(addressText(from), forward);
    if (from.id) pushAt(this.#forwardsById, from.id, forward);
  }

  *all(): Iterable<Target> {
    for (const page of this.pages.keys()) yield* this.on(page);
  }

  *on(page: string): Iterable<Target> {
    yield* this.pages.get(page)?.values() ?? [];
    yield* this.ids.options.all(page);
  }

  /** A section's target. Every section has one, except groups. */
  of(section: Section): Target {
    return this.#ofSections.get(section) as Target;
  }

  at({ page, id }: Address): Target | undefined {
    const target = this.pages.get(page)?.get(id) ?? this.ids.options.get(id);
    return target?.page === page ? target : undefined;
  }

  named(id: string | undefined): Target | undefined {
    return id === undefined ? undefined : (this.ids.get(id) ?? this.generated.get(id)?.[0]);
  }

  forwardAt(address: Address): ResolvedForward | undefined {
    return this.#forwardsAt.get(addressText(address));
  }

  /** The forwards that start at this id, on any page. */
  forwardsOf(id: string): readonly ResolvedForward[] {
    return this.#forwardsById.get(id) ?? [];
  }

  /** The option that the source forwards this address to. */
  optionOnceAt(address: Address): Target | undefined {
    const { kind, target } = this.forwardAt(address) ?? {};
    return kind === "declared" && target?.kind === "option" ? target : undefined;
  }

  /** The option that had this id before it was renamed. */
  renamedOption(id: string): Target | undefined {
    return this.forwardsOf(id).find(({ kind, target }) => kind === "declared" && target?.kind === "option")?.target;
  }

  /** Whether redirects.json lists an address as a former one. This can be asked before ids are assigned. */
  isRecorded(address: Address): boolean {
    return this.#recorded.has(addressText(address));
  }

  /** Where an address leads today. */
  follow(address: Address): Target | undefined {
    const { page, id } = address;
    const live = this.at(address);
    if (live) return live;
    const successor = this.forwardAt({ page, id: "" })?.target;
    if (!id) return successor;
    const owners = [this.ids.get(id) ?? [], this.generated.get(id) ?? []].flat();
    const routes = [
      ...owners.map((target) => ({ from: target, target })),
      ...this.forwardsOf(id).filter(({ target }) => target),
    ];
    return chooseRoute(routes, [page, successor?.page], ({ from }) => from.page)?.target;
  }
}

export const termKey = (term: string): string => term.trim().toLowerCase().replace(/\s+/g, " ");
