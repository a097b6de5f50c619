// Finds the reader's place in another release.

import { dataLoader } from "../../../../theme/scripts/data.js";
import { TOP } from "../../../../theme/scripts/dom.js";
import {
  MISSING_PARAMETER,
  type Route,
  routeIn,
  type Shard,
  shardName,
  shardOf,
} from "../../../core/addresses/protocol.js";
import { dottedPrefixes } from "../../../core/common/strings.js";
import { encodeUrlPart, pageUrl } from "../../../core/common/url.js";
import { type ListedRelease, RENAMES_DATA, type Rename } from "../protocol.js";
import type { Place } from "./place.js";

export const SITE_ROOT = `${TOP}../`;

interface Counterpart {
  href: string;
  /** Whether the release lacks this place, so that `href` is only the nearest match. */
  isMissing: boolean;
}

const folderOf = ({ name }: ListedRelease): string => `${SITE_ROOT}${encodeUrlPart(name)}/`;

const hrefOf = (release: ListedRelease, [id, , page, toId = id]: Route, query = ""): string =>
  folderOf(release) + pageUrl(page) + query + pageUrl("", toId);

const isRemoved = (route: Route | undefined): boolean => route?.[4] === 1;

/** Whether a route is that of a name which only has options under it. */
const isPrefix = ([, from]: Route): boolean => from === "";

export class Counterparts {
  readonly #loaders = new Map<ListedRelease, ReturnType<typeof dataLoader>>();
  readonly #declaredPage = document.querySelector<HTMLElement>("script[data-declared]")?.dataset.declared ?? "";

  constructor(
    private readonly releases: ListedRelease[],
    private readonly own: ListedRelease,
  ) {}

  /** A link that needs no lookup: the release's front page, which forwards an id that it knows, and else says so. */
  guess(place: Place | undefined, release: ListedRelease): string {
    return folderOf(release) + pageUrl(release.front, place?.id);
  }

  async find(place: Place | undefined, release: ListedRelease): Promise<Counterpart> {
    const guess = this.guess(place, release);
    if (!place) return { href: guess, isMissing: false };
    try {
      const route = await this.#follow(place.id, release, place.kind === "option");
      if (!route) return { href: (await this.#nearest(place, release)) ?? guess, isMissing: true };
      // A reader who is at a note of removal already misses nothing in a release that has the same note.
      const isMissing = isRemoved(route) && !isRemoved(await this.#lookUp(place.id, this.own));
      return { href: hrefOf(release, route), isMissing };
    } catch {
      return { href: guess, isMissing: false };
    }
  }

  /** A link to an id in a release, if the release has it. */
  async addressIn(release: ListedRelease, id: string): Promise<string | undefined> {
    const route = await this.#lookUp(id, release).catch(() => undefined);
    return route && !isRemoved(route) ? hrefOf(release, route) : undefined;
  }

  /** A link to what is around a place that a release lacks. For an option, the page then says which one is missing. */
  async #nearest({ id, kind, around }: Place, release: ListedRelease): Promise<string | undefined> {
    const isText = kind === "text";
    for (const other of isText ? around : [id, ...dottedPrefixes(id).reverse(), ...around]) {
      const route = await this.#follow(other, release);
      if (route && !isRemoved(route))
        return hrefOf(release, route, isText ? "" : `?${MISSING_PARAMETER}=${encodeURIComponent(id)}`);
    }
    return undefined;
  }

  /** Looks an id up in another release, following its renames through the releases in between. */
  async #follow(id: string, destination: ListedRelease, isOption = false): Promise<Route | undefined> {
    const direct = await this.#lookUp(id, destination);
    if (direct && !(isOption && isPrefix(direct))) return direct;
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
