import type { Diagnostic } from "../../core/diagnostics/diagnostic.js";

export const PREVIEW_SCRIPT = "/.docbuild/preview.js";
/** The endpoint that returns the `PreviewState`, or 204 if the query has the current revision. */
export const PREVIEW_STATE = "/.docbuild/state";

/** Faults of one kind. */
export interface FaultList {
  count: number;
  /** The first diagnostics, which the panel lists. Each may be a folded count of many. */
  first: Diagnostic[];
  /** The number of faults beyond `first`. */
  unlisted: number;
}

/** What the preview server tells each open page. */
export interface PreviewState {
  /** Identifies this state. It changes with each build, even a failed one. */
  revision: string;
  /** Identifies the site that is served. A page with another version reloads. */
  version: string;
  /** Whether errors keep the latest edits out of the site that is served. */
  isStale: boolean;
  errors: FaultList;
  /** The dead links and lost addresses that may only follow from an error. They are in no other list. */
  effects: FaultList;
  /** The warnings that are not in `addresses`. */
  warnings: FaultList;
  /** The warnings about redirects and ids, such as a new heading that has no redirect yet. */
  addresses: FaultList;
  /** What `docbuild test` would say of the options in listings. */
  hints: FaultList;
  /** The pages that are gone, each with the page that took its place. */
  renamed: [from: string, to: string][];
}
