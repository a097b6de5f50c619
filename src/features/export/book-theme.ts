import { classed, element, type Hast, type HtmlContext, placed, toHast } from "../../core/html/hast.js";
import { marksToHast } from "../../core/html/marks.js";
import { THEME_STYLE } from "../../core/html/styles.js";
import { headingOf, isFunction } from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import type { ContentTheme, PageView } from "../../core/site/pages/theme.js";

/** The theme for EPUB and PDF: the site's content, without what only works in a browser. */
export const BOOK_THEME: ContentTheme = {
  style: THEME_STYLE,
  sectionTag: "section",
  isFunction,
  levelOf: (_, depth) => depth,
  blocks: toHast,
  contents: () => [],
  heading(section, context) {
    const properties = { id: context.resolution.idOf(section) };
    return [
      placed(element(`h${context.level}`, properties, toHast(headingOf(section), context)), section, context),
      ...(section.subtitle ? [element("p", classed("subtitle"), toHast(section.subtitle, context))] : []),
      ...marksToHast(section, context),
    ];
  },
};

/** The `footer` setting as HTML. A book shows it once, where a site repeats it on every page. */
export function footerOf({ footer, resolution }: Manual, { page, layout }: PageView): Hast[] {
  const context: HtmlContext = { style: THEME_STYLE, resolution, hrefOf: (to) => layout.hrefOf(to, page), level: 1 };
  return footer ? [element("div", classed("footer"), toHast(footer.blocks, context))] : [];
}
