import type { Diagnostic } from "./diagnostics/diagnostic.js";

/** What `build` and `check` give. Neither prints, exits, or rejects for a fault in the manual. */
export interface Result {
  /** Whether there was no error. A build that is not ok has left the output folder as it was. */
  ok: boolean;
  diagnostics: Diagnostic[];
  pages: number;
  options: number;
}
