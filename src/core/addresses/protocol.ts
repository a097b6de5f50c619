// What the build and the scripts in the browser agree on. Nothing in this folder may import from Node.

export const DATA_CALLBACK = "docbuildData";

/** Holds the words of the scripts, where they are not the English ones. */
export const WORDS_GLOBAL = "docbuildWords";

export const dataPath = (name: string): string => `assets/data/${name}.js`;

/** The ids of a site are spread over several files by their hash, so that a look-up loads only one. */
export function shardOf(id: string, shardCount: number): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  return (hash >>> 8) % shardCount;
}

/** A few characters for an id. A page that lists these for its own ids can tell at once that another is not among them. */
export const fingerprintOf = (id: string): string => shardOf(id, 36 ** 3).toString(36);

export const shardName = (shard: number): string => `ids-${shard}`;

/** An anchor on a declared or former page, and where it is today. Live ids come before former ones. A removed one leads to its notice. */
export type Route = [id: string, from: string, toPage: string, toId?: string, isRemoved?: 1];

export interface Shard {
  routes: Route[];
  /** Options, which take in the links to options under them that are gone. `from` is empty for a mere prefix. */
  options: Route[];
}

/** An item of the sidebar. A group has an empty `href`. */
export type NavItem = [label: string, href: string, children?: NavItem[], isOpen?: 1];

/** Names the option that a reader was sent away from, because it is gone. */
export const MISSING_PARAMETER = "missing";

/** Says that the address's anchor leads nowhere. Its `detail` is a `LostAnchor`. */
export const LOST_EVENT = "docbuild:lost";

export interface LostAnchor {
  anchor: string;
  /** The look-up could not be loaded, so another page may yet have it. */
  hasFailed: boolean;
}

/**
 * The look-up of an address, for the build and the browser alike. `routes` are all that its anchor has, live ones first.
 * A generated id may be on several pages, so a route from one of `pages` wins: the page that was asked for, then its successor.
 */
export function chooseRoute<Kind>(
  routes: readonly Kind[],
  pages: readonly (string | undefined)[],
  pageOf: (route: Kind) => string,
): Kind | undefined {
  for (const page of pages) {
    const found = page ? routes.find((route) => pageOf(route) === page) : undefined;
    if (found) return found;
  }
  return routes[0];
}

export function routeIn({ routes, options }: Shard, anchor: string, pages: string[]): Route | undefined {
  const matches = (route: Route): boolean => route[0] === anchor;
  const [optionRoutes, otherRoutes] = [options.filter(matches), routes.filter(matches)];
  return chooseRoute(
    [...optionRoutes.filter(([, from]) => from), ...otherRoutes, ...optionRoutes],
    pages,
    ([, from]) => from,
  );
}
