// An open search is an entry of its own in the history. So Back closes it, and Back from a result returns to it.
import { QUERY_PARAMETER } from "../../../../theme/scripts/search-events.js";

export interface Visit {
  query: string;
  filter: number;
  limit: number;
  selected: number;
  scrollTop: number;
}

interface SearchState {
  search?: Visit;
  /** The entry before this one is the same page without the search. */
  isPushed?: boolean;
}

const state = (): SearchState => history.state ?? {};

export const currentVisit = (): Visit | undefined => state().search;

function write(how: "pushState" | "replaceState", next: SearchState): void {
  const url = new URL(location.href);
  if (next.search?.query) url.searchParams.set(QUERY_PARAMETER, next.search.query);
  else if (url.searchParams.has(QUERY_PARAMETER)) url.searchParams.delete(QUERY_PARAMETER);
  try {
    history[how](next, "", url);
  } catch {
    // Some browsers limit how often this may be done.
  }
}

export function beginVisit(search: Visit): void {
  // A link to a search was an entry already.
  if (currentVisit() || new URLSearchParams(location.search).has(QUERY_PARAMETER)) recordVisit(search);
  else write("pushState", { search, isPushed: true });
}

export const recordVisit = (search: Visit): void => write("replaceState", { ...state(), search });

/** Resolves once the history has done it. */
export async function endVisit(): Promise<void> {
  if (!state().isPushed) return write("replaceState", {});
  history.back();
  await new Promise((gone) => addEventListener("popstate", gone, { once: true }));
}

/** Goes to a place on this page, where a link would keep the query or load the page again. */
export function leaveForAnchor(hash: string): void {
  write("pushState", {});
  location.replace(location.href.replace(/#.*|$/, hash));
}
