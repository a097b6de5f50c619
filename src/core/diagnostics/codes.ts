/**
 * A `cause` is an error that leaves a part of the book missing. A `fatal` error cannot be waived by `--lenient` or
 * `--ignore`.
 */
export type Severity = "warning" | "error" | "cause" | "fatal";

/** Scripts depend on the codes: never rename or reuse one. */
const CORE_CODES = {
  // The command line and the system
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
  "too-many-redirects": "warning",
} as const;

/** Every diagnostic code. A feature adds its own by declaration merging. */
export interface CodeTable extends Readonly<typeof CORE_CODES> {}

export type Code = keyof CodeTable;

/** The severity of each code. Features' codes are added to it at start-up. */
export const SEVERITIES = new Map<string, Severity>(Object.entries(CORE_CODES));

/**
 * Whether a code is about redirects or ids. The preview only warns of these, since authors add a heading before its
 * redirect.
 */
export const isAboutAddresses = (code: string): boolean => /^(redirect-|lost-|missing-id$)/.test(code);
