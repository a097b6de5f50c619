// The functions of a flake's output. Nix gives their names, and the places from which their comments are found.
import { dirname, join } from "node:path";
import type { Assembler } from "../../core/book/assembler.js";
import { groupBy } from "../../core/common/collections.js";
import { naturally, UniqueNames } from "../../core/common/names.js";
import type { Place } from "../../core/diagnostics/origin.js";
import { isInside, wayTo } from "../../core/host/paths.js";
import { addSection } from "../../core/model/book.js";
import { text } from "../../core/model/nodes.js";
import { idFromName } from "../../core/model/option-id.js";
import type { Project } from "../../core/settings/project.js";
import type { NixFailure, NixPosition } from "../../nix/eval/failure.js";
import { Finder, type Member, type Step, stepsOf } from "../../nix/exports.js";
import type { Token } from "../../nix/lexer.js";
import { nixName } from "../../nix/print.js";
import { type EvaluatedOutput, readOutput, type TreeNode } from "../modules/index.js";
import { isDocComment, lineComment } from "./comments.js";
import {
  addEntry,
  behindLets,
  type Documentation,
  describe,
  documentationOf,
  type FunctionsBlock,
  libraryArgumentCount,
  NixSources,
  OF_OTHERS,
} from "./library.js";
import { libraryId, sectionId } from "./sections.js";
import { type ExportedName, noteUndocumented } from "./undocumented.js";

/** A name in the output, from the tree that nix/reader/functions.nix makes. */
interface Attribute {
  path: string[];
  /** The path as the manual shows it, with `<system>` for the one system that stands for all. */
  shown: string[];
  steps: Step[];
  /** How many aliases of sets lie on its path. */
  detours: number;
  isFunction: boolean;
  failure?: NixFailure;
}

/** A documented attribute, with the others that lead to the same comment. */
interface Entry extends Attribute {
  documentation: Documentation;
  aliases: Attribute[];
}

const keyOf = (path: string[]): string => JSON.stringify(path);

class OutputLibrary {
  readonly attributes = new Map<string, Attribute>();
  readonly sources: NixSources;
  /** The top of the flake's repository. Files outside it are another project's. */
  readonly root: string;
  readonly #folder: string;
  readonly #attribute: string[];

