/** Asks the search to open. Its `detail` is a query, or empty to keep the last one. */
export const OPEN_EVENT = "docbuild:search";

export const QUERY_PARAMETER = "q";
