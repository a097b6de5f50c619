// Finds the reader's place in another release.

import { dataLoader } from "../../../../theme/scripts/data.js";
import { currentAnchor, TOP } from "../../../../theme/scripts/dom.js";
import { type Route, routeIn, type Shard, shardName, shardOf } from "../../../core/addresses/protocol.js";
import { encodeUrlPart, pageUrl } from "../../../core/common/url.js";
import type { ListedRelease, Rename } from "../protocol.js";
import { RENAMES_DATA } from "../protocol.js";

export const SITE_ROOT = `${TOP}../`;

interface Counterpart {
  href: string;
  /** Whether the release lacks this place, so that `href` is only the nearest match. */
  isMissing: boolean;
}

const folderOf = ({ name }: ListedRelease): string => `${SITE_ROOT}${encodeUrlPart(name)}/`;

export class Counterparts {
  readonly #loaders = new Map<ListedRelease, ReturnType<typeof dataLoader>>();
  readonly #declaredPage = document.querySelector<HTMLElement>("script[data-declared]")?.dataset.declared ?? "";

  constructor(
    private readonly releases: ListedRelease[],
    private readonly own: ListedRelease,
    /** The id that this page stands for. The front page has none. */
    private readonly pagePlace: string,
  ) {}

  /** A link that needs no lookup: the release's front page, which forwards any id that it knows. */
  guess(release: ListedRelease): string {
    return folderOf(release) + pageUrl(release.front, this.#places()[0]);
  }

  async find(release: ListedRelease): Promise<Counterpart> {
    const places = this.#places();
    try {
      for (const place of places) {
        const route = await this.#follow(place, release);
        if (!route) continue;
        const [id, , page, toId = id, isRemoved] = route;
        return { href: folderOf(release) + pageUrl(page, toId), isMissing: place !== places[0] || Boolean(isRemoved) };
      }
    } catch {
      return { href: this.guess(release), isMissing: false };
    }
    return { href: folderOf(release) + pageUrl(release.front), isMissing: places.length > 0 };
  }

  /** The ids to look for, best first: the current anchor, its enclosing sections, and the page. */
  #places(): string[] {
    const target = document.getElementById(currentAnchor());
    const ids: string[] = [];
    // An id inside an option or a function is `OWNER--part`, and only the owner's id is in the lookup tables.
    const owner = target?.id.split("--").slice(0, -1).join("--");
    if (target?.matches("main *")) ids.push(owner && document.getElementById(owner) ? owner : target.id);
    for (let section = target?.closest("section"); section; section = section.parentElement?.closest("section"))
      ids.push(section.querySelector("[id]")?.id ?? "");
    return [...new Set([...ids, this.pagePlace])].filter(Boolean);
  }

  /** Looks an id up in another release, following its renames through the releases in between. */
  async #follow(id: string, destination: ListedRelease): Promise<Route | undefined> {
    const direct = await this.#lookUp(id, destination);
    if (direct) return direct;
    const [from, to] = [this.releases.indexOf(this.own), this.releases.indexOf(destination)];
    const isBack = to < from;
    const way = isBack ? this.releases.slice(to + 1, from + 1).reverse() : this.releases.slice(from + 1, to + 1);
    const names = new Set([id]);
    for (const renames of way.map((release) => this.#renamesOf(release))) {
      for (const [former, later] of await renames) {
        const [known, other] = isBack ? [later, former] : [former, later];
        if (!names.has(known) || names.has(other)) continue;
        names.add(other);
        const route = await this.#lookUp(other, destination);
        if (route) return route;
      }
    }
    return undefined;
  }

  async #lookUp(id: string, release: ListedRelease): Promise<Route | undefined> {
    const shard = await this.#load<Shard>(release, shardName(shardOf(id, release.shards)));
    return routeIn(shard, id, [this.#declaredPage]);
  }

  /** A release's renames. A site that was built alone and copied in has no such file. */
  #renamesOf(release: ListedRelease): Promise<Rename[]> {
    return this.#load<Rename[]>(release, RENAMES_DATA).catch(() => []);
  }

  #load<T>(release: ListedRelease, name: string): Promise<T> {
    const load = this.#loaders.get(release) ?? dataLoader(folderOf(release));
    this.#loaders.set(release, load);
    return load<T>(name);
  }
}
