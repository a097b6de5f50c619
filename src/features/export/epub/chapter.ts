import type { Element, RootContent } from "hast";
import { pageUrl, splitUrl } from "../../../core/common/url.js";
import { classed, element, type Hast, plain } from "../../../core/html/hast.js";
import type { Direction } from "../../../core/model/language.js";
import type { Page } from "../../../core/site/pages/layout.js";
import { allowedProperties, allowedTag, withParts } from "./content-model.js";
import type { Images } from "./images.js";
import { outsideUrl, safeId } from "./urls.js";

/** The book-wide state that a chapter needs for its links and images. */
interface BookContext {
  /** The names of all chapters' files. */
  pages: ReadonlySet<string>;
  images: Images;
  direction: Direction;
  baseUrl?: string;
}

const LEFT_OUT = /^(script|style|template|source|link|meta|colgroup|col)$/;

const hasClass = ({ properties: { className } }: Element, name: string): boolean =>
  Array.isArray(className) && className.includes(name);

/** The content of a page, made fit for a book: valid, and in need of no file that the book lacks. */
export class Chapter {
  readonly body: Hast[];
  /** The manifest `properties` that this chapter needs. */
  readonly features = new Set<"mathml" | "svg">();
  readonly #ids = new Set<string>();
  readonly #ownLinks: Element[] = [];
  readonly #siteUrl?: string;
  #isInLink = false;

  constructor(
    content: readonly RootContent[],
    private readonly page: Page,
    private readonly bookContext: BookContext,
  ) {
    this.#siteUrl = bookContext.baseUrl && bookContext.baseUrl + pageUrl(page.declared);
    this.body = this.#fit(content, "body");
    for (const { properties } of this.#ownLinks)
      if (!this.#ids.has(String(properties.href).slice(1))) properties.href = undefined;
  }

  #fit(nodes: readonly RootContent[], parent: string): Hast[] {
    const result: Hast[] = [];
    for (const node of nodes) {
      const fitted = node.type === "element" ? this.#element(node, parent) : node.type === "text" && node;
      if (fitted) result.push(fitted);
    }
    return withParts(parent, result);
  }

  #element(node: Element, parent: string): Hast | undefined {
    if (LEFT_OUT.test(node.tagName) || hasClass(node, "dark-only")) return undefined;
    if (node.tagName === "math" || node.tagName === "svg") {
      this.features.add(node.tagName === "math" ? "mathml" : "svg");
      return node.tagName === "math" ? asMathml3(node) : node;
    }
    if (node.tagName === "input") return plain(node.properties.checked ? "☑" : "☐");
    if (node.tagName === "img") return this.#image(node);
    const tagName = node.tagName === "a" && this.#isInLink ? "span" : allowedTag(node.tagName, parent);
    const made = element(tagName, allowedProperties(node, tagName));
    const { properties } = made;
    if (node.properties.id) properties.id = this.#claim(String(node.properties.id));
    if (node.tagName === "summary") properties.className = ["title"];
    // EPUB forbids the CSS `direction` property, so code gets a `dir` attribute.
    if (this.bookContext.direction === "rtl" && /^(pre|code)$/.test(tagName)) properties.dir = "ltr";
    if (tagName === "a") return this.#link(made, node);
    made.children = this.#fit(node.children, tagName);
    if (hasClass(node, "footnote")) markNote(made);
    return made;
  }

  /** Claims an id in this chapter. Undefined if it is taken. */
  #claim(written: string): string | undefined {
    const id = safeId(written);
    if (this.#ids.has(id)) return undefined;
    this.#ids.add(id);
    return id;
  }

  #link(made: Element, { properties, children }: Element): Element {
    const href = properties.href ? this.#hrefOf(String(properties.href)) : undefined;
    this.#isInLink = true;
    made.children = this.#fit(children, "a");
    this.#isInLink = false;
    if (!href) return { ...made, tagName: "span" };
    made.properties.href = href;
    if (href.startsWith("#")) this.#ownLinks.push(made);
    return made;
  }

  /** A link's target in the book. A file that only the site has, such as a download, is linked on the site. */
  #hrefOf(url: string): string | undefined {
    const { path, anchor } = splitUrl(url);
    if (path && !this.bookContext.pages.has(path)) return outsideUrl(url, this.#siteUrl);
    return anchor ? `${path}#${safeId(anchor)}` : path;
  }

  /**
   * Embeds an image. If the book cannot hold it, its alt text is shown instead, as a link if the image is on the web.
   */
  #image(node: Element): Hast {
    const [url, alt] = [String(node.properties.src ?? ""), String(node.properties.alt ?? "")];
    const src = this.bookContext.images.add(url, this.page.declared);
    if (src) return element("img", { ...allowedProperties(node, "img"), src, alt });
    const href = this.#isInLink ? undefined : outsideUrl(url, this.#siteUrl);
    const label = plain(alt || (url.startsWith("data:") ? "" : url));
    return element(href ? "a" : "span", { ...classed("image"), href }, [label]);
  }
}

/** Marks a footnote or its reference with `epub:type`, so that e-readers can show the note as a pop-up. */
function markNote({ tagName, properties, children: [first] }: Element): void {
  if (tagName === "div") properties["epub:type"] = "footnote";
  else if (first?.type === "element" && first.tagName === "a") first.properties["epub:type"] = "noteref";
}

const SETS_STYLE = /^(math|mstyle)$/;

/** Wraps `displaystyle` and `scriptlevel` in `<mstyle>`, since EPUB's MathML 3 does not allow them on every element. */
function asMathml3(node: Element): Element {
  const children = node.children.map((child) => (child.type === "element" ? asMathml3(child) : child));
  const { displaystyle, scriptlevel, ...own } = node.properties;
  if (SETS_STYLE.test(node.tagName) || (displaystyle ?? scriptlevel) === undefined) return { ...node, children };
  const styled = (content: Element["children"]): Element => element("mstyle", { displaystyle, scriptlevel }, content);
  // An `mtable` does not inherit `displaystyle`, so it keeps the attribute too.
  if (node.tagName === "mtable") return styled([element("mtable", { ...own, displaystyle }, children)]);
  return node.tagName === "mtd"
    ? element("mtd", own, [styled(children)])
    : styled([element(node.tagName, own, children)]);
}
