/** Asks the search to open. Its `detail` is an `Opening`. */
export const OPEN_EVENT = "docbuild:search";

export interface Opening {
  /** Empty to keep the last one. */
  query: string;
  /** Enter was pressed after it. */
  isEntered?: boolean;
}

export const QUERY_PARAMETER = "q";