  constructor(
    private readonly output: EvaluatedOutput,
    attribute: string[],
    project: Project,
  ) {
    const { tree, files } = output;
    this.root = String(tree.value?.root);
    this.#folder = String(tree.value?.folder);
    this.#attribute = attribute[0] === "inputs" ? attribute.slice(2) : attribute;
    this.sources = new NixSources(project, (file) => (isInside(this.root, file) ? files.textOf(file) : undefined));
    const flake = this.sources.at(join(this.#folder, "flake.nix"));
    const finder = this.#finder();
    let member = flake && finder.membersOfFile(flake).get("outputs");
    for (const name of this.#attribute) member = member && finder.inside(member).get(name);
    const steps = stepsOf(member ? finder.chainOf(member) : []);
    const top: Attribute = { path: [], shown: [], steps, detours: 0, isFunction: false };
    this.attributes.set(keyOf([]), top);
    this.#visit(tree, top, member);
  }

  /** The documented attributes, each under the name that is nearest to its definition. */
  entries(isWanted: (attribute: Attribute) => boolean = () => true): Entry[] {
    const documented = [...this.attributes.values()].filter(isWanted).flatMap((attribute) => {
      const steps = this.#stepsToDefinition(attribute);
      const documentation = attribute.path.length > 0 && documentationAlong(steps, attribute);
      return documentation ? { ...attribute, documentation, distance: attribute.detours + steps.length } : [];
    });
    const byComment = groupBy(
      documented,
      ({ documentation: { file, comment } }) => `${comment.offset} ${file.origin.file}`,
    );
    return Array.from(byComment.values(), (names) => {
      const [first, ...aliases] = names.sort((a, b) => a.distance - b.distance || a.path.length - b.path.length);
      return { ...(first as (typeof names)[number]), aliases };
    });
  }

  /** What `noteUndocumented` needs to know of an attribute. */
  exportedName(attribute: Attribute, name: string): ExportedName {
    const steps = this.#stepsToDefinition(attribute);
    return { ...attribute, name, steps, isDocumented: documentationAlong(steps, attribute) !== undefined };
  }

  /** Each search has a budget of its own, so that one tangled name costs no other. */
  #finder(): Finder {
    return new Finder(this.sources.open, true);
  }

  #visit(node: TreeNode, parent: Attribute, ofParent: Member | undefined): void {
    let written: Map<string, Member> | undefined;
    for (const [name, { value, children }] of Object.entries(node.children ?? {})) {
      const { evaluated } = children ?? {};
      const finder = this.#finder();
      const position = value?.position as NixPosition | null | undefined;
      const file = position && this.sources.at(position.file);
      const path = [...parent.path, name];
      let member = file ? finder.memberAt(file, this.output.files.offsetOf(position), name) : undefined;
      // A set that `mapAttrs` or the like made has no positions, so its source is searched for the name.
      if (!member && value?.isSystem) member = ofParent;
      else if (!member) {
        written ??= ofParent ? this.#finder().inside(ofParent) : new Map();
        member = written.get(name);
        const isWritten = member?.binding?.comments.length || member?.binding?.value.type === "lambda";
        if (evaluated?.value?.isFunction && !isWritten) member = this.#fileCalled(path, parent) ?? member;
      }
      const steps = stepsOf(member && member !== ofParent ? finder.chainOf(member) : []);
      const last = steps.at(-1)?.binding.value;
      const attribute: Attribute = {
        path,
        shown: [...parent.shown, value?.isSystem ? "<system>" : nixName(name)],
        steps,
        detours: parent.detours + Math.max(0, this.#stepsToDefinition(parent).length - 1),
        isFunction: Boolean(evaluated?.value?.isFunction ?? (last && behindLets(last).type === "lambda")),
        failure: evaluated?.failure,
      };
      this.attributes.set(keyOf(path), attribute);
      if (evaluated) this.#visit(evaluated, attribute, member);
    }
  }

  /** The function in the file of that name, for a library that loads a whole folder. */
  #fileCalled(path: string[], { steps }: Attribute): Member | undefined {
    const beside = steps.slice(-1).map(({ file }) => join(dirname(file.origin.file), path.at(-1) as string));
    const file = [join(this.#folder, ...this.#attribute, ...path), ...beside, join(this.#folder, "src", ...path)]
      .map((stem) => this.sources.at(`${stem}.nix`) ?? this.sources.at(stem))
      .find(Boolean);
    return file && this.#finder().functionIn(file, libraryArgumentCount(file.expression));
  }

  /** Goes on where the source names the library through an argument, as in `inherit (self.strings) trim`. */
  #stepsToDefinition(attribute: Attribute, seen = new Set([attribute])): Step[] {
    const value = attribute.steps.at(-1)?.binding.value;
    const path = value?.type === "reference" ? value.path : [];
    const [first = "", second] = path;
    const tails = OF_OTHERS.test(first) ? [] : [path, path.slice(1), ...(second === "lib" ? [path.slice(2)] : [])];
    const next = tails
      .filter((tail) => tail.length > 0)
      .flatMap((tail) => attribute.path.map((_, kept) => [...attribute.path.slice(0, kept), ...tail]))
      .map((candidate) => this.attributes.get(keyOf(candidate)))
      .find((other) => other && !seen.has(other));
    return next ? [...attribute.steps, ...this.#stepsToDefinition(next, seen.add(next))] : attribute.steps;
  }
}

/** A block comment documents anything, and `#` lines only a function. A private name needs a doc comment. */
function documentationAlong(steps: Step[], { path, isFunction }: Attribute): Documentation | undefined {
  const block = documentationOf(steps);
  if (path.at(-1)?.startsWith("_")) return block && isDocComment(block.comment) ? block : undefined;
  if (block || !isFunction) return block;
  const linesAbove = ({ binding, file }: Step): Token | undefined => lineComment(binding.comments, file.origin.text);
  const nearest = steps.findLast(linesAbove);
  return documentationOf(steps, (step) => (step === nearest ? linesAbove(step) : undefined));
}

/** The number of entries that a block for this output would have, or why it does not evaluate. Reports nothing. */
export async function countFunctions(
  folder: string,
  attribute: string[],
  project: Project,
): Promise<number | { failure: { message: string; place: Place; hint: string } }> {
  const output = await readOutput("functions", folder, attribute, project);
  if (output?.tree.failure) return { failure: output.faultOf(output.tree.failure, attribute.join(".")) };
  return output ? new OutputLibrary(output, attribute, project).entries().length : 0;
}

/** Adds a section for each set with documented members. Returns whether there is none, and no fault that explains it. */
export async function includeOutput(
  { folder, attribute }: { folder: string; attribute: string[] },
  excluded: string[],
  { source, prefix: { value: prefix }, title, id, exclude, parent }: FunctionsBlock,
  assembler: Assembler,
): Promise<boolean> {
  const { project, diagnostics } = assembler;
  const output = await readOutput("functions", folder, attribute, project, source.request);
  if (!output) return false;
  if (output.tree.failure) {
    const { code, message, place, hint } = output.faultOf(output.tree.failure, attribute.join("."));
    diagnostics.report(code, message, place, hint);
    return false;
  }
  const library = new OutputLibrary(output, attribute, project);
  const attributes = [...library.attributes.values()];
  const nameOf = (shown: string[]): string => [prefix, ...shown].join(".");
  const isUnder = (name: string, { shown }: Attribute): boolean =>
    `${shown.join(".")}.`.replaceAll('"', "").startsWith(`${name}.`);
  const isWanted = (one: Attribute): boolean => !excluded.some((name) => isUnder(name, one));
  for (const name of excluded.filter((name) => !attributes.some((one) => isUnder(name, one))))
    diagnostics.report(
      "empty-include",
      `there is no ${prefix}.${name} to leave out`,
      exclude?.request(),
      `write its name without "${prefix}.", or remove it`,
    );
  const entries = library.entries(isWanted);
  const members = attribute[0] === "inputs" ? [] : attributes.filter((one) => one.path.length > 0 && isWanted(one));
  noteUndocumented(parent, () => members.map((one) => library.exportedName(one, nameOf(one.shown))));
  for (const one of attributes.filter(isWanted)) {
    if (!one.failure || !mayHideFunctions(one)) continue;
    const { message, place } = output.faultOf(one.failure, nameOf(one.shown));
    const hint = 'mend it, or name it under "exclude:"; any functions in it are left out';
    diagnostics.report("unevaluated-field", message, place, hint);
  }

  const linkTo = (file: string): { path: string; url?: string } => {
    const { name, url } = output.files.declarationOf(file);
    return attribute[0] === "inputs" ? { path: wayTo(library.root, file) } : { path: name, url };
  };
  // The comment of a set with documented members opens its section, and is no entry.
  const parents = new Set(entries.map(({ path }) => keyOf(path.slice(0, -1))));
  const leaves = entries.filter(({ path }) => !parents.has(keyOf(path)));
  const sets = groupBy(leaves, ({ path }) => keyOf(path.slice(0, -1)));
  const ids = new UniqueNames();
  const documentedSets = attributes.filter(
    ({ path }) => sets.has(keyOf(path)) || (parents.has(keyOf(path)) && entries.some((entry) => entry.path === path)),
  );
  let heading = { id: id?.value, title: title?.value };
  for (const set of documentedSets.sort((a, b) => naturally(a.shown.join(" "), b.shown.join(" ")))) {
    const label = nameOf(set.shown);
    const introduction = introductionOf(set, entries, library.sources);
    const section = addSection(parent, {
      kind: "section",
      // The libraries of several flakes may all end in `lib`.
      id: heading.id || ids.claim(idFromName(/^lib\b/.test(prefix) ? sectionId(label) : libraryId(label))),
      title: [text(heading.title ? `${label}: ${heading.title}` : label)],
      label,
      origin: introduction?.file.origin ?? parent.origin,
      content: introduction ? await describe(introduction, assembler, true) : [],
    });
    heading = { id: undefined, title: undefined };
    for (const { path, shown, documentation, aliases } of inOrder(sets.get(keyOf(set.path)) ?? [])) {
      addEntry(section, {
        name: nameOf(shown),
        documentation,
        description: await describe(documentation, assembler, true),
        aliases: aliases.map((alias) => nameOf(alias.shown)),
        exported: { library: { flake: folder, attribute }, prefix, path },
        link: linkTo(documentation.file.origin.file),
      });
    }
  }
  return entries.length === 0;
}

/** Whether a member that fails may be a set of the flake's own. One that only throws was removed on purpose. */
function mayHideFunctions({ steps, shown, isFunction }: Attribute): boolean {
  const value = steps.at(-1)?.binding.value;
  const isThrow = value?.type === "call" && value.callee.type === "reference" && value.callee.path.at(-1) === "throw";
  return value ? !isThrow && !isFunction : shown.at(-1) === "<system>";
}

/** Entries in the order of their source, starting with the file that has the most. */
const inOrder = (entries: Entry[]): Entry[] =>
  [...groupBy(entries, ({ documentation }) => documentation.file).values()]
    .sort((a, b) => b.length - a.length)
    .flatMap((ofFile) => ofFile.sort((a, b) => a.documentation.comment.offset - b.documentation.comment.offset));

/** The comment above a set, or else the doc comment that opens the file which it is imported from. */
function introductionOf(
  { steps }: Attribute,
  entries: Entry[],
  { open }: NixSources,
): Omit<Documentation, "definition"> | undefined {
  const own = documentationOf(steps);
  const last = steps.at(-1);
  const path = last?.binding.value.type === "call" && last.binding.value.file;
  const file = last && path ? open(path, last.file) : undefined;
  const comment = file?.comments.findLast(isDocComment);
  const isFree = comment && !entries.some(({ documentation }) => documentation.comment === comment);
  return own ?? (file && isFree ? { file, comment } : undefined);
}
