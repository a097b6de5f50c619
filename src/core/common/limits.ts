const MIB = 2 ** 20;

/** Limits far above any real manual, which turn a runaway input into a quick, clear error. */
export const LIMITS = {
  fileBytes: 256 * MIB,
  /** All Markdown and Nix text of a book, counting a file each time it is included. */
  bookTextBytes: 32 * MIB,
  /** The parser's tokens: about three for a paragraph or a cell, and two for a link or an emphasis. */
  textMarkup: 1_000_000,
  bookMarkup: 4_000_000,
  /** How many more table cells than characters a text may have. */
  spareCells: 500,
  /** A text's URLs, with references expanded, may total this many times its length, plus `spareLinkLength`. */
  linkGrowth: 20,
  spareLinkLength: 100_000,
  includedFiles: 20_000,
  /** Includes that are followed again, since the file that they stand in is included again. */
  repeatedIncludes: 1_000,
  includeDepth: 64,
  /** The changed lines between two files that are shown as a diff, since diffing takes quadratic time. */
  changedLines: 2_000,
  formulaLength: 20_000,
  /** How many elements a formula may become for each of its characters, since macros multiply. */
  formulaGrowth: 30,
  options: 1_000_000,
  /** The nesting depth of Markdown, HTML, XML, nav.json and JSON values. */
  nesting: 100,
  nixNesting: 500,
  /** How long Nix may work on one field or example, and how many times it may hit that timeout. */
  nixSeconds: 30,
  nixStalls: 3,
  /** How much of the machine's memory Nix may take. All of NixOS needs several GB. Reaching it counts as a stall. */
  nixMemoryShare: 0.5,
  /** How long a browser may take over a PDF. */
  printMinutes: 20,
} as const;

export const inMiB = (bytes: number): string => `${Math.ceil(bytes / MIB)} MiB`;
