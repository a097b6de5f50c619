import { filled } from "../../common/strings.js";
import type { OptionList, Section } from "../../model/book.js";
import type { Block } from "../../model/nodes.js";
import type { Option } from "../../model/option.js";
import type { Layout, NavNode, Page, Piece } from "./layout.js";
import { PAGE_BUDGET, sizeOfContentsLink } from "./sizes.js";

/** Fills a page, and goes on to a continuation when it is full. */
export class PageBuilder {
  /** The page that is being filled. */
  page: Page;
  readonly #first: Page;
  #count = 1;

  constructor(
    private readonly layout: Layout,
    { name, preferredName, identity, declared, title, nav, start }: Omit<Page, "pieces" | "size">,
    private readonly budget = PAGE_BUDGET,
  ) {
    this.page = { name, preferredName, identity, declared, title, nav, start, pieces: [], size: 0 };
    this.#first = this.page;
    layout.pages.push(this.page);
  }

  /** Adds a piece. `containers` are the objects in it that links may lead to. */
  add(piece: Piece, size: number, containers: readonly object[] = []): void {
    this.#makeRoom(size, piece.section);
    this.page.pieces.push(piece);
    for (const container of containers) this.layout.homes.set(container, this.page);
  }

  addBlock(block: Block, section: Section, size: number, containers: readonly object[] = [block]): void {
    this.#makeRoom(size, section);
    const last = this.page.pieces.at(-1);
    if (last?.type === "blocks" && last.section === section) last.blocks.push(block);
    else this.page.pieces.push({ type: "blocks", blocks: [block], section });
    for (const container of containers) this.layout.homes.set(container, this.page);
  }

  addOptions(options: readonly Option[], list: OptionList, section: Section): void {
    const recordOf = this.layout.kind === "split" ? this.layout.records.ofList(list) : undefined;
    const { sharing } = this.layout.records.entriesOf(list);
    let run: Option[] | undefined;
    for (let index = 0; index < options.length; index++) {
      const option = options[index] as Option;
      if (this.#makeRoom(recordOf?.(option).size ?? 0, section) || !run) {
        run = [];
        this.page.pieces.push({ type: "options", list, options: run, sharing, section });
      }
      run.push(option);
      this.layout.homes.set(option, this.page);
      if (sharing.size > 0)
        for (const equal of sharing.get(option)?.equals ?? []) this.layout.homes.set(equal, this.page);
    }
  }

  /** Adds a link to content that was moved from here to another page. */
  addLink(nav: NavNode, section: Section): void {
    this.#makeRoom(sizeOfContentsLink(nav.label, this.layout.records), section);
    const last = this.page.pieces.at(-1);
    if (last?.type === "contents" && last.section === section) last.navs.push(nav);
    else this.page.pieces.push({ type: "contents", navs: [nav], section });
  }

  /** Reserves `size` bytes, on a continuation page if this one is full. Returns whether it started a new page. */
  #makeRoom(size: number, section: Section): boolean {
    const { page, layout } = this;
    const isFull =
      layout.kind === "split" &&
      page.size + size > this.budget &&
      page.pieces.length > 0 &&
      page.size > PAGE_BUDGET / 100;
    if (isFull) {
      const { preferredName, identity, title } = this.#first;
      const number = ++this.#count;
      this.page = {
        ...page,
        name: "",
        preferredName: `${preferredName}-part-${number}`,
        identity: `${identity} ${number}`,
        title: filled(layout.words.continued, title, String(number)),
        size: 0,
      };
      this.page.pieces = [{ type: "title", text: this.page.title, isCode: false, section }];
      layout.pages.splice(layout.pages.lastIndexOf(page) + 1, 0, this.page);
    }
    this.page.size += size;
    return isFull;
  }
}
