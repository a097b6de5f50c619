import type { Fault } from "../../diagnostics/collector.js";
import type { Block } from "../../tree/nodes.js";
import type { OptionEntry, OptionValue, ProseField, SourceFile } from "../../tree/option-entry.js";
import { isScriptUrl } from "../../tree/url.js";
import { readDocBookFragment } from "../docbook/index.js";
import { isRecord } from "../json.js";
import { readFragment } from "../markdown/index.js";
import type { SourceLinks } from "../source-links.js";
import { sourceFileOf } from "./declarations.js";
import type { Option, OptionFault } from "./list.js";
import { literalOf, printNix } from "./nix-value.js";

const PROSE_TYPES = new Map<unknown, "markdown" | "docbook">([
  ["mdDoc", "markdown"],
  ["literalMD", "markdown"],
  ["literalDocBook", "docbook"],
]);

/** The text of a field that is a string, or a wrapper around one. */
export function textOfField(value: unknown): string {
  const text = isRecord(value) ? value.text : value;
  return typeof text === "string" ? text : "";
}

/** Reads the texts of the options in one file. */
export class EntryReader {
  readonly faults: OptionFault[] = [];
  /** Many options share a module. */
  readonly #files = new Map<unknown, SourceFile | undefined>();

  constructor(
    private readonly hasDocBookDescriptions: boolean,
    private readonly links: SourceLinks,
  ) {}

  read(option: Option): OptionEntry {
    const { id, name, fields } = option;
    return {
      id,
      name,
      description: this.#prose(option, "description") ?? [],
      type: this.#type(option),
      isReadOnly: fields.readOnly === true,
      default: this.#value(option, "default"),
      example: this.#value(option, "example"),
      relatedPackages: this.#prose(option, "relatedPackages"),
      declarations: this.#sourceFiles(option, "declarations"),
      definitions: this.#sourceFiles(option, "definitions"),
    };
  }

  #type(option: Option): string | undefined {
    const { type } = option.fields;
    if (type == null || typeof type === "string") return type || undefined;
    return this.#unknown(option, "type", type, "a string");
  }

  #prose(option: Option, field: ProseField): Block[] | undefined {
    const value = option.fields[field];
    if (value == null || value === "") return undefined;
    const plain = this.hasDocBookDescriptions ? "docbook" : "markdown";
    const isWrapped = isRecord(value) && typeof value.text === "string";
    const syntax = typeof value === "string" ? plain : isWrapped && PROSE_TYPES.get(value._type);
    if (!syntax) return [{ type: "code", lang: "nix", value: this.#unknown(option, field, value, "a string") }];
    const written = textOfField(value);
    const text = written.includes("\r") ? written.replace(/\r\n?/g, "\n") : written;
    const { blocks, faults } = syntax === "docbook" ? readDocBook(text) : readFragment(text);
    for (const fault of faults) this.faults.push({ ...fault, key: option.key, field });
    return blocks;
  }

  #value(option: Option, field: "default" | "example"): OptionValue | undefined {
    const { defaultText } = option.fields;
    const value = option.fields[field];
    if (field === "default" && value === undefined && defaultText != null) return textOfField(defaultText);
    if (value === undefined) return undefined;
    if (!isRecord(value) || value._type === undefined) return printNix(value);
    if (PROSE_TYPES.has(value._type)) return this.#prose(option, field);
    return (
      literalOf(value)?.replace(/\n+$/, "") ?? this.#unknown(option, field, value, "a literalExpression or a literalMD")
    );
  }

  #sourceFiles(option: Option, field: "declarations" | "definitions"): SourceFile[] {
    const value = option.fields[field];
    if (value == null) return [];
    return (Array.isArray(value) ? value : [value]).map((written) => {
      const file = this.#files.get(written) ?? sourceFileOf(written, this.links);
      if (!file) return { name: this.#unknown(option, field, written, "a list of paths, or of { name, url }") };
      if (typeof written === "string") this.#files.set(written, file);
      if (!file.url || !isScriptUrl(file.url)) return file;
      const message = `the URL of ${file.name} could run code, so it is no link`;
      this.faults.push({ code: "unsafe-url", message, hint: "use an https: URL", key: option.key, field });
      return { name: file.name };
    });
  }

  /** Reports a value of a shape that we do not know, and returns it as Nix code, so that it is still shown. */
  #unknown({ key }: Option, field: string, value: unknown, wanted: string): string {
    const kind =
      isRecord(value) && typeof value._type === "string" ? `the unknown _type "${value._type}"` : "an unknown shape";
    const message = `"${field}" has ${kind}, so it is shown as it is written`;
    this.faults.push({ code: "unknown-option-shape", message, hint: `it should be ${wanted}`, key, field });
    return printNix(value);
  }
}

/** Old files mix DocBook with plain text that is no XML, which must not stop the build. */
function readDocBook(text: string): { blocks: Block[]; faults: Fault[] } {
  const { blocks, faults } = readDocBookFragment(text);
  if (blocks) return { blocks, faults };
  const hint = 'mend the XML, or say "descriptions: markdown" in the include block';
  const warnings = faults.map((fault): Fault => ({ ...fault, code: "unknown-option-shape", hint }));
  return { blocks: readFragment(text).blocks, faults: warnings };
}
