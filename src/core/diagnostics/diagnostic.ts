/** One fault, as `--format json` prints it and the library returns it. */
export interface Diagnostic {
  severity: "error" | "warning";
  code: string;
  message: string;
  /** Relative to the working directory. Absent only when the fault lies in no file. */
  file?: string;
  /** Counted from 1, like `column`. */
  line?: number;
  column?: number;
  /** The source line, cut short if it is long, and the part of it that is at fault. */
  excerpt?: { text: string; start: number; length: number };
  /** How to fix the fault. */
  hint?: string;
}
