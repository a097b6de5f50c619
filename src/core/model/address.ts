import type { Place } from "../diagnostics/origin.js";

/** Where an id lives in the declared layout. A whole page has an empty id. */
export interface Address {
  page: string;
  id: string;
}

export const addressText = ({ page, id }: Address): string => (id ? `${page}#${id}` : page);

/** A former address, and where it leads. A page takes its anchors along. */
export interface Forward {
  from: Address;
  /** Absent if it leads out of the site. An empty page means wherever the id lives. */
  to?: Address;
  /** Who knows of it: redirects.json, the source itself, or only an earlier site. */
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
  /** No author chose the id, so it may come and go. */
  generated?: boolean;
  /** It was read from another tool's HTML, which does not say who chose it. */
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

/** An earlier site, whose addresses must live on. */
export interface PublishedSite {
  path: string;
  inventory: Inventory;
}
