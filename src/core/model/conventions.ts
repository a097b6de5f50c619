/** The rules of a Markdown dialect beyond its syntax. Each section carries those of its file. */
export interface Conventions {
  /**
   * Whether a file stands by itself, as on GitHub. It is then a page, may have any headings, and has ids of its own, and
   * its dead links are warnings. Otherwise it is a part of one book, with one `#` title and ids that are unique in that.
   */
  isStandalone: boolean;
  /** Whether an id that is used twice is only a warning, since the tool that the file was written for allows it. */
  toleratesRepeatedIds?: boolean;
  /** Whether a path that starts with `/` starts at the source folder, and not at the host. */
  isFolderTheRoot?: boolean;
  /** Whether a link may name a label in place of a path, as in MyST. */
  hasBareLabels?: boolean;
  /** Whether a link may name a page by its folder, as in `../setup/`. */
  hasFolderUrls?: boolean;
  /** Anchors that lead to the top of any page. */
  topAnchors: readonly string[];
}
