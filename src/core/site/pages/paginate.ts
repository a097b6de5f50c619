import { toHast } from "../../html/hast.js";
import { childrenOf, headingOf, type Section, shownIn } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import type { Footnotes } from "../../model/nodes.js";
import { titleOf } from "../../model/sections.js";
import { titleLineOf } from "../../model/text.js";
import { addNavNode, Layout, type NavNode, type Page } from "./layout.js";
import { namePages, singleName } from "./names.js";
import { OptionTree } from "./option-tree.js";
import { PageBuilder } from "./page-builder.js";
import type { Records } from "./records.js";
import { PAGE_BUDGET, sizeOfHeading } from "./sizes.js";

/** A chapter longer than this is cut at its sections, if those make pages worth reading. */
const LONG = 60_000;
/** A section shorter than this shares the page before it, unless it is a file of its own. */
const SHORT = 3_500;

/** Cuts a book into small pages, or into its declared ones. */
export function paginate(manual: Manual, kind: Layout["kind"], records: Records, isBesideSplit = false): Layout {
  const { targets, pages } = manual;
  const layout = new Layout(kind, targets, manual.resolution.words, records);
  new Paginator(manual, layout).run();
  const declared = [...pages.keys()];
  if (isBesideSplit) for (const page of layout.pages) page.name = singleName(page.name);
  namePages(layout.pages, [...declared, ...declared.map(singleName), ...targets.formerPages]);
  return layout;
}

class Paginator {
  readonly #sizes = new Map<Section, number>();
  readonly #headingSizes = new Map<Section, number>();
  /** For each section, the share of its children that would fill a page. */
  readonly #sizedShares = new Map<Section, number>();
  readonly #declared = new Map<string, PageBuilder>();

  constructor(
    private readonly manual: Manual,
    private readonly layout: Layout,
  ) {}

  run(): void {
    const { root, resolution } = this.manual;
    const { nav } = this.layout;
    nav.label = titleOf(root, resolution);
    this.#place(root, this.#newPage(root, nav), nav);
  }

  /** Puts a section on a page. `nav` is its own in the sidebar, or the nearest one above it. */
  #place(section: Section, page: PageBuilder, nav: NavNode): void {
    const { resolution } = this.manual;
    if (section.kind !== "group") page.add({ type: "heading", section }, this.#sizeOfHeading(section), [section]);
    const isCut = this.#isCut(section);
    // Where a short section goes: the page of the sibling before it, as long as nothing came between them.
    let shared: PageBuilder | undefined = page;
    for (const item of shownIn(section, this.manual)) {
      if (item.type === "section") shared = this.#placeChild(item, page, nav, isCut, shared);
      else if (item.type === "options") {
        page.add({ type: "listAnchor", list: item, section }, 0, [item]);
        const tree = new OptionTree(this.layout, section, resolution.idOf(section) ?? "", item);
        tree.placeAll(page, nav);
      } else if (item.type === "footnotes") this.#placeNotes(item, section, page);
      else page.addBlock(item, section, this.#sizeOf(item));
      if (item.type !== "section") shared = page;
    }
  }

  #placeChild(
    child: Section,
    page: PageBuilder,
    parentNav: NavNode,
    isCut: boolean,
    shared?: PageBuilder,
  ): PageBuilder | undefined {
    const parent = child.parent as Section;
    const isChapter = isChapterLike(child);
    if (!isChapter && !isCut) {
      this.#place(child, page, parentNav);
      return page;
    }
    const label = child.label ?? (child.letter ? `${child.letter}. ` : "") + titleOf(child, this.manual.resolution);
    const nav = addNavNode(parentNav, { label, isOpen: child.isOpen });
    // A group's members are listed under it, by the link to the group.
    const link = (): void => (parent.kind === "group" ? undefined : page.addLink(nav, parent));
    if (child.kind === "group") {
      link();
      this.#place(child, page, nav);
      return undefined;
    }
    const joins = !isChapter && !child.opensFile && shared && this.#joins(child, shared, page);
    const home = this.layout.kind === "single" ? this.#declared.get(child.page) : joins ? shared : undefined;
    if (home !== page || (isChapter && this.layout.kind === "single" && parent.kind === "book")) link();
    const builder = home ?? this.#newPage(child, nav);
    this.#place(child, builder, nav);
    nav.page = this.layout.homes.get(child);
    if (home) nav.id = this.manual.targets.of(child).id;
    return nav.children.length === 0 && !isChapter ? builder : undefined;
  }

