export const NAMES = "search-names";

export const textName = (piece: number): string => `search-text-${piece}`;

/** Numbers are indices into `strings`. An option's id follows from its name, unless it is given. Aliases are a function's other names, or an option's former ones. */
export type NameRow = [title: string, page: number, type: number, id?: string, place?: number, aliases?: string[]];

/** The index file that loads first. Entries are numbered through `sections`, and then through each list. */
export interface NamesFile {
  version: 1;
  strings: string[];
  sections: NameRow[];
  lists: { idPrefix: string; place: string; rows: NameRow[] }[];
  /** Each entry's importance, from `packWeights`. Sites built by docbuild 0.1 have none. */
  weights?: string;
  pieceCount: number;
}

/** The texts of the entries from `first` on. */
export interface TextFile {
  first: number;
  texts: string[];
  /** The options' default values, cut short. */
  defaults?: string[];
}

const STEPS = 35;

/** Packs weights from 0 to 1 into one base-36 digit each. */
export const packWeights = (weights: number[]): string =>
  weights.map((weight) => Math.round(STEPS * Math.min(1, Math.max(0, weight))).toString(STEPS + 1)).join("");

export const weightAt = ({ weights = "" }: NamesFile, entry: number): number =>
  Number.parseInt(weights[entry] ?? "h", STEPS + 1) / STEPS;

export const KINDS = ["option", "section", "function"] as const;
export type Kind = (typeof KINDS)[number];
