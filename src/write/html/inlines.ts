import type { Inline, RoleName } from "../../tree/nodes.js";
import { isScriptUrl } from "../../tree/url.js";
import { codeSpan } from "./code.js";
import { classed, element, type Handlers, plain, raw } from "./context.js";

const ROLE_CLASSES: Record<RoleName, string> = {
  option: "option",
  command: "command",
  file: "filename",
  env: "envar",
  var: "varname",
  manpage: "citerefentry",
};

export const INLINE_HANDLERS: Handlers<Inline> = {
  text: ({ value }) => plain(value),
  inlineCode: ({ value }, { style }) => raw(codeSpan(value, style)),
  emphasis: ({ children }, context, convert) => element("em", {}, convert(children, context)),
  strong: ({ children }, context, convert) => element("strong", {}, convert(children, context)),
  delete: ({ children }, context, convert) => element("del", {}, convert(children, context)),
  break: () => element("br", {}),

  link({ url, address, title, children, isLabelled, isDead }, context, convert) {
    if (isDead || context.isInLink || isScriptUrl(url)) return convert(children, context);
    const properties = {
      className: isLabelled ? ["xref"] : undefined,
      href: address ? context.hrefOf(address) : url,
      title,
    };
    return element("a", properties, convert(children, { ...context, isInLink: true }));
  },

  image: ({ url, alt, title, properties }) => element("img", { ...properties, src: url, alt, title }),

  span: ({ id, isKey, children }, context, convert) =>
    element(isKey ? "kbd" : "span", { id, className: isKey ? ["keycap"] : undefined }, convert(children, context)),

  role({ name, value, url, address }, context) {
    const isBold = name === "command" && context.style === "classic";
    const content = isBold ? element("strong", {}, [plain(value)]) : plain(value);
    const shown = element(isBold || name === "manpage" ? "span" : "code", classed(ROLE_CLASSES[name]), [content]);
    const href = address ? context.hrefOf(address) : url;
    return href && !context.isInLink ? element("a", { href }, [shown]) : shown;
  },

  footnoteReference({ id, number, address }, context) {
    const mark = plain(`[${number}]`);
    const link = address && !context.isInLink ? element("a", { href: context.hrefOf(address) }, [mark]) : mark;
    return element("sup", { id, className: ["footnote"] }, [link]);
  },

  htmlElement: ({ tagName, properties, children }, context, convert) =>
    element(tagName, properties, convert(children, tagName === "a" ? { ...context, isInLink: true } : context)),
};
