// The chapters that a flake's outputs give, as Markdown with includes. `docbuild init` writes these same texts.

import { join } from "node:path";
import type { Assembler } from "../../core/book/assembler.js";
import { groupBy } from "../../core/common/collections.js";
import { safeStem, UniqueNames } from "../../core/common/names.js";
import { codeSpan, collapseSpace, filled, plural } from "../../core/common/strings.js";
import type { Section } from "../../core/model/book.js";
import { wordsIn } from "../../core/model/language.js";
import type { Words } from "../../core/model/words.js";
import type { Project } from "../../core/settings/project.js";
import { countFunctions } from "../functions/index.js";
import { type EvaluatedOutput, type ModuleFault, probeModules, readOutput } from "../modules/index.js";
import { escaped, includeBlock } from "./markdown.js";
import { type PlannedList, type Probe, pathOf, planOptions, type SystemLists } from "./option-lists.js";
import { countPackages } from "./packages.js";
import { systemsIn } from "./systems.js";

export interface Chapter {
  /** The name of its file and its page, without the ending. */
  stem: string;
  /** In Markdown. */
  title: string;
  /** Its Markdown. `flakePath` is the relative path from its file to the flake. */
  textFrom(flakePath: string): string;
  children: Chapter[];
  /** The page that it fills, if the book's outline lists one whose file is missing. */
  emptyPage?: Section;
}

/** The Markdown under a chapter's title. `stem` makes its ids unique. */
type BlocksOf = (flakePath: string, stem: string) => string[];

function chapterOf(stem: string, words: string, blocksOf: BlocksOf): Chapter {
  const [title, id] = [escaped(words), safeStem(stem)];
  const textFrom = (flakePath: string): string =>
    `${[`# ${title} {#ch-${id}}`, ...blocksOf(flakePath, id)].join("\n\n")}\n`;
  return { stem, title, textFrom, children: [] };
}

const isForOptions = ({ page, label }: Section): boolean => /option/i.test(`${page} ${label}`);

const MOST_NAMED = 5;

const abridgedList = (items: string[]): string =>
  items.slice(0, MOST_NAMED).join(", ") + (items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "");

export class ChapterPlanner {
  description?: string;
  /** What was found and what was left out, a line each. */
  readonly summary: string[] = [];
  readonly #words: Words;

  private readonly project: Project;
  readonly #stems: UniqueNames;

  /** `assembler` has read the guides. */
  constructor(
    private readonly flake: string,
    private readonly assembler: Assembler,
  ) {
    const { project, pageNames } = assembler;
    this.project = project;
    this.#stems = new UniqueNames((stem) => pageNames.has(pageOfStem(stem, assembler)));
    this.#words = wordsIn(project.settings.language, project.settings.word);
  }

