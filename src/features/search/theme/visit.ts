// The state of an open search. It has its own history entry, so Back closes the search, and Back from a result reopens
// it.
import { addressWith, writeHistory } from "../../../../theme/scripts/dom.js";
import { QUERY_PARAMETER } from "../../../../theme/scripts/search-events.js";

export interface Visit {
  query: string;
  filter: string;
  limit: number;
  selected: number;
  scrollTop: number;
}

interface SearchState {
  search?: Visit;
  /** Whether the search pushed this history entry, so that closing it can go back. */
  isPushed?: boolean;
}

const SCOPE_PARAMETER = "in";

/** The filter that the page's address names. */
export const linkedFilter = (): string | null => new URLSearchParams(location.search).get(SCOPE_PARAMETER);

const state = (): SearchState => history.state ?? {};

export const currentVisit = (): Visit | undefined => state().search;

function write(how: "pushState" | "replaceState", next: SearchState): void {
  const { query, filter } = next.search ?? {};
  writeHistory(how, next, addressWith({ [QUERY_PARAMETER]: query, [SCOPE_PARAMETER]: query && filter }));
}

export function beginVisit(search: Visit): void {
  // A page that was opened by a link to a search already has its history entry.
  if (currentVisit() || new URLSearchParams(location.search).has(QUERY_PARAMETER)) recordVisit(search);
  else write("pushState", { search, isPushed: true });
}

export const recordVisit = (search: Visit): void => write("replaceState", { ...state(), search });

/** Removes the search from the history, and resolves once the browser has done so. */
export async function endVisit(): Promise<void> {
  if (!state().isPushed) return write("replaceState", { ...state(), search: undefined });
  history.back();
  await new Promise((gone) => addEventListener("popstate", gone, { once: true }));
}

/** Goes to an anchor on this page. A plain link would keep the query in the URL, or reload the page. */
export function leaveForAnchor(hash: string): void {
  write("pushState", {});
  location.replace(location.href.replace(/#.*|$/, hash));
}
