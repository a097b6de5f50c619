import { isOneOf } from "../common/strings.js";
import { isScriptUrl } from "../common/url.js";
import { type Inline, inlineCode, ROLES, type RoleName } from "../model/nodes.js";
import { classed, element, type Handlers, plain, toHast } from "./hast.js";
import { formulaToHast } from "./maths.js";
import { proseClasses } from "./prose-cells.js";

const ROLE_CLASSES: Record<RoleName, string> = {
  option: "option",
  command: "command",
  file: "filename",
  env: "envar",
  var: "varname",
  manpage: "citerefentry",
};

/** GitHub shows an image or a link in one colour scheme only if its URL ends in `#gh-dark-mode-only` or the like. */
function schemeClass(url: string): string[] | undefined {
  if (!url.endsWith("-mode-only")) return undefined;
  const scheme = /#gh-(dark|light)-mode-only$/.exec(url)?.[1];
  return scheme ? [`${scheme}-only`] : undefined;
}

export const INLINE_HANDLERS: Handlers<Inline> = {
  text: ({ value }) => plain(value),
  inlineCode(node, { resolution, isInLink, hrefOf }) {
    const shown = element("code", {}, [plain(node.value)]);
    const { address, url } = resolution.resolvedLinkOf(node);
    const href = address ? hrefOf(address) : url;
    return href && !isInLink ? element("a", { href }, [shown]) : shown;
  },
  inlineMath: formulaToHast,
  emphasis: ({ children }, context) => element("em", {}, toHast(children, context)),
  strong: ({ children }, context) => element("strong", {}, toHast(children, context)),
  delete: ({ children }, context) => element("del", {}, toHast(children, context)),
  break: () => element("br", {}),
  phrase: (node, context) => toHast(context.resolution.contentOf(node), context),
  html: ({ value }) => ({ type: "raw", value }),

  link(node, context) {
    const { address, url = node.url, isLabelled, isDead } = context.resolution.resolvedLinkOf(node);
    const content = context.resolution.contentOf(node);
    if (isDead || context.isInLink || isScriptUrl(url)) return toHast(content, context);
    const href = address ? context.hrefOf(address) : url;
    const properties = {
      className: isLabelled ? ["xref"] : schemeClass(node.url),
      href,
      title: node.title ?? undefined,
    };
    return element("a", properties, toHast(content, { ...context, isInLink: true }));
  },

  image(node, { resolution }) {
    const { alt, title, properties } = node;
    const className = schemeClass(node.url);
    return element("img", {
      className,
      ...properties,
      src: resolution.urlOf(node),
      alt: alt ?? "",
      title: title ?? undefined,
    });
  },

  span(node, context) {
    const properties = { id: context.resolution.idOf(node), className: node.isKey ? ["keycap"] : undefined };
    return element(node.isKey ? "kbd" : "span", properties, toHast(node.children, context));
  },

  role(node, context) {
    const { name, value } = node;
    if (!isOneOf(ROLES, name)) return toHast([inlineCode(value)], context);
    const shown = element(name === "manpage" ? "span" : "code", classed(ROLE_CLASSES[name]), [plain(value)]);
    const { address, url } = context.resolution.resolvedLinkOf(node);
    const href = address ? context.hrefOf(address) : url;
    return href && !context.isInLink ? element("a", { href }, [shown]) : shown;
  },

  footnoteReference(node, { resolution, isInLink, hrefOf }) {
    const { address } = resolution.resolvedLinkOf(node);
    const mark = plain(`[${node.number}]`);
    const link = address && !isInLink ? element("a", { href: hrefOf(address) }, [mark]) : mark;
    return element("sup", { id: resolution.idOf(node), className: ["footnote"] }, [link]);
  },

  htmlElement(node, context) {
    const { tagName, properties, children } = node;
    const { url: srcSet, isDead } = context.resolution.resolvedLinkOf(node);
    if (isDead) return [];
    const content = toHast(children, tagName === "a" ? { ...context, isInLink: true } : context);
    const prose = tagName === "td" && proseClasses(node);
    const className = prose && [properties.className ?? [], prose].flat().map(String);
    return element(tagName, { ...properties, ...(srcSet && { srcSet }), ...(className && { className }) }, content);
  },
};
