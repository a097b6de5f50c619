import { admonition, exhibitParts, tableParts } from "../../core/html/blocks.js";
import type { Hast, HtmlContext, HtmlStyle } from "../../core/html/hast.js";
import { classed, element, plain, toHast } from "../../core/html/hast.js";
import { INLINE_HANDLERS } from "../../core/html/inlines.js";
import { THEME_STYLE } from "../../core/html/styles.js";
import type { Exhibit } from "../../core/model/nodes.js";

const bold = (content: Hast[]): Hast => element("strong", {}, content);

/** A listing without highlighting, since the caller's own script colours it. */
const classicListing = (code: string, lang?: string | null): Hast =>
  element("pre", {}, [element("code", classed("programlisting", ...(lang ? [lang] : [])), [plain(`${code}\n`)])]);

function classicExhibit(node: Exhibit, context: HtmlContext): Hast {
  const { title, content } = exhibitParts(node, context);
  const head = element("span", classed("title"), [bold(title)]);
  const properties = { id: context.resolution.idOf(node), className: [node.type] };
  if (node.type === "figure") return element("div", properties, [element("p", {}, [head]), content]);
  return element("div", properties, [element("details", {}, [element("summary", {}, [head]), content])]);
}

/** The markup that nixos-render-docs's stylesheets and highlighter expect. */
export const CLASSIC_STYLE: HtmlStyle = {
  handlers: {
    ...THEME_STYLE.handlers,
    inlineCode: ({ value }) => element("code", classed("literal"), [plain(value)]),
    role: (node, context) =>
      node.name === "command"
        ? element("span", classed("command"), [bold([plain(node.value)])])
        : INLINE_HANDLERS.role(node, context),
    code: ({ value, lang }) => classicListing(value, lang),
    admonition: (node, context) => admonition(node, context, "h3"),
    example: classicExhibit,
    figure: classicExhibit,
    table(node, context) {
      const parts = tableParts(node, context, (_, align) => ({ align }));
      return element("div", classed("informaltable"), [
        element("table", { border: 1, className: ["informaltable"] }, parts),
      ]);
    },
  },

  item: (blocks, _, context) => toHast(blocks, context),

  nixValue: (code) => classicListing(code, "nix"),

  showsUsers: false,

  optionFields: (fields) => fields,

  optionField(label, value) {
    const [first] = value;
    const name = element("em", {}, [plain(`${label}:`)]);
    const isBlock = first?.type === "element" && /^(pre|p|ul|ol|div|dl|blockquote|h\d|hr)$/.test(first.tagName);
    return isBlock ? [element("p", {}, [name]), ...value] : [element("p", {}, [name, plain(" "), ...value])];
  },
};