  /** The flake's own chapters, and with the `inputs` setting one for each input. */
  async plan(): Promise<Chapter[]> {
    const { project } = this;
    const outputs = await readOutput("outputs", this.flake, [], project);
    if (!outputs) return [];
    const { value, failure } = outputs.tree;
    if (failure) {
      const { message, place, hint } = outputs.faultOf(failure, "the flake");
      project.diagnostics.report("invalid-flake", message, place, hint);
      return [];
    }
    this.description = typeof value?.description === "string" ? collapseSpace(value.description) : undefined;
    const chapters = await this.#chaptersOf(outputs);
    for (const name of (project.settings.inputs && (value?.inputs as string[])) || [])
      if (name !== "nixpkgs") chapters.push(...(await this.#partOf(name)));
    return chapters;
  }

  async #partOf(input: string): Promise<Chapter[]> {
    const attribute = ["inputs", input];
    const outputs = await readOutput("outputs", this.flake, attribute, this.project);
    if (!outputs || outputs.tree.value?.isNixpkgs) return [];
    const { value, failure } = outputs.tree;
    if (failure) return this.#leaveOut(pathOf({ attribute }), outputs.faultOf(failure, `the input ${input}`));
    const children = await this.#chaptersOf(outputs, input);
    if (children.length === 0) return [];
    const about = typeof value?.description === "string" ? [escaped(value.description)] : [];
    return [{ ...this.#chapter(`input-${safeStem(input)}`, input, undefined, () => about), children }];
  }

  async #chaptersOf(outputs: EvaluatedOutput, input?: string): Promise<Chapter[]> {
    const { lib, packages } = outputs.tree.children ?? {};
    const isWanted = (kind: string): boolean => {
      const isThere = input === undefined && this.assembler.includedKinds.has(kind);
      if (isThere) this.summary.push(`No chapter of ${kind}, since the guides list them`);
      return !isThere;
    };
    return [
      ...(isWanted("options") ? await this.#options(outputs, input) : []),
      ...(lib && isWanted("functions") ? await this.#functions(input) : []),
      ...(packages && input === undefined && isWanted("packages") ? await this.#packages() : []),
    ];
  }

  async #options(outputs: EvaluatedOutput, input?: string): Promise<Chapter[]> {
    const probe: Probe = async (output) => {
      const { attribute, members, failure } = output;
      this.project.onProgress?.(`evaluating ${pathOf(output)}`);
      return failure
        ? [{ options: new Set(), fault: outputs.faultOf(failure, pathOf(output)) }]
        : probeModules(this.flake, attribute, members, this.project);
    };
    const systems = systemsIn(outputs.tree.children ?? {}, startOf(input));
    const { chapters, leftOut } = await planOptions(systems, probe, input && `${safeStem(input)}-`);
    const described = (list: PlannedList): string =>
      `${pathOf(list)} (${list.count ? `${plural(list.count, "module")}, ` : ""}${plural(list.options.size, "option")})`;
    for (const { lists } of chapters) this.summary.push(`Options: ${abridgedList(lists.map(described))}`);
    const empty = leftOut.filter(({ fault }) => !fault).map(pathOf);
    if (empty.length > 0) this.summary.push(`No options: ${abridgedList(empty)}`);
    for (const module of leftOut) if (module.fault) this.#leaveOut(pathOf(module), module.fault);
    const emptyPages = input === undefined ? [...this.assembler.emptyPages.keys()].filter(isForOptions) : [];
    return chapters.flatMap((chapter, index) => {
      // A book's page of options is usually made by its build, and named after its module if there are several.
      const emptyPageFor = ({ name }: PlannedList): Section | undefined =>
        index === 0 && emptyPages.length === 1
          ? emptyPages[0]
          : emptyPages.find(({ page }) => page.split(/[-_./]/).includes(name));
      const groups = [...groupBy(chapter.lists, emptyPageFor)];
      for (const [emptyPage] of groups) if (emptyPage) emptyPages.splice(emptyPages.indexOf(emptyPage), 1);
      return groups.map(([emptyPage, lists]) => this.#optionsChapter({ ...chapter, lists }, input, emptyPage));
    });
  }

  #optionsChapter({ systems, lists }: SystemLists, input?: string, emptyPage?: Section): Chapter {
    const mounted = systems.flatMap(({ mountedAt }) => (mountedAt ? [`mounted-at: ${mountedAt}`] : [])).slice(0, 1);
    const blocksOf: BlocksOf = (flakePath, stem) => {
      const ids = new UniqueNames();
      return lists.flatMap((list) => [
        ...(lists.length > 1 ? [`## ${escaped(list.name)} {#sec-${stem}-${ids.claim(safeStem(list.name))}}`] : []),
        filled(this.#words.optionsFrom, codeSpan(pathOf(list))),
        includeBlock(
          "options",
          `source: ${flakePath}#${pathOf(list)}`,
          `id-prefix: ${list.idPrefix}`,
          ...(list.excluded?.length ? [`exclude: ${list.excluded.join(" ")}`] : []),
          ...mounted,
        ),
      ]);
    };
    if (emptyPage)
      return {
        ...chapterOf(emptyPage.page.replace(/(\/index)?\.html$/, ""), emptyPage.label ?? this.#words.options, blocksOf),
        emptyPage,
      };
    const names = new Intl.ListFormat(this.project.settings.language.replace(/-.*/, ""));
    const title = filled(this.#words.optionsOf, names.format(systems.map(({ title }) => title)));
    return this.#chapter(`options-${systems[0].key}`, title, input, blocksOf);
  }

  async #functions(input?: string): Promise<Chapter[]> {
    const attribute = [...startOf(input), "lib"];
    const path = pathOf({ attribute });
    const count = await countFunctions(this.flake, attribute, this.project);
    if (typeof count !== "number") return this.#leaveOut(path, count.failure);
    this.summary.push(count > 0 ? `Functions: ${path} (${count})` : `No doc comments: ${path}`);
    const blocks = (flakePath: string): string[] => [
      includeBlock("functions", `source: ${flakePath}#${path}`, `prefix: ${path}`),
    ];
    return count > 0 ? [this.#chapter("functions", this.#words.functions, input, blocks)] : [];
  }

  async #packages(): Promise<Chapter[]> {
    const count = await countPackages(this.flake, this.project);
    if (typeof count !== "number") return this.#leaveOut("packages", count.failure);
    if (count === 0) return [];
    this.summary.push(`Packages: ${count}`);
    const blocks = (flakePath: string): string[] => [includeBlock("packages", `source: ${flakePath}#packages`)];
    return [this.#chapter("packages", this.#words.packages, undefined, blocks)];
  }

  #chapter(name: string, title: string, input: string | undefined, blocksOf: BlocksOf): Chapter {
    const stem = this.#stems.claim(input === undefined ? name : `input-${safeStem(input)}-${name}`);
    return chapterOf(stem, input === undefined ? title : `${input}: ${title}`, blocksOf);
  }

  #leaveOut(path: string, { message, place, hint, lacksNixpkgs }: Omit<ModuleFault, "code">): [] {
    const { diagnostics } = this.project;
    if (lacksNixpkgs) diagnostics.report("invalid-flake", message, { file: join(this.flake, "flake.nix") }, hint);
    else
      diagnostics.report(
        "unevaluated-output",
        `${path} is left out: ${message.replace(`the output ${path}`, "it")}`,
        place,
        hint,
      );
    this.summary.push(`Left out: ${path}`);
    return [];
  }
}

const startOf = (input: string | undefined): string[] => (input === undefined ? [] : ["inputs", input]);

export const pageOfStem = (stem: string, { reader }: Assembler): string => reader.pageOfStem?.(stem) ?? `${stem}.html`;
