export const NAMES = "search-names";

export const textName = (piece: number): string => `search-text-${piece}`;

/** Numbers are indices into `strings`. An option's id follows from its name, unless it is given. Aliases are a function's other names, or an option's former ones. */
export type NameRow = [title: string, page: number, type: number, id?: string, place?: number, aliases?: string[]];

/** What loads first. Entries are numbered through `sections`, and then through each list. */
export interface NamesFile {
  version: 1;
  strings: string[];
  sections: NameRow[];
  lists: { idPrefix: string; place: string; rows: NameRow[] }[];
  pieceCount: number;
}

/** The texts of the entries from `first` on. */
export interface TextFile {
  first: number;
  texts: string[];
}

export const KINDS = ["option", "section", "function"] as const;
export type Kind = (typeof KINDS)[number];
