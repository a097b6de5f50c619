import { findNodeAtLocation } from "jsonc-parser";
import { isRecord } from "../../common/collections.js";
import type { Range } from "../../diagnostics/lines.js";
import { DerivedText, FileOrigin, type Place } from "../../diagnostics/origin.js";
import { jsonTree } from "../../syntax/json.js";
import type { ListedOption, OptionFault } from "./list.js";
import type { Member } from "./members.js";

export type FaultSite = Pick<OptionFault, "key" | "field" | "at">;

/** Knows where the options of a list are written. */
export interface OptionPlaces {
  fileOf(key: string): string;
  locate(site: FaultSite): Place;
}

/** Finds options in their file, and their fields only when a fault needs it. */
export class JsonPlaces implements OptionPlaces {
  #last?: Field;
  #byKey?: Map<string, ListedOption>;

  constructor(
    private readonly origin: FileOrigin,
    private readonly members: ReadonlyMap<string, Member>,
    private readonly options: readonly ListedOption[],
  ) {}

  fileOf(): string {
    return this.origin.file;
  }

  /** The place in the JSON. It also names the option and its module, since that is what the author must edit. */
  locate({ key, field, at }: FaultSite): Place {
    const member = key === undefined ? undefined : this.members.get(key);
    if (key === undefined || !member)
      return at ? this.origin.locate(at) : { ...this.origin.locate(), excerpt: undefined };
    this.#byKey ??= new Map(this.options.map((option) => [option.key, option]));

    const option = this.#byKey.get(key);
    const subject = option && subjectOf(option);
    const value = field ? this.#fieldOf(member, field) : undefined;
    if (!value) return { ...this.origin.locate({ offset: member.start, length: key.length + 2 }), subject };
    if (!at || !value.text) return { ...this.origin.locate(value.at), subject };
    // The text itself reads better than its escaped form.
    return { ...value.text.locate(at), excerpt: value.plain?.locate(at).excerpt, subject };
  }

  /** Faults come field by field, so the last one is kept. */
  #fieldOf(member: Member, name: string): Field | undefined {
    if (this.#last?.member === member && this.#last.name === name) return this.#last;
    const tree = jsonTree(this.origin.text.slice(member.valueStart, member.end));
    const whole = tree && findNodeAtLocation(tree, [name]);
    if (!whole) return undefined;
    const node = findNodeAtLocation(whole, ["text"]) ?? whole;
    const at = { offset: member.valueStart + node.offset, length: node.length };
    const text = node.type === "string" ? unescaped(this.origin, at) : undefined;
    this.#last = { member, name, at, text, plain: text && new FileOrigin("", text.text) };
    return this.#last;
  }
}

interface Field {
  member: Member;
  name: string;
  at: Range;
  /** If it is a string: its value, once with its places in the file and once by itself. */
  text?: DerivedText;
  plain?: FileOrigin;
}

function subjectOf({ name, fields: { declarations } }: ListedOption): string {
  const first: unknown = Array.isArray(declarations) ? declarations[0] : undefined;
  const module = isRecord(first) ? (first.name ?? first.path) : first;
  return typeof module === "string" ? `the option ${name} (declared in ${module})` : `the option ${name}`;
}

/** A string's value, with `\n` for every line end. */
function unescaped(origin: FileOrigin, { offset, length }: Range): DerivedText {
  const text = new DerivedText(origin);
  const inside = origin.text.slice(offset + 1, offset + length - 1);
  for (const { 0: piece, index } of inside.matchAll(/[^\\]+|\\r\\n|\\u....|\\./g)) {
    text.add(
      piece.startsWith("\\") ? JSON.parse(`"${piece}"`).replace(/\r\n?/, "\n") : piece,
      offset + 1 + index,
      piece.length,
    );
  }
  return text;
}
