import type { Hast, HtmlContext, HtmlStyle } from "../../html/hast.js";
import type { Markup } from "../../html/markup.js";
import type { Section } from "../../model/book.js";
import type { Block } from "../../model/nodes.js";
import type { Layout, NavNode, Page } from "./layout.js";

/** A page, and the layout that it is part of. */
export interface PageView {
  page: Page;
  layout: Layout;
}

/** How the content of a page looks. */
export interface ContentTheme {
  style: HtmlStyle;
  sectionTag: string;
  /** Whether a section is shown as the entry of a function. */
  isFunction(section: Section): boolean;
  /** `depth` counts from 1 at the top of the page. */
  levelOf(section: Section, depth: number): number;
  /** Renders a heading. `context.level` is that heading's level. */
  heading(section: Section, context: HtmlContext, view: PageView): Hast[];
  /** A run of a section's own blocks. */
  blocks(blocks: Block[], context: HtmlContext, section: Section): Hast[];
  /** Links to what was cut out of a page. */
  contents(navs: NavNode[], view: PageView): Hast[];
}

/** How a kind of site looks: docbuild's own, or the plain shell of `docbuild-nrd`. */
export interface Theme extends ContentTheme {
  /** Whether the shell holds HTML of the author's. The rest of it must be well-formed XML too. */
  hasAuthorsHtml: boolean;
  /** The HTML before and after the content. */
  shell(view: PageView): [opening: Markup, closing: Markup];
}