  #joins(child: Section, shared: PageBuilder, parentPage: PageBuilder): boolean {
    const size = this.#sizeOf(child);
    // Sections that are split only because there are so many are packed together, up to a third of a page.
    const room = this.#hasPageSizedSections(child.parent as Section) ? (size < SHORT ? LONG : 0) : PAGE_BUDGET / 3;
    return shared.page.size + size <= room && (shared === parentPage || !this.#isCut(child));
  }

  #newPage(section: Section, nav: NavNode): PageBuilder {
    const { id, page: declared, naming } = this.manual.targets.of(section);
    const isFirst = !this.#declared.has(declared);
    const isSlug = naming === "slug";
    const above = section.parent && this.layout.homes.get(section.parent);
    const preferredName = isFirst
      ? declared.replace(/^.*\/|\.\w+$/g, "")
      : isSlug && above && !section.opensFile
        ? `${above.preferredName}-${id}`
        : id;
    const title = titleLineOf(headingOf(section), this.manual.resolution) || id;
    const start = { page: declared, id };
    const builder = new PageBuilder(
      this.layout,
      {
        name: isFirst ? declared : "",
        preferredName,
        identity: `${declared}#${id}`,
        declared,
        title,
        nav,
        start,
      },
      this.manual.largestWholePage,
    );
    nav.page = builder.page;
    if (isFirst) {
      this.#declared.set(declared, builder);
      this.layout.declaredPages.set(declared, builder.page);
    }
    return builder;
  }

  /** Places footnotes at the end of their file, or on the page that first refers to them if that is another. */
  #placeNotes(notes: Footnotes, section: Section, page: PageBuilder): void {
    const { resolution } = this.manual;
    const byPage = new Map<Page | undefined, Footnotes>();
    for (const note of notes.children) {
      const [backLink] = resolution.backLinks.get(note) ?? [];
      const reference = backLink && this.layout.pageOf(backLink);
      const size = this.layout.records.compile(toHast, [note]).size;
      const elsewhere =
        reference && reference !== page.page && reference.size + size <= PAGE_BUDGET ? reference : undefined;
      if (!byPage.has(elsewhere)) byPage.set(elsewhere, { type: "footnotes", children: [] });
      byPage.get(elsewhere)?.children.push(note);
      if (!elsewhere) continue;
      elsewhere.size += size;
      this.layout.homes.set(note, elsewhere);
    }
    for (const [elsewhere, block] of byPage) {
      if (elsewhere) elsewhere.pieces.push({ type: "blocks", blocks: [block], section });
      else page.addBlock(block, section, this.#sizeOf(block), block.children);
    }
  }

  #isCut(section: Section): boolean {
    const size = this.#sizeOf(section);
    const { largestWholePage } = this.manual;
    if (largestWholePage !== undefined) return size > largestWholePage;
    return size > PAGE_BUDGET || (size > LONG && this.#hasPageSizedSections(section));
  }

  /** Whether enough children deserve a page each. Many short functions are better scrolled than clicked through. */
  #hasPageSizedSections(section: Section): boolean {
    if (!this.#sizedShares.has(section)) {
      const children = childrenOf(section);
      const sized = children.filter(
        (child) => child.kind !== "function" && (child.opensFile || this.#sizeOf(child) >= SHORT),
      );
      this.#sizedShares.set(section, children.length > 1 ? sized.length / children.length : 0);
    }
    return (this.#sizedShares.get(section) as number) >= 0.25;
  }

  /** The size of what stays on an item's page if it is not split. Options do not count: they are paged separately. */
  #sizeOf(item: Section["content"][number]): number {
    if (item.type === "options") return 0;
    if (item.type !== "section") return this.layout.records.ofBlock(item).size;
    if (!this.#sizes.has(item)) {
      const staying = item.content.filter((child) => child.type !== "section" || !isChapterLike(child));
      this.#sizes.set(
        item,
        staying.reduce((sum, child) => sum + this.#sizeOf(child), this.#sizeOfHeading(item)),
      );
    }
    return this.#sizes.get(item) as number;
  }

  #sizeOfHeading(section: Section): number {
    if (!this.#headingSizes.has(section)) this.#headingSizes.set(section, sizeOfHeading(section, this.layout.records));
    return this.#headingSizes.get(section) as number;
  }
}

/** Whether a section has a page and a place in the sidebar, however short it is. */
function isChapterLike({ kind, page, parent, origin }: Section): boolean {
  if (!parent || page !== parent.page || (kind !== "section" && kind !== "function")) return true;
  const isIncluded = origin !== parent.origin;
  const isLibrary = isIncluded && !origin.file.endsWith(".md");
  return kind === "section" && (isLibrary || (isIncluded && /^(book|part|group)$/.test(parent.kind)));
}
