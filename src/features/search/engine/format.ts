/** The names of the data files. Manual 0 is the site's own, and the others are copies. */
const stemOf = (manual: number): string => (manual > 0 ? `search-other-${manual}` : "search");

export const namesName = (manual = 0): string => `${stemOf(manual)}-names`;

export const textName = (piece: number, manual = 0): string => `${stemOf(manual)}-text-${piece}`;

/** Numbers are indices into `strings`. An option's id follows from its name, unless it is given. Aliases are a function's other names, or an option's former ones. */
export type NameRow = [title: string, page: number, type: number, id?: string, place?: number, aliases?: string[]];

export interface NameList {
  idPrefix: string;
  place: string;
  /** The title that stands for the options' system. Sites built by docbuild 0.2 have none. */
  system?: string;
  /** The flake's input that has these options. */
  input?: string;
  rows: NameRow[];
}

/** The index file that loads first. Entries are numbered through `sections`, and then through each list. */
export interface NamesFile {
  version: 1;
  strings: string[];
  sections: NameRow[];
  lists: NameList[];
  title?: string;
  /** In the copy of another manual's index, the address of that manual's folder. */
  url?: string;
  /** The titles of the other manuals, from manual 1 on. */
  others?: string[];
  /** The runs of `sections` that document the inputs of a flake. */
  inputs?: { name: string; first: number; count: number }[];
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
  /** A section's keywords, or the words that the rest of the book has for an option. */
  further?: string[];
}

const STEPS = 35;

/** Packs weights from 0 to 1 into one base-36 digit each. */
export const packWeights = (weights: number[]): string =>
  weights.map((weight) => Math.round(STEPS * Math.min(1, Math.max(0, weight))).toString(STEPS + 1)).join("");

export const weightAt = ({ weights = "" }: NamesFile, entry: number): number =>
  Number.parseInt(weights[entry] ?? "h", STEPS + 1) / STEPS;

export const KINDS = ["option", "section", "function"] as const;
export type Kind = (typeof KINDS)[number];
