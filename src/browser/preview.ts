import type { Diagnostic } from "../diagnostics/diagnostic.js";

export const PREVIEW_SCRIPT = "/.docbuild/preview.js";
export const PREVIEW_EVENTS = "/.docbuild/events";

/** What the preview server tells each open page. */
export interface PreviewState {
  /** Of the site that is served. A page of another version reloads. */
  version: string;
  /** Errors first, and perhaps not all of the `count`. */
  diagnostics: Diagnostic[];
  count: number;
}
