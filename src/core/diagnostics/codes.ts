/** A `cause` is an error that leaves a part of the book missing. Neither `--lenient` nor `--ignore` steps over a `fatal` one. */
export type Severity = "warning" | "error" | "cause" | "fatal";

/** Scripts depend on the codes: never rename or reuse one. */
const CORE_CODES = {
  // The call and the machine
  "no-source": "fatal",
  "invalid-config": "fatal",
  "unsafe-output": "fatal",
  "output-busy": "fatal",
  "write-failed": "fatal",
  "file-exists": "fatal",
  "nix-unavailable": "fatal",
  "internal-error": "fatal",
  "kept-own-file": "warning",
  "unsupported-setting": "warning",
  // Files
  "missing-file": "cause",
  "unreadable-file": "cause",
  "outside-confinement": "cause",
  "invalid-encoding": "error",
  "invalid-json": "cause",
  "invalid-nix": "cause",
  "limit-exceeded": "cause",
  "duplicate-key": "warning",
  "skipped-source": "warning",
  // Markdown
  "nesting-too-deep": "cause",
  "unclosed-div": "warning",
  "unclosed-code": "warning",
  "unclosed-comment": "warning",
  "stray-fence": "warning",
  "stray-id": "warning",
  "unknown-class": "warning",
  "unknown-role": "warning",
  "unknown-directive": "warning",
  "unused-footnote": "warning",
  "undefined-footnote": "warning",
  "extra-cell": "warning",
  "invalid-formula": "warning",
  "invalid-front-matter": "warning",
  // The book
  "invalid-include": "cause",
  "include-cycle": "cause",
  "invalid-page-name": "error",
  "invalid-nav": "cause",
  "empty-include": "warning",
  "missing-title": "warning",
  "extra-title": "warning",
  "skipped-heading-level": "warning",
  "missing-id": "warning",
  "duplicate-id": "error",
  // Links
  "unknown-id": "error",
  "label-cycle": "error",
  "missing-image": "error",
  "not-an-image": "warning",
  "dead-link": "warning",
  "unsafe-url": "warning",
  "unlinked-source": "warning",
  // Options
  "invalid-options": "cause",
  "unknown-option-shape": "warning",
  "option-id-clash": "warning",
  // Redirects
  "redirect-missing": "error",
  "redirect-orphan": "error",
  "redirect-outdated": "error",
  "redirect-ambiguous": "error",
  "redirect-shadowed": "error",
  "redirect-duplicate-key": "error",
  "redirect-invalid": "error",
  "invalid-inventory": "cause",
  "lost-address": "error",
  "lost-generated-address": "warning",
} as const;

/** Every diagnostic code. A feature adds its own by declaration merging. */
export interface CodeTable extends Readonly<typeof CORE_CODES> {}

export type Code = keyof CodeTable;

/** By code. The list of features adds theirs. */
export const SEVERITIES = new Map<string, Severity>(Object.entries(CORE_CODES));

/** An author adds a heading first and its redirect later, so these faults never hold a preview back. */
export const isAboutAddresses = (code: string): boolean => /^(redirect-|lost-|missing-id$)/.test(code);
