import { literalOf, printNix } from "../../nix/print.js";
import { isRecord, isStringList } from "../common/collections.js";
import { isScriptUrl } from "../common/url.js";
import { readFragment } from "../markdown/index.js";
import { type Option, type Prose, type ProseField, type SourceFile, textOfField } from "../model/option.js";
import type { Project } from "../settings/project.js";
import type { SourceLinks } from "../settings/source-links.js";
import { type Declaration, sourceFileOf, withLine } from "./declarations.js";
import type { ListedOption, ListedOptions, OptionFault } from "./list.js";
import type { OptionPlaces } from "./places.js";
import type { ProseParser } from "./prose.js";
import { asNixListing, OptionProse } from "./prose.js";

const MARKDOWN_WRAPPERS = ["mdDoc", "literalMD"];

const NO_FILES: readonly SourceFile[] = [];

/** The options of one include, and what is wrong with them. */
export interface ReadList {
  options: Option[];
  places: OptionPlaces;
  faults: OptionFault[];
}

export async function readListed(
  listed: ListedOptions,
  places: OptionPlaces,
  faults: OptionFault[],
  { settings, plugins }: Project,
): Promise<ReadList> {
  const reader = new FieldReader(places, await parsersFor(listed), settings, faults, settings.language);
  const options = listed.options.map((option) => reader.read(option));
  if (plugins.remark) for (const prose of reader.prose) await prose.transform(plugins.remark);
  return { options, places, faults };
}

/** The parser for each `_type` of a field. The key for plain strings is `undefined`. */
async function parsersFor({ options, formats, format }: ListedOptions): Promise<Map<unknown, ProseParser>> {
  const parsers = new Map<unknown, ProseParser>(
    [undefined, ...MARKDOWN_WRAPPERS].map((wrapper) => [wrapper, readFragment]),
  );
  for (const other of formats) {
    const isWrapped = (value: unknown): boolean => isRecord(value) && value._type === other.wrapper;
    const isUsed = ({ fields }: ListedOption): boolean =>
      isWrapped(fields.default) ||
      isWrapped(fields.example) ||
      isWrapped(fields.description) ||
      isWrapped(fields.relatedPackages);
    if (other === format) parsers.set(undefined, await other.load());
    if (options.some(isUsed)) parsers.set(other.wrapper, await other.load());
  }
  return parsers;
}

/** Reads the fields of the options in one file. */
class FieldReader {
  /** Every text read so far, still unparsed. */
  readonly prose: OptionProse[] = [];
  /** A cache of declarations by their written path, since many options share a module. */
  readonly #files = new Map<unknown, Declaration | undefined>();
  /** The previous option's declarations, for reuse unless they had line numbers or faults. */
  #last?: { written: unknown; files: readonly SourceFile[] };
  /** One `--source-root` usually fixes every unlinked file, so only the first is reported. */
  #hasAskedForRoot = false;

  constructor(
    private readonly places: OptionPlaces,
    private readonly parsers: ReadonlyMap<unknown, ProseParser>,
    private readonly links: SourceLinks,
    private readonly faults: OptionFault[],
    private readonly language: string,
  ) {}

  read(option: ListedOption): Option {
    const { id, name, loc, key, fields } = option;
    return {
      id,
      name,
      loc,
      key,
      fields,
      description: this.#prose(option, "description"),
      type: this.#type(option),
      isReadOnly: fields.readOnly === true,
      default: this.#value(option, "default"),
      example: this.#value(option, "example"),
      relatedPackages: this.#prose(option, "relatedPackages"),
      declarations: this.#declarations(option),
      definitions: this.#sourceFiles(option, "definitions"),
      formerNames: isStringList(fields.formerNames) ? fields.formerNames : undefined,
      movedInside: isRecord(fields.movedInside)
        ? new Map(Object.entries(fields.movedInside).map(([former, name]) => [former, textOfField(name)]))
        : undefined,
    };
  }

  #type(option: ListedOption): string | undefined {
    const { type } = option.fields;
    if (type == null || typeof type === "string") return type || undefined;
    return this.#unknown(option, "type", type, "a string");
  }

  #prose(option: ListedOption, field: ProseField): Prose | undefined {
    const value = option.fields[field];
    if (value == null || value === "") return undefined;
    const isWrapped = isRecord(value) && typeof value.text === "string" && value._type !== undefined;
    const parse = typeof value === "string" ? this.parsers.get(undefined) : isWrapped && this.parsers.get(value._type);
    const written = parse ? textOfField(value) : this.#unknown(option, field, value, "a string");
    const text = written.includes("\r") ? written.replace(/\r\n?/g, "\n") : written;
    const prose = new OptionProse(text, parse || asNixListing, this.places, option.key, field, this.language);
    this.prose.push(prose);
    return prose;
  }

  #value(option: ListedOption, field: "default" | "example"): string | Prose | undefined {
    const { defaultText } = option.fields;
    const value = option.fields[field];
    if (field === "default" && value === undefined && defaultText != null) return textOfField(defaultText);
    if (value === undefined) return undefined;
    if (!isRecord(value) || value._type === undefined) return printNix(value);
    if (this.parsers.has(value._type)) return this.#prose(option, field);
    const code = literalOf(value);
    if (code === undefined) return this.#unknown(option, field, value, "a literalExpression or a literalMD");
    return code.endsWith("\n") ? code.replace(/\n+$/, "") : code;
  }

  #declarations(option: ListedOption): readonly SourceFile[] {
    const { declarations: written, declarationPositions } = option.fields;
    if (this.#last && this.#last.written === written && !declarationPositions) return this.#last.files;
    const faultCount = this.faults.length;
    const files = this.#sourceFiles(option, "declarations");
    this.#last = declarationPositions || this.faults.length > faultCount ? undefined : { written, files };
    return files;
  }

  #sourceFiles(option: ListedOption, field: "declarations" | "definitions"): readonly SourceFile[] {
    const value = option.fields[field];
    if (value == null) return NO_FILES;
    return (Array.isArray(value) ? value : [value]).map((written) => {
      const file = this.#files.get(written) ?? sourceFileOf(written, this.links);
      if (!file) return { name: this.#unknown(option, field, written, "a list of paths, or of { name, url }") };
      if (typeof written === "string") this.#files.set(written, file);
      if (file.lacksRoot && !this.#hasAskedForRoot) {
        this.#hasAskedForRoot = true;
        const message = `${file.name} is published as a local path, since its place under --source-url is unknown`;
        const hint = "name the root of its repository with --source-root";
        this.faults.push({ code: "unlinked-source", message, hint, key: option.key, field });
      }
      if (!file.url || !isScriptUrl(file.url))
        return field === "declarations" ? withLine(file, written, option.fields.declarationPositions) : file;
      const message = `the URL of ${file.name} could run code, so it is no link`;
      this.faults.push({ code: "unsafe-url", message, hint: "use an https: URL", key: option.key, field });
      return { name: file.name };
    });
  }

  /** Reports a value of a shape that we do not know, and returns it as Nix code, so that it is still shown. */
  #unknown({ key }: ListedOption, field: string, value: unknown, wanted: string): string {
    const kind =
      isRecord(value) && typeof value._type === "string" ? `the unknown _type "${value._type}"` : "an unknown shape";
    const message = `"${field}" has ${kind}, so it is shown as it is written`;
    this.faults.push({ code: "unknown-option-shape", message, hint: `it should be ${wanted}`, key, field });
    return printNix(value);
  }
}
