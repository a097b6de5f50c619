// Generates the changes page as an ordinary chapter, so that it is paginated, listed and searched like one.

import { join } from "node:path";
import { groupBy } from "../../../core/common/collections.js";
import { UniqueNames } from "../../../core/common/names.js";
import { withCommas } from "../../../core/common/strings.js";
import { FileOrigin } from "../../../core/diagnostics/origin.js";
import type { Address } from "../../../core/model/address.js";
import { addSection, type Section } from "../../../core/model/book.js";
import type { NamedBook } from "../../../core/model/manual.js";
import {
  type Block,
  type HtmlProperties,
  type Inline,
  inlineCode,
  type Link,
  type ListItem,
  paragraph,
  phrase,
  text,
} from "../../../core/model/nodes.js";
import { titleOf } from "../../../core/model/sections.js";
import type { Project } from "../../../core/settings/project.js";
import type { Excerpt } from "./contrast.js";
import { removalMarksOf } from "./marks.js";
import type { Comparison, RemovedEntry } from "./model.js";
import { type ChangeLine, type Topic, topicsOf } from "./topics.js";

/** Long lists are split into several, since pagination only cuts between blocks. */
const LINES_PER_LIST = 100;

const tag = (tagName: string, properties: HtmlProperties, ...children: Inline[]): Inline => ({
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

const item = (children: Inline[], id?: string): ListItem => ({
  type: "listItem",
  id,
  children: [paragraph(...children)],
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
  readonly #stem: string;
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
    for (const { topic, section } of topics) section.content.push(...this.#listsOf(topic));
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
        return item([linkTo({ page: this.name, id: section.id ?? "" }, label)]);
      });
      const heading = paragraph({ type: "strong", children: [phrase(canBreak ? "canBreak" : "cannotBreak")] });
      return [heading, list(["change-counts", ...(canBreak ? ["breaking"] : [])], cells)];
    });
  }

  #listsOf({ title, lines }: Topic): Block[] {
    const ofFunctions = title.endsWith("Functions");
    const items = lines.map((line) => item(this.#contentOf(line, ofFunctions)));
    return runsOf(items).map((run) => list(["changes"], run));
  }

  #contentOf({ name, entry, list, count, successor, contrast }: ChangeLine, ofFunctions: boolean): Inline[] {
    const content = [successor?.isGuess === false ? inlineCode(name) : this.#name(name, entry)];
    if (list !== undefined) content.push(...aside(text(`(${this.#listNames.get(list) ?? list})`)));
    if (count) content.push(...aside(phrase(ofFunctions ? "functionCount" : "optionCount", text(withCommas(count)))));
    if (successor?.isGuess) content.push(...aside(phrase("perhapsNow", this.#name(successor.name, successor.entry))));
    else if (successor) content.push(text(" → "), this.#name(successor.name, successor.entry));
    if (contrast?.before) content.push(text(" "), side("del", contrast.before));
    if (contrast) content.push(text(" "), side("ins", contrast.after));
    return content;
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
    for (const run of runsOf(unlisted)) {
      const items = run.map((entry) =>
        item([inlineCode(entry.name), ...removalMarksOf(entry, isRelease).flatMap((mark) => aside(mark))], entry.id),
      );
      section.content.push(list(["changes"], items));
      for (const { id } of run) this.#removedIds.add(id);
    }
  }
}

function side(tagName: "del" | "ins", excerpt: Excerpt | undefined): Inline {
  if (!excerpt) return tag(tagName, {}, { type: "emphasis", children: [phrase("noValue")] });
  const [start, differing, end] = excerpt;
  const isPart = differing !== "" && start + end !== "";
  return tag(tagName, {}, text(start), isPart ? tag("mark", {}, text(differing)) : text(differing), text(end));
}
