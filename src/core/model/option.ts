import { isRecord } from "../common/collections.js";
import type { Origin } from "../diagnostics/origin.js";
import { type Block, blocksIn, type Parsed } from "./nodes.js";

/** A text of an option, such as its description. These make up most of a manual, so each is parsed lazily. */
export interface Prose extends Origin {
  /** False if the text certainly defines no id, so that assigning ids need not parse it. */
  readonly mayDefineIds: boolean;
  /** The plain text, if this is one paragraph without markup, as most are. Such a text needs no tree. */
  readonly bareWords: string | undefined;
  /** Parses the text once, and returns the same nodes on every call. */
  read(): Parsed;
}

export interface SourceFile {
  name: string;
  url?: string;
}

export interface Option {
  id: string;
  name: string;
  loc: string[];
  type?: string;
  isReadOnly: boolean;
  description?: Prose;
  /** Nix code, or prose. */
  default?: string | Prose;
  example?: string | Prose;
  relatedPackages?: Prose;
  declarations: readonly SourceFile[];
  definitions: readonly SourceFile[];
  /** The option's names before it was renamed. */
  formerNames?: string[];
  /** The whole new name of each former name that is now a setting inside this option. */
  movedInside?: ReadonlyMap<string, string>;
  /** Set on the copy that a later list shows of an option. The copy's id is only an anchor on its page. */
  original?: { option: Option; page: string };
  /** The option's key in its JSON file, or its index if the file is a list. */
  key: string;
  /** The option's raw JSON fields. */
  fields: Record<string, unknown>;
}

/** The field `defaultDigest` of an option from a module. It is never published, since it would confirm a guess. */
export interface DefaultDigest {
  hash: string;
  /** Whether a `defaultText` stands in place of the value. */
  isHidden: boolean;
}

export type ProseField = "description" | "default" | "example" | "relatedPackages";

/** The fields that follow an option's type, in their order. Each is also the name of its label among the `Words`. */
export const VALUE_FIELDS = ["default", "example", "relatedPackages"] as const;
export const FILE_FIELDS = ["declarations", "definitions"] as const;

/** Visits the fields of an option that hold prose. */
export function forEachProse(option: Option, visit: (prose: Prose, field: ProseField) => void): void {
  const { description, default: value, example, relatedPackages } = option;
  if (description) visit(description, "description");
  if (typeof value === "object") visit(value, "default");
  if (typeof example === "object") visit(example, "example");
  if (relatedPackages) visit(relatedPackages, "relatedPackages");
}

export const blocksOfProse = (prose: Prose | undefined): Block[] => (prose ? blocksIn(prose.read().tree) : []);

/** The text of a field that is a string, or a wrapper around one. */
export function textOfField(value: unknown): string {
  const written = isRecord(value) ? value.text : value;
  return typeof written === "string" ? written : "";
}
