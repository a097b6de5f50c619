import { findNodeAtLocation } from "jsonc-parser";
import { isRecord } from "../common/collections.js";
import { jsonTree } from "../common/json.js";
import { shortened } from "../common/strings.js";
import type { Range } from "../diagnostics/lines.js";
import { DerivedText, FileOrigin, type Place } from "../diagnostics/origin.js";
import type { OptionFault } from "./list.js";
import { closingQuote } from "./screening.js";

const LONGEST_NAME = 300;

export type FaultSite = Pick<OptionFault, "key" | "field" | "at">;

/** Knows where the options of a list are written. */
export interface OptionPlaces {
  fileOf(key: string): string;
  locate(site: FaultSite): Place;
  /** Whether only the modules of another project declare the option. */
  isForeign?(key: string): boolean;
}

/** Locates options in their JSON file lazily, so that a file without faults costs no memory for positions. */
export class JsonPlaces implements OptionPlaces {
  #indices?: Map<string, number>;
  /** The last option and field that were located, cached since faults arrive in that order. */
  #member?: Member;
  #field?: Field;

  constructor(
    private readonly origin: FileOrigin,
    private readonly starts: readonly number[],
  ) {}

  fileOf(): string {
    return this.origin.file;
  }

  /** The place in the JSON. It also names the option and its module, since that is what the author must edit. */
  locate({ key, field, at }: FaultSite): Place {
    const member = key === undefined ? undefined : this.#memberOf(key);
    if (!member) return at ? this.origin.locate(at) : { ...this.origin.locate(), excerpt: undefined };
    const { subject } = member;
    const value = field ? this.#fieldOf(member, field) : undefined;
    if (!value) return { ...this.origin.locate({ offset: member.start, length: member.key.length + 2 }), subject };
    // A plain string as an example is shown with quotes, so its offsets are not those of the JSON.
    if (!at || !value.text || (field === "example" && !value.isWrapped))
      return { ...this.origin.locate(value.at), subject };
    // An excerpt of the unescaped text reads better than its escaped form.
    return { ...value.text.locate(at), excerpt: value.plain?.locate(at).excerpt, subject };
  }

  #memberOf(key: string): Member | undefined {
    if (this.#member?.key === key) return this.#member;
    const { text } = this.origin;
    const isList = /^\s*\[/.test(text);
    const index = isList ? Number(key) : this.#indexOf(key);
    const start = this.starts[index];
    if (start === undefined) return undefined;
    const valueStart = isList ? start : keyAt(text, start).valueStart;
    const value = text
      .slice(valueStart, this.starts[index + 1])
      .trimEnd()
      .slice(0, -1);
    this.#member = { key, start, valueStart, value, subject: subjectOf(JSON.parse(value), isList ? undefined : key) };
    return this.#member;
  }

  #indexOf(key: string): number {
    this.#indices ??= new Map(this.starts.map((start, index) => [keyAt(this.origin.text, start).key, index]));
    return this.#indices.get(key) ?? -1;
  }

  #fieldOf(member: Member, name: string): Field | undefined {
    if (this.#field?.member === member && this.#field.name === name) return this.#field;
    const tree = jsonTree(member.value);
    const whole = tree && findNodeAtLocation(tree, [name]);
    if (!whole) return undefined;
    const node = findNodeAtLocation(whole, ["text"]) ?? whole;
    const at = { offset: member.valueStart + node.offset, length: node.length };
    const text = node.type === "string" ? unescaped(this.origin, at) : undefined;
    this.#field = { member, name, at, text, isWrapped: node !== whole, plain: text && new FileOrigin("", text.text) };
    return this.#field;
  }
}

/** One option in the file's text. */
interface Member {
  key: string;
  start: number;
  valueStart: number;
  /** The value's JSON text. */
  value: string;
  subject?: string;
}

interface Field {
  member: Member;
  name: string;
  at: Range;
  isWrapped: boolean;
  /** A string field's value: `text` maps to places in the file, and `plain` gives excerpts. */
  text?: DerivedText;
  plain?: FileOrigin;
}

/** The key of the member that starts at an offset, and where its value starts. */
function keyAt(json: string, start: number): { key: string; valueStart: number } {
  const end = closingQuote(json, start) + 1;
  return { key: JSON.parse(json.slice(start, end)), valueStart: json.indexOf(":", end) + 1 };
}

/** Names an option and its module for a diagnostic. An option in a list has no key, but a field with its name. */
function subjectOf(fields: unknown, key: string | undefined): string | undefined {
  if (!isRecord(fields)) return undefined;
  const name = key ?? fields.name;
  if (typeof name !== "string") return undefined;
  const first: unknown = Array.isArray(fields.declarations) ? fields.declarations[0] : undefined;
  const module = isRecord(first) ? (first.name ?? first.path) : first;
  const shown = shortened(name, LONGEST_NAME);
  return typeof module === "string" ? `the option ${shown} (declared in ${module})` : `the option ${shown}`;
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
