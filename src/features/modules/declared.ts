import { createHash } from "node:crypto";
import { append, isRecord } from "../../core/common/collections.js";
import { codeFence } from "../../core/common/strings.js";
import { joinName } from "../../core/model/name-tree.js";
import { type DefaultDigest, textOfField } from "../../core/model/option.js";
import type { NixFailure, NixPosition } from "../../nix/eval/failure.js";
import { type DeclaredOption, placeOfOption } from "./declared-option.js";
import { withoutDocBookTags } from "./docbook-tags.js";
import { type Evaluation, keyOf, type TreeNode } from "./evaluation.js";
import { errorOf, fieldAdviceOf, type ModuleFault, reasonOf } from "./faults.js";
import { withoutIndentation, withPlainLineEnds, withPlainStrings } from "./line-ends.js";
import { type NixCode, withLiveStandIns } from "./machine-paths.js";
import type { NixFiles } from "./nix-files.js";
import { type Declarations, SiteFinder } from "./sites.js";
import { type Condition, mergeVariants } from "./variants.js";

interface OptionHeader extends Declarations {
  name: string;
  readOnly: boolean;
  isListed: boolean;
  /** For an alias, the start of its target's name that is known without evaluating the rest. */
  aliasInside?: string;
}

/** Where a node is in the tree. */
interface Scope {
  /** The option path so far. Undefined above a module's options. */
  path?: string[];
  /** The option whose type holds the node. */
  parent?: DeclaredOption;
  /** Takes the options that are found. */
  found: DeclaredOption[];
}

/** Collects the options and errors from an evaluation's tree. */
export class DeclaredOptions {
  /** The options by name. If separately evaluated modules declare the same name, the first wins. */
  readonly options = new Map<string, DeclaredOption>();
  /** The paths of all options that can be set, including internal and invisible ones. */
  readonly settable: string[][] = [];
  /** The errors of modules and options that do not evaluate at all. */
  readonly errors: ModuleFault[] = [];
  readonly #sites: SiteFinder;

  constructor(
    private readonly evaluation: Evaluation,
    private readonly files: NixFiles,
  ) {
    this.#sites = new SiteFinder(files);
    const found: DeclaredOption[] = [];
    this.#visit(evaluation.tree, { found });
    for (const option of found) if (!this.options.has(option.name)) this.options.set(option.name, option);
    this.#addDeclarations();
  }

