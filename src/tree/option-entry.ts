import type { Block } from "./nodes.js";

/** A default or an example: Nix code, or prose. */
export type OptionValue = string | Block[];

export interface SourceFile {
  name: string;
  url?: string;
}

/** One option, read and ready for any writer. */
export interface OptionEntry {
  id: string;
  name: string;
  description: Block[];
  type?: string;
  isReadOnly: boolean;
  default?: OptionValue;
  example?: OptionValue;
  relatedPackages?: Block[];
  declarations: SourceFile[];
  definitions: SourceFile[];
}

export const PROSE_FIELDS = ["description", "default", "example", "relatedPackages"] as const;
export type ProseField = (typeof PROSE_FIELDS)[number];

/** The fields of an entry that hold prose. */
export function proseOf(entry: OptionEntry): [ProseField, Block[]][] {
  const found: [ProseField, Block[]][] = [];
  for (const field of PROSE_FIELDS) {
    const value = entry[field];
    if (Array.isArray(value)) found.push([field, value]);
  }
  return found;
}

export const VALUE_FIELDS = [
  ["Default", "default"],
  ["Example", "example"],
  ["Related packages", "relatedPackages"],
] as const;

export const FILE_FIELDS = [
  ["Declared by", "declarations"],
  ["Defined by", "definitions"],
] as const;
