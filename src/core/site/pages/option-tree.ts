import type { OptionList, Section } from "../../model/book.js";
import type { Option } from "../../model/option.js";
import { addNavNode, type Layout, type NavNode } from "./layout.js";
import { type Branch, type Division, divisionOf, topBranchesOf } from "./option-groups.js";
import { PageBuilder } from "./page-builder.js";

/** Places a list of options: on the page that it stands on if it fits there, or else as a tree of pages by prefix. */
export class OptionTree {
  constructor(
    private readonly layout: Layout,
    private readonly section: Section,
    private readonly sectionId: string,
    private readonly list: OptionList,
  ) {}

  placeAll(page: PageBuilder, nav: NavNode): void {
    const { list, layout } = this;
    if (layout.kind === "split") this.#place(divisionOf(list, layout.records), page, nav);
    else {
      const { options } = layout.records.entriesOf(list);
      page.addOptions(options, list, this.section);
      for (const branch of topBranchesOf(options, list.idPrefix)) this.#pointAt(this.#navOf(branch, nav), branch);
    }
  }

  #place(parent: Division, page: PageBuilder, parentNav: NavNode): void {
    const { section, list } = this;
    page.addOptions(parent.own, list, section);
    const linked = parent.branches.map((branch) => ({ branch, nav: this.#navOf(branch, parentNav) }));
    for (const { nav } of linked) page.addLink(nav, section);
    page.addOptions(parent.rest, list, section);
    for (const { name, options } of parent.shared) {
      const title = `${parent.title || this.layout.words.options}: ${name.replace("-", "–")}`;
      const preferredName = `${this.#preferredNameOf(parent).replace(/-$/, "")}_${name}`;
      this.#newPage(options[0] as Option, preferredName, title, parentNav).addOptions(options, list, section);
    }
    for (const { branch, nav } of linked) {
      const { division, first } = branch;
      if (!division) this.#pointAt(nav, branch);
      else {
        const groupPage = this.#newPage(first, this.#preferredNameOf(division), division.title, nav);
        nav.page = groupPage.page;
        this.#place(division, groupPage, nav);
      }
    }
  }

  #preferredNameOf({ path }: Division): string {
    return (this.list.idPrefix || "opt-") + path.join(".");
  }

  #newPage(first: Option, preferredName: string, title: string, nav: NavNode): PageBuilder {
    const { section } = this;
    const start = { page: section.page, id: (first.original?.option ?? first).id };
    const page = new PageBuilder(this.layout, {
      name: "",
      preferredName,
      identity: `${this.sectionId} ${title}`,
      declared: section.page,
      title,
      nav,
      start,
    });
    page.add({ type: "title", text: title, isCode: true, section }, 0);
    return page;
  }

  /** A lone option on its parent's page is listed there among the groups, but has no place in the sidebar. */
  #navOf({ label, count, groupId, first }: Branch, parentNav: NavNode): NavNode {
    if (groupId === undefined) return { label, count, children: [] };
    const nav = addNavNode(parentNav, { label, count });
    if (!first.original) this.layout.optionGroups.set(groupId, nav);
    return nav;
  }

  #pointAt(nav: NavNode, { first }: Branch): void {
    nav.page = this.layout.homes.get(first);
    nav.id = first.id;
  }
}