  #visit({ value, children = {}, failure }: TreeNode, scope: Scope): void {
    const { path, parent } = scope;
    if (failure) {
      const what = path?.length ? `the option ${nameIn(failure, path)}` : "the module";
      const alias = path?.length && path !== parent?.fields.loc ? this.#sites.computedAliasAt(path) : undefined;
      if (alias)
        this.errors.push({
          code: "unevaluated-field",
          message: `${what} is left out, since the target of this alias does not evaluate: ${reasonOf(failure, this.files)}`,
          place: this.files.placeOf(alias),
          hint: "give the option that the target reads a default that needs no other module",
        });
      else this.errors.push(errorOf(failure, what, this.files, parent && placeOfOption(parent, this.files)));
      if (path?.length) this.settable.push(path);
    } else if (value?.option) this.#add(value.option as OptionHeader, value.data, children, scope);
    else if (value?.hasVariants) this.#addVariants(Object.values(children), scope);
    else if (parent && (value?.isEndless || value?.sameAs || value?.hiddenBy)) this.#noteEnd(value, parent);
    else
      for (const [name, child] of Object.entries(children))
        this.#visit(child, { ...scope, path: path || value?.nixpkgs ? [...(path ?? []), name] : undefined });
  }

  #addVariants(nodes: TreeNode[], scope: Scope): void {
    const variants = nodes.map((node) => {
      const options: DeclaredOption[] = [];
      this.#visit(node, { ...scope, found: options });
      return { options, condition: node.value?.condition as Condition | undefined };
    });
    append(scope.found, mergeVariants(variants, scope.parent));
  }

  /** Says why the options inside an option are not listed. */
  #noteEnd({ sameAs, hiddenBy }: Record<string, unknown>, option: DeclaredOption): void {
    const { name, fields, faults } = option;
    const place = placeOfOption(option, this.files);
    if (sameAs) {
      const note = `It can hold the same options as {option}\`${sameAs}\`.`;
      const text = textOfField(fields.description).trimEnd();
      if (!text.endsWith(note)) fields.description = `${text}\n\n${note}`.trimStart();
    } else if (hiddenBy) {
      const message = `the options inside ${name} are not listed, since the type ${hiddenBy} does not say where they are`;
      const hint = 'give that type a getSubOptions, or give the option visible = "shallow"';
      faults.push({ code: "hidden-options", message, place, hint });
    } else {
      const message = `the options inside ${name} go on without end, so they are not listed again`;
      const hint = 'say so in its description, and give it visible = "shallow"';
      faults.push({ code: "recursive-option", message, place, hint });
    }
  }

  #add(head: OptionHeader, data: unknown, nodes: Record<string, TreeNode>, { parent, found }: Scope): void {
    const { subOptions, fate: deprecation, ...fieldNodes } = nodes;
    const { name, loc, readOnly, isListed, aliasInside } = head;
    const description = textOfField(fieldNodes.description?.value?.content);
    const { sites, modules } = this.#sites.find(head, description, parent !== undefined);
    const declarations = head.declarations
      .filter(isRecord)
      .map((one) => (typeof one.name === "string" ? { ...one, name: this.files.portable(one.name, modules) } : one));
    const option: DeclaredOption = {
      name,
      parent,
      sites,
      modules,
      fields: { loc, readOnly, declarations },
      faults: [],
    };
    if (aliasInside && fieldNodes.description?.failure)
      fieldNodes.description = { value: { content: `Alias of an option inside {option}\`${aliasInside}\`.` } };
    for (const [field, node] of Object.entries(fieldNodes)) option.fields[field] = this.#contentOf(field, node, option);
    option.fields.defaultDigest = this.#digestOf(fieldNodes.default?.value ?? { data, isHidden: true }, option);
    // U+FFFD means that Nix passed on invalid UTF-8. Reading the declaring files reports where it is.
    if (JSON.stringify(option.fields).includes("\ufffd"))
      for (const { file } of sites) if (this.files.isOwn(file)) this.files.textOf(file);
    const { successor, advice } = (deprecation?.value?.content ?? {}) as NonNullable<DeclaredOption["deprecation"]>;
    if (successor !== undefined || advice !== undefined)
      option.deprecation = { successor, advice: advice && this.#portable(advice, option) };
    if (isListed || option.deprecation) found.push(option);
    if (!option.deprecation) this.settable.push(loc);
    // If the option's type failed, its sub-options fail for the same reason, which is already reported.
    const typeFailure = fieldNodes.type?.failure;
    const isReported =
      typeFailure && (subOptions?.value?.hiddenBy || subOptions?.failure?.message === typeFailure.message);
    if (subOptions && !isReported) this.#visit(subOptions, { path: loc, parent: option, found });
  }

  /** Fills the `declarations` that the evaluation does not give itself. */
  #addDeclarations(): void {
    const options = [...this.options.values()];
    // Where one helper declares options for several modules, a reader wants the module too.
    const callers = new Map<string, Set<string>>();
    const keyOfSite = ({ sites: [site] }: DeclaredOption): string => keyOf(site as NixPosition);
    // A submodule without a file of its own has that of the option that holds it, which did not call the helper.
    const isDirect = ({ parent, sites, modules }: DeclaredOption): boolean =>
      sites.length === 1 && !parent?.modules.includes(modules[0] as string);
    for (const option of options.filter(isDirect))
      callers.set(
        keyOfSite(option),
        (callers.get(keyOfSite(option)) ?? new Set<string>()).add(option.modules[0] as string),
      );
    for (const option of options) {
      const { sites, modules, fields } = option;
      if ((fields.declarations as unknown[]).length > 0) continue;
      const isShared = isDirect(option) && (callers.get(keyOfSite(option))?.size ?? 0) > 1;
      const others = isShared ? modules.filter((file) => file !== sites[0]?.file) : [];
      fields.declarations = [
        ...others.map((file) => this.files.declarationOf(file)),
        ...sites.map(({ file, line }) => this.files.declarationOf(file, line)),
      ];
    }
  }

  #contentOf(field: string, { value, failure, position }: TreeNode, option: DeclaredOption): unknown {
    const brokenAt = value?.brokenAt as NixPosition | null | undefined;
    if (brokenAt)
      return this.#asWritten(field, this.evaluation.brokenTypes.get(keyOf(brokenAt)) as NixFailure, brokenAt, option);
    if (failure) return this.#asWritten(field, failure, position ?? undefined, option);
    const content = value?.content ?? (field === "type" ? undefined : null);
    const portable = (text: string): string => this.#portable(text, option, field);
    if (Array.isArray(content) && field === "relatedPackages") return portable(content.map(relatedPackage).join(""));
    if (typeof content === "string")
      return portable(field === "description" ? withoutDocBookTags(withoutIndentation(content)) : content);
    if (!isRecord(content) || typeof content.text !== "string") return content;
    const text = value?.isComputed
      ? withLiveStandIns(portable(withPlainStrings(content.text, () => this.#rawCodeOf(option))), () =>
          this.#codeOf(option, field),
        )
      : portable(withoutIndentation(content.text));
    return { ...content, text };
  }

  /** A digest of a default's value, which is the same in every folder and with any line ends. */
  #digestOf(value: TreeNode["value"], option: DeclaredOption): DefaultDigest | undefined {
    if (!value?.data) return undefined;
    const plain = (text: string): string =>
      this.#portable(text.startsWith("\r\n") ? withPlainLineEnds(text) : text.replaceAll("\r\n", "\n"), option);
    const json = JSON.stringify(value.data, (_, part: unknown) => (typeof part === "string" ? plain(part) : part));
    return { hash: createHash("sha256").update(json).digest("hex"), isHidden: value.isHidden === true };
  }

  #portable(text: string, option: DeclaredOption, field?: string): string {
    const sources = [...option.sites.map(({ file }) => file), ...option.modules];
    return this.files.portable(text, sources, () => (field ? this.#codeOf(option, field) : undefined));
  }

  #rawCodeOf({ sites }: DeclaredOption): string[] {
    return sites.flatMap(({ file }) => this.files.reachedFrom(file)).map((file) => this.files.rawTextOf(file));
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
    const written = isOwn ? files.valueAt(position) : undefined;
    const code = written && isParameter(written, files.textOf(position?.file ?? "")?.text ?? "") ? undefined : written;
    const outcome = code === undefined ? "left out" : "shown as it is written";
    const remedy = {
      default: 'add a defaultText, as in defaultText = lib.literalExpression "…";',
      example: /^[\w.]*literal\w+\s.*\$\{/s.test(code ?? "")
        ? "escape each ${ that is to be shown: as \\${ in double quotes, and as ''${ in an indented string"
        : "wrap it in lib.literalExpression, as a string",
    }[field];
    // The author cannot add a defaultText to a module of Nixpkgs or an input, and its source text serves as one.
    if (remedy && code !== undefined && !files.isOwn(position?.file ?? "") && !option.modules.some(files.isOwn))
      return { _type: "literalExpression", text: code };
    option.faults.push({
      code: "unevaluated-field",
      message: `the ${field} of ${option.name} is ${outcome}, since it does not evaluate: ${reasonOf(failure, files)}`,
      place: isOwn ? files.placeOf(position) : placeOfOption(option, files),
      // A submodule that several options share has the same fault in each.
      cause: isOwn ? `${keyOf(position)} ${failure.message}` : undefined,
      ...fieldAdviceOf(failure, remedy),
    });
    if (code === undefined || field === "type") return code;
    if (remedy) return { _type: "literalExpression", text: code };
    return codeFence("nix", code);
  }
}

/** Whether code only names a helper's parameter, as in `value: mkOption { default = value; }`. That tells a reader nothing. */
const isParameter = (code: string, source: string): boolean =>
  /^[\w'-]+$/.test(code) &&
  new RegExp(`(?<![\\w'.-])${code}\\s*:\\s|[{,]\\s*${code}\\s*(,|\\?|\\}\\s*[:@])`).test(source);

/**
 * The failing option's full name. `path` lacks a submodule's `<name>` or `*`, so the name in Nix's message is
 * preferred.
 */
function nameIn({ message }: NixFailure, path: string[]): string {
  const quoted = Array.from(message.matchAll(/`([^`']+)'/g), ([, name = ""]) => name);
  const plain = joinName(path).replace(/\.(<[^<>]*>|\*)/g, "");
  return quoted.find((name) => name.replace(/\.(<[^<>]*>|\*)/g, "") === plain) ?? joinName(path);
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
