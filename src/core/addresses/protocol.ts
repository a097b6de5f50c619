// What the build and the scripts in the browser agree on. This file must not import from Node.

export const DATA_CALLBACK = "docbuildData";

/** The global variable that holds the scripts' strings, where they differ from the English ones. */
export const WORDS_GLOBAL = "docbuildWords";

export const dataPath = (name: string): string => `assets/data/${name}.js`;

/** The ids of a site are spread over several files by their hash, so that a look-up loads only one. */
export function shardOf(id: string, shardCount: number): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  return (hash >>> 8) % shardCount;
}

/** A short hash of an id. A page lists those of its own ids, so a script can tell at once that an id is elsewhere. */
export const fingerprintOf = (id: string): string => shardOf(id, 36 ** 3).toString(36);

export const shardName = (shard: number): string => `ids-${shard}`;

/**
 * Maps an anchor on a declared or former page to its current place. Live ids come before former ones. A removed id
 * leads to its removal notice.
 */
export type Route = [id: string, from: string, toPage: string, toId?: string, isRemoved?: 1];

export interface Shard {
  routes: Route[];
  /** Routes of options, which also catch links to missing options under them. `from` is empty for a mere prefix. */
  options: Route[];
}

/** An item of the sidebar. A group has an empty `href`. */
export type NavItem = [label: string, href: string, children?: NavItem[], isOpen?: 1];

/** The query parameter that names the missing option from which a reader was redirected. */
export const MISSING_PARAMETER = "missing";

/** The event fired when the URL's anchor cannot be found. Its `detail` is a `LostAnchor`. */
export const LOST_EVENT = "docbuild:lost";

export interface LostAnchor {
  anchor: string;
  /** The lookup table failed to load, so the anchor may still exist on another page. */
  hasFailed: boolean;
}

/**
 * Picks one of an anchor's `routes`, which list live ones first. The build and the browser share this logic. A
 * generated id may be on several pages, so a route from one of `pages` wins: the requested page, then its successor.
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
