// How the pages of a book look.
import { headingOf, isFunction } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import { classed, element, type Hast, type HtmlContext, placed, plain, toHast } from "../../render/html/hast.js";
import { marksToHast } from "../../render/html/marks.js";
import { THEME_STYLE } from "../../render/html/styles.js";
import { printXhtml } from "../../render/html/xml.js";
import type { ContentTheme, PageView } from "../pages/theme.js";
import { contentsList } from "./navigation.js";
import type { BookFacts } from "./package.js";

export const STYLESHEET = "style.css";

export const BOOK_THEME: ContentTheme = {
  style: THEME_STYLE,
  sectionTag: "section",
  isFunction,
  levelOf: (_, depth) => depth,
  blocks: toHast,
  contents: (navs) => [contentsList(navs)],
  heading(section, context) {
    const properties = { id: context.resolution.idOf(section) };
    return [
      placed(element(`h${context.level}`, properties, toHast(headingOf(section), context)), section, context),
      ...(section.subtitle ? [element("p", classed("subtitle"), toHast(section.subtitle, context))] : []),
      ...marksToHast(section, context),
    ];
  },
};

/** What a site has under every page, a book has once. */
export function footerOf({ footer, resolution }: Manual, { page, layout }: PageView): Hast[] {
  const context: HtmlContext = { style: THEME_STYLE, resolution, hrefOf: (to) => layout.hrefOf(to, page), level: 1 };
  return footer ? [element("div", classed("footer"), toHast(footer.blocks, context))] : [];
}

export function xhtmlDocument(title: string, body: Hast[], { language, direction }: BookFacts): Buffer {
  const properties = {
    "xmlns:epub": "http://www.idpf.org/2007/ops",
    lang: language,
    xmlLang: language,
    dir: direction,
  };
  const head = element("head", {}, [
    element("title", {}, [plain(title)]),
    element("link", { rel: ["stylesheet"], href: STYLESHEET }),
  ]);
  const markup = printXhtml([element("html", properties, [head, element("body", {}, body)])]);
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE html>\n${markup}\n`);
}
