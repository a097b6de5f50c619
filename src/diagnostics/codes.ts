/**
 * Every diagnostic code, with its severity. Scripts depend on the codes: never rename or reuse one.
 * A fatal one is an error that neither `--lenient` nor `--ignore` can step over.
 */
export const CODES = {
  // The call and the machine
  "no-source": "fatal",
  "invalid-config": "fatal",
  "unsafe-output": "fatal",
  "output-busy": "fatal",
  "write-failed": "fatal",
  "file-exists": "fatal",
  "listen-failed": "fatal",
  "no-search-index": "fatal",
  "nix-unavailable": "fatal",
  "browser-unavailable": "fatal",
  "print-failed": "fatal",
  "internal-error": "fatal",
  "kept-own-file": "warning",
  "unsupported-setting": "warning",
  // Files
  "missing-file": "error",
  "unreadable-file": "error",
  "outside-confinement": "error",
  "invalid-encoding": "error",
  "invalid-json": "error",
  "invalid-xml": "error",
  "invalid-nix": "error",
  "limit-exceeded": "error",
  "duplicate-key": "warning",
  "skipped-source": "warning",
  // Markdown
  "nesting-too-deep": "error",
  "unclosed-div": "warning",
  "unclosed-code": "warning",
  "unclosed-comment": "warning",
  "stray-fence": "warning",
  "stray-id": "warning",
  "unknown-class": "warning",
  "unknown-role": "warning",
  "unknown-directive": "warning",
  "unknown-element": "warning",
  "not-converted": "warning",
  "unused-footnote": "warning",
  "undefined-footnote": "warning",
  "extra-cell": "warning",
  "invalid-formula": "warning",
  "invalid-front-matter": "warning",
  // The book
  "invalid-include": "error",
  "include-cycle": "error",
  "invalid-page-name": "error",
  "invalid-nav": "error",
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
  // Options and functions
  "invalid-options": "error",
  "invalid-nixdoc": "error",
  "invalid-module": "error",
  "unevaluated-field": "warning",
  "recursive-option": "warning",
  "other-nixpkgs": "warning",
  "unknown-option-shape": "warning",
  "option-id-clash": "warning",
  // Examples, which only `test` and the preview judge
  "unknown-option": "error",
  "wrong-type": "error",
  "wrong-result": "error",
  "unevaluated-example": "warning",
  // Plugins
  "plugin-failed": "fatal",
  "plugin-error": "error",
  "plugin-warning": "warning",
  "plugin-unsupported": "warning",
  // Redirects
  "redirect-missing": "error",
  "redirect-orphan": "error",
  "redirect-outdated": "error",
  "redirect-ambiguous": "error",
  "redirect-shadowed": "error",
  "redirect-duplicate-key": "error",
  "redirect-invalid": "error",
  "redirect-edit-failed": "fatal",
  "invalid-inventory": "error",
  "lost-address": "error",
  "lost-generated-address": "warning",
} as const;

export type Code = keyof typeof CODES;

/** An author adds a heading first and its redirect later, so these faults never hold a preview back. */
export const isAboutAddresses = (code: string): boolean => /^(redirect-|lost-|missing-id$)/.test(code);
