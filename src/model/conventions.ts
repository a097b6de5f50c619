/** What a dialect means, beyond its syntax. Each section carries those of its file. */
export interface Conventions {
  /** `strict`: a file has one `#` title, the root may have a subtitle, and no level is skipped. */
  headings: "strict" | "loose";
  /** Where an id that an author writes must be unique. Only one that is unique in the book is worth asking for. */
  idScope: "book" | "file";
  /** What a link to an unknown id is: an error, a dead link like any other, or a warning since the id may be another manual's. */
  unknownId: "unknown-id" | "dead-link" | "elsewhere";
  /** Whether an id that is used twice is only a warning, since the tool that the file was written for allows it. */
  toleratesRepeatedIds?: boolean;
  missingImage: "error" | "warning";
  /** Whether a path that starts with `/` starts at the source folder, and not at the host. */
  isFolderTheRoot: boolean;
  /** Whether a link may name a label in place of a path, as in MyST. */
  hasBareLabels: boolean;
  /** Anchors that lead to the top of any page. */
  topAnchors: readonly string[];
  /** Whether each file that an outline lists is a declared page, named after its path. */
  isFileAPage: boolean;
  /** Whether a file is cut into several pages only when it is over the budget. */
  isFileKeptWhole?: boolean;
  /** Whether such a page keeps its file's folders and spelling, without a setting that asks for it. */
  keepsPaths?: boolean;
  /** The ids that another tool gave an option. They forward. */
  formerOptionIds?(name: string): string[];
  /** Whether `auto-id-prefix` counts a path's line in its block, and not in its file. */
  countsLinesInBlock?: boolean;
}
