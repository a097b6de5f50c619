import type { Diagnostic } from "../../core/diagnostics/diagnostic.js";

export const PREVIEW_SCRIPT = "/.docbuild/preview.js";
/** Answers with the `PreviewState`, or with nothing if its revision is the one in the query. */
export const PREVIEW_STATE = "/.docbuild/state";

/** Faults of one kind. */
export interface FaultList {
  count: number;
  /** One of these may stand for many. */
  first: Diagnostic[];
  /** How many faults there are beyond those. */
  unlisted: number;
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
  /** What `docbuild test` would say of the options in listings. */
  hints: FaultList;
  /** The pages that are gone, each with the page that took its place. */
  renamed: [from: string, to: string][];
}
