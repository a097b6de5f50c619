import { isAbsolute, join } from "node:path";
import { isRecord } from "../../core/common/collections.js";
import { ticksAround } from "../../core/common/strings.js";
import type { Place } from "../../core/diagnostics/origin.js";
import { statOf } from "../../core/host/paths.js";
import type { NixFailure, NixPosition } from "../../nix/eval/failure.js";
import { type Evaluation, keyOf, type TreeNode } from "./evaluation.js";
import { errorOf, fieldAdviceOf, type ModuleFault, reasonOf } from "./faults.js";
import { type NixCode, withLiveStandIns } from "./machine-paths.js";
import type { NixFiles } from "./nix-files.js";

/** A file that declares an option. */
interface DeclarationSite extends Partial<NixPosition> {
  file: string;
}

export interface DeclaredOption {
  name: string;
  sites: DeclarationSite[];
  /** The option's fields, in the shape of options.json. */
  fields: Record<string, unknown> & { loc: string[] };
  /** Set if the option is renamed, with its new name, or removed, with advice. */
  deprecation?: { successor?: string; advice?: string };
  faults: ModuleFault[];
}

interface OptionHeader {
  name: string;
  loc: string[];
  readOnly: boolean;
  isListed: boolean;
  declarations: unknown[];
  declarationPositions: { file: string; line: number | null; column: number | null }[];
}

/** Collects the options and errors from an evaluation's tree. */
export class DeclaredOptions {
  /** The options by name. If separately evaluated modules declare the same name, the first wins. */
  readonly options = new Map<string, DeclaredOption>();
  /** The paths of all options that can be set, including internal and invisible ones. */
  readonly settable: string[][] = [];
  /** The errors of modules and options that do not evaluate at all. */
  readonly errors: ModuleFault[] = [];

  constructor(
    private readonly evaluation: Evaluation,
    private readonly files: NixFiles,
  ) {
    this.#visit(evaluation.tree, undefined);
  }

  /** Visits a node of the tree. `path` is the option path so far, and is undefined above a module's options. */
  #visit({ value, children = {}, failure }: TreeNode, path: string[] | undefined, parentOption?: DeclaredOption): void {
    if (failure) {
      const what = path?.length ? `the option ${nameIn(failure, path)}` : "the module";
      this.errors.push(errorOf(failure, what, this.files, parentOption && placeOfOption(parentOption, this.files)));
      if (path?.length) this.settable.push(path);
    } else if (value?.option) this.#add(value.option as OptionHeader, children);
    else
      for (const [name, child] of Object.entries(children))
        this.#visit(child, path || value?.nixpkgs ? [...(path ?? []), name] : undefined, parentOption);
  }

  #add(head: OptionHeader, { subOptions, fate: deprecation, ...fieldNodes }: Record<string, TreeNode>): void {
    const { name, loc, readOnly, isListed } = head;
    const sites = this.#sitesOf(head);
    const sources = sites.map(({ file }) => file);
    const given = head.declarations
      .filter(isRecord)
      .map((one) => (typeof one.name === "string" ? { ...one, name: this.files.portable(one.name, sources) } : one));
    const declarations = given.length > 0 ? given : sites.map(({ file, line }) => this.files.declarationOf(file, line));
    const option: DeclaredOption = { name, sites, fields: { loc, readOnly, declarations }, faults: [] };
    for (const [field, node] of Object.entries(fieldNodes)) option.fields[field] = this.#contentOf(field, node, option);
    // U+FFFD means that Nix passed on invalid UTF-8. Reading the declaring files reports where it is.
    if (JSON.stringify(option.fields).includes("\ufffd"))
      for (const { file } of sites) if (this.files.isOwn(file)) this.files.textOf(file);
    const { successor, advice } = (deprecation?.value?.content ?? {}) as NonNullable<DeclaredOption["deprecation"]>;
    if (successor !== undefined || advice !== undefined)
      option.deprecation = { successor, advice: advice && this.#portable(advice, option) };
    if ((isListed || option.deprecation) && !this.options.has(name)) this.options.set(name, option);
    if (!option.deprecation) this.settable.push(loc);
    if (subOptions?.value?.isEndless) {
      const message = `the options inside ${name} go on without end, so they are not listed again`;
      const hint = 'say so in its description, and give it visible = "shallow"';
      option.faults.push({ code: "recursive-option", message, place: placeOfOption(option, this.files), hint });
    }
    // If the option's type failed, its sub-options fail with the same message, which is already reported.
    const isReported = subOptions?.failure && subOptions.failure.message === fieldNodes.type?.failure?.message;
    if (subOptions && !isReported) this.#visit(subOptions, loc, option);
  }

  /**
   * Finds the files that declare an option. A module that was imported as a value has no file, so its attributes'
   * positions are used.
   */
  #sitesOf({ declarations, declarationPositions }: OptionHeader): DeclarationSite[] {
    const sites = new Map<string, DeclarationSite>();
    for (const [index, declared] of declarations.entries()) {
      const { file: written = "", line, column } = declarationPositions[index] ?? {};
      const named = typeof declared === "string" ? declared.replace(/(, via option |#).*/s, "") : "";
      const isPlaced = Boolean(line) && this.files.isOwn(written);
      const isVague = !isAbsolute(named) || named !== declared || named.endsWith("/flake.nix");
      const path = isPlaced && isVague ? written : /^(<.*>)?$/.test(named) ? this.files.entry : named;
      const file = path !== written && statOf(path)?.isDirectory() ? join(path, "default.nix") : path;
      if (!sites.has(file)) sites.set(file, line && column && file === written ? { file, line, column } : { file });
    }
    return [...sites.values()];
  }

  #contentOf(field: string, { value, failure, position }: TreeNode, option: DeclaredOption): unknown {
    const brokenAt = value?.brokenAt as NixPosition | null | undefined;
    if (brokenAt)
      return this.#asWritten(field, this.evaluation.brokenTypes.get(keyOf(brokenAt)) as NixFailure, brokenAt, option);
    if (failure) return this.#asWritten(field, failure, position ?? undefined, option);
    const content = value?.content;
    const portable = (text: string): string => this.#portable(text, option, field);
    if (Array.isArray(content) && field === "relatedPackages") return portable(content.map(relatedPackage).join(""));
    if (typeof content === "string") return portable(field === "description" ? withPlainLineEnds(content) : content);
    if (!isRecord(content) || typeof content.text !== "string") return content;
    const text = value?.isComputed
      ? withLiveStandIns(portable(content.text), () => this.#codeOf(option, field))
      : portable(withPlainLineEnds(content.text));
    return { ...content, text };
  }

  #portable(text: string, option: DeclaredOption, field?: string): string {
    const sources = option.sites.map(({ file }) => file);
    return this.files.portable(text, sources, () => (field ? this.#codeOf(option, field) : undefined));
  }

  #codeOf({ sites }: DeclaredOption, field: string): NixCode | undefined {
    const placed = sites.filter(({ line }) => line);
    return placed.map((site) => this.files.fieldAt(site as NixPosition, field)).find(Boolean);
  }

  #asWritten(field: string, failure: NixFailure, position: NixPosition | undefined, option: DeclaredOption): unknown {
    const { files } = this;
    // Show the source only from the author's or the declaring file. Elsewhere it is the code of a helper such as
    // mkPackageOption.
    const isOwn = position && (files.isOwn(position.file) || option.sites.some(({ file }) => file === position.file));
    const code = isOwn ? files.valueAt(position) : undefined;
    const outcome = code === undefined ? "left out" : "shown as it is written";
    const remedy = {
      default: 'add a defaultText, as in defaultText = lib.literalExpression "…";',
      example: /^[\w.]*literal\w+\s.*\$\{/s.test(code ?? "")
        ? "escape each ${ that is to be shown: as \\${ in double quotes, and as ''${ in an indented string"
        : "wrap it in lib.literalExpression, as a string",
    }[field];
    option.faults.push({
      code: "unevaluated-field",
      message: `the ${field} of ${option.name} is ${outcome}, since it does not evaluate: ${reasonOf(failure, files)}`,
      place: isOwn ? files.placeOf(position) : placeOfOption(option, files),
      ...fieldAdviceOf(failure, remedy),
    });
    if (code === undefined || field === "type") return code;
    if (remedy) return { _type: "literalExpression", text: code };
    const fence = ticksAround(code, 3);
    return `${fence}nix\n${code}\n${fence}`;
  }
}

