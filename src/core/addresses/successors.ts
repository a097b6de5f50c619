import type { Inventory } from "../model/address.js";
import type { Resolution } from "../model/resolution.js";
import { titleOf } from "../model/sections.js";
import type { Target } from "../model/target.js";
import { slugOf } from "./slugs.js";

export interface Successor {
  target: Target;
  /** Why this target is a likely successor. */
  reasons: string[];
}

const MOST_SUGGESTED = 3;

function pairsOf(id: string): Set<string> {
  const name = id.toLowerCase().replace(/^(sec|ssec|sssec|ch|chap|ex|fig|module)-/, "");
  return new Set(Array.from({ length: name.length - 1 }, (_, index) => name.slice(index, index + 2)));
}

/** The share of letter pairs that two ids have in common, from 0 to 1. */
function likeness(a: Set<string>, b: Set<string>): number {
  let shared = 0;
  for (const pair of a) if (b.has(pair)) shared++;
  return (2 * shared) / (a.size + b.size || 1);
}

/** What a live id is compared by. Only a section has a title. */
interface Traits {
  idPairs: Set<string>;
  title?: string;
  titlePairs?: Set<string>;
}

/** Guesses what a vanished id was renamed to, for hints only. */
export class Successors {
  readonly #predecessors = new Map<string, string | undefined>();
  readonly #titles: Map<string, string | undefined>;
  readonly #earlierOrder: Map<string, string | undefined>;
  readonly #traits = new Map<Target, Traits>();
  /** A budget, since each suggestion compares with every live id and thousands of ids may have vanished. */
  #comparisonsLeft = 300_000;

  /** `keys` are in the order of the redirects file, which is often the book's. `published` knows old titles. */
  constructor(
    private readonly live: readonly Target[],
    keys: readonly string[],
    private readonly resolution: Resolution,
    published?: Inventory,
  ) {
    for (const [index, { id }] of live.entries()) this.#predecessors.set(id, live[index - 1]?.id);
    const anchors = published?.anchors.filter(({ kind, generated }) => kind !== "former" && !generated) ?? [];
    this.#titles = new Map(anchors.map(({ id, title }) => [id, title]));
    const order = anchors.length > 0 ? anchors.map(({ id }) => id) : keys;
    this.#earlierOrder = new Map(order.map((id, index) => [id, order[index - 1]]));
  }

  /** An id's likely successors, best first. Only a new id can be a rename, but any id may take over the links. */
  of(id: string, isNew: (target: Target) => boolean): Successor[] {
    this.#comparisonsLeft -= this.live.length;
    if (this.#comparisonsLeft < 0) return [];
    const pairs = pairsOf(id);
    const scored = this.live.map((target) => {
      const { idPairs, title, titlePairs } = this.#traitsOf(target);
      const sameTitle = title !== undefined && this.#titles.get(id) === title;
      const samePlace = isNew(target) && this.#earlierOrder.get(id) === this.#predecessors.get(target.id);
      const similarity = Math.max(
        likeness(pairs, idPairs),
        titlePairs && isNew(target) ? likeness(pairs, titlePairs) : 0,
      );
      const similarName = similarity >= (isNew(target) ? 0.5 : 0.75);
      const reasons = [sameTitle && "same title", samePlace && "same place", similarName && "similar name"].filter(
        (reason) => reason !== false,
      );
      return { target, reasons, score: 2 * Number(sameTitle) + Number(samePlace) + similarity + Number(isNew(target)) };
    });
    return scored
      .filter(({ reasons }) => reasons.length > 0)
      .sort((a, b) => b.score - a.score)
      .slice(0, MOST_SUGGESTED);
  }

  #traitsOf(target: Target): Traits {
    const { id, kind, section } = target;
    const traits = this.#traits.get(target) ?? {
      idPairs: pairsOf(id),
      title: kind === "section" ? titleOf(section, this.resolution) : undefined,
      titlePairs: kind === "section" ? pairsOf(slugOf(section.title)) : undefined,
    };
    this.#traits.set(target, traits);
    return traits;
  }
}
