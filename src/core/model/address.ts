import type { Place } from "../diagnostics/origin.js";

/** Where an id lives in the declared layout. A whole page has an empty id. */
export interface Address {
  page: string;
  id: string;
}

export const addressText = ({ page, id }: Address): string => (id ? `${page}#${id}` : page);

/** A redirect from a former address. Redirecting a page also redirects its anchors. */
export interface Forward {
  from: Address;
  /** The destination, absent if it is outside the site. An empty page means whichever page has the id. */
  to?: Address;
  /** Where the redirect comes from: redirects.json (`recorded`), the source (`declared`) or an earlier site. */
  kind: "recorded" | "declared" | "published";
  /** The destination as an author wrote it, relative to the former page. */
  url?: string;
  place?: Place;
}

/** An id that a site has published. */
export interface PublishedAnchor extends Address {
  /** A target's kind, which is `removed` for a retired option too, or `former` for an address that is only forwarded. */
  kind: string;
  label?: string;
  title?: string;
  /** Where a former address led. */
  to?: Address;
  /** The id was not chosen by an author, so it may change between releases. */
  generated?: boolean;
  /** The id was read from another tool's HTML, so it is unknown whether an author chose it. */
  isForeign?: boolean;
}

/** Every address that a site has published. */
export interface Inventory {
  pages: {
    name: string;
    /** Where a link to the page alone should lead once the page is gone. */
    start?: Address;
  }[];
  anchors: PublishedAnchor[];
}

/** An earlier site, whose addresses must keep working. */
export interface PublishedSite {
  path: string;
  inventory: Inventory;
}
