// Generates the changes page as an ordinary chapter, so that it is paginated, listed and searched like one.

import { join } from "node:path";
import { groupBy } from "../../../core/common/collections.js";
import { UniqueNames } from "../../../core/common/names.js";
import { withCommas } from "../../../core/common/strings.js";
import { FileOrigin } from "../../../core/diagnostics/origin.js";
import type { Address } from "../../../core/model/address.js";
import { addSection, type Section } from "../../../core/model/book.js";
import type { NamedBook } from "../../../core/model/manual.js";
import { joinName, splitName } from "../../../core/model/name-tree.js";
import {
  type Block,
  type HtmlElement,
  type HtmlProperties,
  type Inline,
  inlineCode,
  type Link,
  type ListItem,
  paragraph,
  phrase,
  text,
} from "../../../core/model/nodes.js";
import { blocksOfProse, textOfField } from "../../../core/model/option.js";
import { titleOf } from "../../../core/model/sections.js";
import { asLabel, textOf } from "../../../core/model/text.js";
import type { Project } from "../../../core/settings/project.js";
import type { Contrast, Excerpt } from "./contrast.js";
import type { ShownTopic } from "./filter.js";
import { removalMarksOf } from "./marks.js";
import type { Comparison, Entry, RemovedEntry } from "./model.js";
import { ReleaseNotes } from "./notes.js";
import { type ChangeLine, type Topic, topicsOf } from "./topics.js";

/** Long lists are split into several, since pagination only cuts between blocks. */
const LINES_PER_LIST = 100;

const tag = (tagName: string, properties: HtmlProperties, ...children: Inline[]): HtmlElement => ({
  type: "htmlElement",
  tagName,
  properties,
  children,
});

const linkTo = ({ page, id }: Address, children: Inline[]): Link => ({
  type: "link",
  url: "",
  address: { page, id },
  children,
});

const aside = (...children: Inline[]): Inline[] => [text(" "), tag("small", {}, ...children)];

const item = (children: Block[], id?: string): ListItem => ({
  type: "listItem",
  id,
  children,
  data: id === undefined ? undefined : { hProperties: { id } },
});

const list = (className: string[], children: ListItem[]): Block => ({
  type: "list",
  children,
  data: { hProperties: { className } },
});

const runsOf = <T>(items: T[]): T[][] =>
  Array.from({ length: Math.ceil(items.length / LINES_PER_LIST) }, (_, run) =>
    items.slice(run * LINES_PER_LIST, (run + 1) * LINES_PER_LIST),
  );

/**
 * The file stem of the changes page: `changes`, unless the author has a page, a section or a static file of that name.
 */
function freeName({ pages, targets }: NamedBook, { settings, files }: Project): string {
  const declared = [...pages.keys(), ...targets.formerPages];
  const stems = new Set(declared.map((page) => page.toLowerCase().replace(/\.\w+$/, "")));
  const isTaken = (stem: string): boolean =>
    stems.has(stem) ||
    targets.ids.get(stem)?.kind === "section" ||
    targets.generated.get(stem)?.[0]?.section.opensFile === true ||
    (settings.static !== undefined && files.isFile(join(settings.static, `${stem}.html`)));
  return isTaken("changes") ? new UniqueNames(isTaken).claim("release-changes") : "changes";
}

/** The section title of each option list, by id prefix. Titles that several lists share are left out. */
function listNamesIn({ lists, resolution }: NamedBook): Map<string, string> {
  const firsts = new Map(lists.toReversed().map(({ list, section }) => [list.idPrefix, titleOf(section, resolution)]));
  const byName = groupBy(firsts, ([, title]) => title);
  return new Map([...byName.values()].filter(({ length }) => length === 1).flat());
}

/** Builds the changes chapter. `book` is a draft without it, used to find free ids and link targets. */
export class ChangesPage {
  /** The file name of the changes page. */
  readonly name: string;
  /** The lines that `addTo` has written, for the filter. */
  readonly topics: ShownTopic[] = [];
  readonly #stem: string;
  readonly #notes: ReleaseNotes;
  readonly #removed: Set<Entry>;
  /** The lists of removed options that the modules declare, by id prefix. */
  readonly #retired: Map<string, NamedBook["lists"]>;
  readonly #ids: UniqueNames;
  readonly #listNames: Map<string, string>;
  /** The ids of the removed entries that this page lists. */
  readonly #removedIds = new Set<string>();

