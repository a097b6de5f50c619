const MIB = 2 ** 20;

/** Far above any real manual. They turn a runaway input into a quick, clear refusal. */
export const LIMITS = {
  fileBytes: 256 * MIB,
  /** All Markdown and Nix text of a book, counting a file each time it is included. */
  bookTextBytes: 32 * MIB,
  includedFiles: 20_000,
  /** Includes that are followed again, since the file that they stand in is included again. */
  repeatedIncludes: 1_000,
  includeDepth: 64,
  options: 1_000_000,
  /** Of Markdown, HTML, DocBook, nav.json and JSON values. */
  nesting: 100,
  nixNesting: 500,
} as const;

export const inMiB = (bytes: number): string => `${Math.ceil(bytes / MIB)} MiB`;