/**
 * The failing option's full name. `path` lacks a submodule's `<name>` or `*`, so the name in Nix's message is
 * preferred.
 */
function nameIn({ message }: NixFailure, path: string[]): string {
  const quoted = Array.from(message.matchAll(/`([^`']+)'/g), ([, name = ""]) => name);
  const plain = path.join(".").replace(/\.(<[^<>]*>|\*)/g, "");
  return quoted.find((name) => name.replace(/\.(<[^<>]*>|\*)/g, "") === plain) ?? path.join(".");
}

export function placeOfOption({ sites }: DeclaredOption, files: NixFiles): Place {
  const site = sites.find(({ file }) => files.isOwn(file)) ?? sites[0] ?? { file: files.entry };
  return site.line ? files.placeOf(site as NixPosition) : { file: site.file };
}

/** Renders one of `relatedPackages` as a Markdown list item. It is a name, an attribute path, or a set with either. */
function relatedPackage(written: unknown): string {
  const { name, path, title, comment } = isRecord(written)
    ? written
    : { name: written, path: undefined, title: undefined, comment: undefined };
  const attribute = [name ?? path].flat().join(".");
  const url = `https://search.nixos.org/packages?show=${attribute}&sort=relevance&query=${attribute}`;
  return `- [${title ? `${title} aka ` : ""}\`pkgs.${attribute}\`](${url})${comment ? `\n\n  ${comment}` : ""}\n`;
}

/** The indentation of a line that follows a carriage return and has text. */
const INDENTATION = /\r\n?( *)(?=[^ \r\n])/g;

/**
 * The text that an indented string would give if its file had plain line ends. Nix takes the carriage return after the
 * opening quotes for text, and so strips no indentation, which would make a listing of a whole description.
 */
function withPlainLineEnds(text: string): string {
  if (!text.includes("\r")) return text;
  let width = Infinity;
  for (const [, spaces = ""] of text.matchAll(INDENTATION)) width = Math.min(width, spaces.length);
  return text
    .replace(/\r\n? *$/, "\r")
    .replace(/\r\n?( *)/g, (_, spaces: string) => `\n${spaces.slice(width)}`)
    .replace(/^ *\n/, "");
}
