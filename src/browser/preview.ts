import type { Diagnostic } from "../diagnostics/diagnostic.js";

export const PREVIEW_SCRIPT = "/.docbuild/preview.js";
/** Answers with the `PreviewState`, or with nothing if its revision is the one in the query. */
export const PREVIEW_STATE = "/.docbuild/state";

/** Faults of one kind. */
export interface FaultList {
  count: number;
  /** The first ones, which may be fewer than the count. */
  first: Diagnostic[];
}

/** What the preview server tells each open page. */
export interface PreviewState {
  /** Of this state. It changes with each build. */
  revision: string;
  /** Of the site that is served. A page of another version reloads. */
  version: string;
  /** Errors keep the latest edits out of the site that is served. */
  isStale: boolean;
  errors: FaultList;
  /** Without those about addresses. */
  warnings: FaultList;
  /** The warnings that come with drafting, such as a heading that has no redirect yet. */
  addresses: FaultList;
  /** The pages that are gone, each with the page that took its place. */
  renamed: [from: string, to: string][];
}