  constructor(
    private readonly book: NamedBook,
    private readonly comparison: Comparison,
    private readonly project: Project,
  ) {
    this.#stem = freeName(book, project);
    this.name = `${this.#stem}.html`;
    this.#listNames = listNamesIn(book);
    this.#notes = new ReleaseNotes(book, comparison.before.release);
    this.#removed = new Set(comparison.options.removed);
    this.#retired = groupBy(
      book.lists.filter(({ list }) => list.isRetired),
      ({ list }) => list.idPrefix,
    );
    this.#ids = new UniqueNames((id) => book.targets.follow({ page: this.name, id }) !== undefined);
  }

  addTo(root: Section, removed: RemovedEntry[]): void {
    const { release } = this.comparison.after;
    const title = release === undefined ? phrase("changes") : phrase("changesIn", text(release));
    const origin = new FileOrigin(this.project.settings.folder, "");
    const top = this.#addSection(root, this.#stem, { kind: "chapter", title: [title], origin });
    const topics = topicsOf(this.comparison).map((topic) => {
      const id = `${this.#stem}-${topic.title.replace(/[A-Z]/g, "-$&").toLowerCase()}`;
      return { topic, section: this.#addSection(top, id, { kind: "section", title: [phrase(topic.title)] }) };
    });
    this.#addRemoved(top, removed);
    for (const { topic, section } of topics) {
      const lines = topic.lines.map((line) => ({
        name: line.name,
        names: [line.name, ...(line.successor ? [line.successor.name] : [])],
        blocks: this.#blocksOf(line, topic.title),
      }));
      section.content.push(...byModule(lines.map(({ name, blocks }) => ({ name, item: item(blocks) }))));
      this.topics.push({ ...topic, lines });
    }
    top.content.unshift(...this.#introduction(topics.length > 0), ...this.#summary(topics));
  }

  #addSection(parent: Section, preferredId: string, fields: Parameters<typeof addSection>[1]): Section {
    return addSection(parent, { ...fields, id: this.#ids.claim(preferredId), page: this.name, isGenerated: true });
  }

  #introduction(hasChanges: boolean): Block[] {
    const { release, hasOnlyNames } = this.comparison.before;
    const earlier = release === undefined ? phrase("earlierRelease") : text(release);
    const sentence = phrase(hasChanges ? "comparedWith" : "nothingChanged", earlier);
    return [paragraph(sentence, ...(hasOnlyNames ? [text(" "), phrase("onlyNames")] : []))];
  }

  #summary(topics: { topic: Topic; section: Section }[]): Block[] {
    return [...groupBy(topics, ({ topic }) => topic.canBreak)].flatMap(([canBreak, some]) => {
      const cells = some.map(({ topic: { title, count, lines }, section }) => {
        const number = withCommas(title === "newModules" ? lines.length : count);
        const label = [tag("b", {}, text(number)), text(" "), phrase(title)];
        return item([paragraph(linkTo({ page: this.name, id: section.id ?? "" }, label))]);
      });
      const heading = paragraph({ type: "strong", children: [phrase(canBreak ? "canBreak" : "cannotBreak")] });
      return [heading, list(["change-counts", ...(canBreak ? ["breaking"] : [])], cells)];
    });
  }

  #blocksOf(line: ChangeLine, title: Topic["title"]): Block[] {
    const { name, entry, list, count, successor, contrast, isSameText } = line;
    const content = [successor?.isGuess === false ? inlineCode(name) : this.#name(name, entry)];
    const counted = title.endsWith("Functions") ? "functionCount" : "optionCount";
    if (list !== undefined) content.push(...aside(text(`(${this.#listNames.get(list) ?? list})`)));
    if (count) content.push(...aside(phrase(counted, text(withCommas(count)))));
    if (successor?.isGuess) content.push(...aside(phrase("perhapsNow", this.#name(successor.name, successor.entry))));
    else if (successor) content.push(text(" → "), this.#name(successor.name, successor.entry));
    if (isSameText) content.push(...aside(phrase("sameText")));
    content.push(...this.#notesOn(name, count !== undefined));
    if (contrast) content.push(...sides(contrast.before, contrast.after));
    return [paragraph(...content), ...wholeValues(contrast?.whole), ...this.#adviceOn(line)];
  }

  #notesOn(name: string, isGroup = false): Inline[] {
    return this.#notes
      .naming(name, isGroup)
      .flatMap((note) => aside(linkTo(note, [phrase("releaseNote", text(note.version ?? ""))])));
  }

  /** What the module says to do instead of a removed option, or of those in a group. */
  #adviceOn({ name, entry, count }: ChangeLine): Block[] {
    const { resolution } = this.book;
    const isMeant = (other: string): boolean =>
      other === name || name.startsWith(`${other}.`) || (count !== undefined && other.startsWith(`${name}.`));
    const retired = this.#removed.has(entry) ? this.#retired.get(entry.idPrefix) : undefined;
    const options = retired?.flatMap(({ list }) => list.options.filter((option) => isMeant(option.name))) ?? [];
    const distinct = new Map(options.map(({ fields, description }) => [textOfField(fields.description), description]));
    // The advice is also in the list of removed options, which keeps its ids and footnotes.
    const children = [...distinct.values()].flatMap(blocksOfProse).map((block): Block => {
      if (block.type === "code") return { type: "code", value: block.value };
      if (block.type !== "paragraph") return paragraph(text(textOf([block], resolution)));
      const isOutward = (node: Inline): boolean => node.type === "link" && /^https?:/.test(node.url);
      return paragraph(...block.children.flatMap((node) => (isOutward(node) ? node : asLabel([node], resolution))));
    });
    return children.length > 0 ? [{ type: "blockquote", children }] : [];
  }

  #guessAt(id: string | undefined): Inline[] {
    const { targets, resolution } = this.book;
    const target = id === undefined ? undefined : targets.follow({ page: this.name, id });
    if (!target || target.list?.isRetired) return [];
    const name = target.option?.name ?? titleOf(target.section, resolution);
    return aside(phrase("perhapsNow", linkTo(target, [inlineCode(name)])));
  }

  #name(name: string, address: Address): Inline {
    const { id } = address;
    const target = this.#removedIds.has(id) ? { page: this.name, id } : this.book.targets.follow(address);
    return target ? linkTo(target, [inlineCode(name)]) : inlineCode(name);
  }

  /** Lists all removed entries. Each line takes its entry's id, so that old links are forwarded to it. */
  #addRemoved(top: Section, removed: RemovedEntry[]): void {
    const { targets } = this.book;
    const unlisted = [...new Map(removed.map((entry) => [entry.id, entry])).values()].filter(
      (entry) => !targets.follow(entry),
    );
    if (unlisted.length === 0) return;
    const section = this.#addSection(top, `${this.#stem}-removed`, { kind: "chapter", title: [phrase("allRemoved")] });
    const isRelease = this.comparison.after.release !== undefined;
    const lines = unlisted.map((entry) => {
      const marks = removalMarksOf(entry, isRelease).flatMap((mark) => aside(mark));
      const content = [
        inlineCode(entry.name),
        ...this.#guessAt(entry.successor),
        ...marks,
        ...this.#notesOn(entry.name),
      ];
      return { name: entry.name, item: item([paragraph(...content)], entry.id) };
    });
    section.content.push(...byModule(lines));
    for (const { id } of unlisted) this.#removedIds.add(id);
  }
}

/** Lists lines under a heading for each module: the first two parts of a name, but never its last. */
function byModule(lines: { name: string; item: ListItem }[]): Block[] {
  const modules = groupBy(lines, ({ name }) => {
    const parts = splitName(name);
    return joinName(parts.slice(0, parts.length > 2 ? 2 : 1));
  });
  return [...modules].flatMap(([module, some]): Block[] => [
    { type: "heading", depth: 1, children: [inlineCode(module)] },
    ...runsOf(some.map((line) => line.item)).map((run) => list(["changes"], run)),
  ]);
}

function side(tagName: "del" | "ins", excerpt: Excerpt | undefined): Inline {
  if (!excerpt) return tag(tagName, {}, { type: "emphasis", children: [phrase("noValue")] });
  const isPart = excerpt.some((part, index) => index % 2 === 0 && part !== "");
  const parts = excerpt.map((part, index) => (isPart && index % 2 === 1 ? tag("mark", {}, text(part)) : text(part)));
  return tag(tagName, {}, ...parts);
}

const sides = (before: Excerpt | undefined, after: Excerpt | undefined): Inline[] => [
  ...(before ? [text(" "), side("del", before)] : []),
  text(" "),
  side("ins", after),
];

function wholeValues(whole: Contrast["whole"]): Block[] {
  if (!whole) return [];
  const [before, after] = [whole.before, whole.after].map((value) => (value === undefined ? undefined : [value]));
  return [tag("details", {}, tag("summary", {}, phrase("wholeValues")), ...sides(before, after))];
}
