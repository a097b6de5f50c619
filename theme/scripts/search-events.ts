/** Asks the search to open. Its `detail` is an `Opening`. */
export const OPEN_EVENT = "docbuild:search";

export interface Opening {
  /** The text to search for. If empty, the last query is kept. */
  query: string;
  /** Whether Enter was pressed after the query, while the search was still loading. */
  isEntered?: boolean;
}

export const QUERY_PARAMETER = "q";
