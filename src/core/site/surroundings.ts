import { pageUrl, seenFrom } from "../common/url.js";
import { type Hast, toHast } from "../html/hast.js";
import { html, Markup } from "../html/markup.js";
import { printOwnHast } from "../html/print.js";
import { THEME_STYLE } from "../html/styles.js";
import type { Address } from "../model/address.js";
import type { Site } from "./pages/site.js";

/** What other sites show of a page when it is shared. */
interface Preview {
  title: string;
  description: string;
  siteTitle: string;
  url?: string;
  image?: string;
}

/** What the settings put around every page: links, a footer, and tags for the head. */
export class Surroundings {
  /** The author's own tags, which are trusted as a script is. */
  readonly head: Markup;
  readonly #ownGraphNames: Set<string | undefined>;

  constructor(private readonly site: Site) {
    const { settings, files } = site.project;
    const tags = settings.head && files.text(settings.head)?.text.trim();
    this.head = new Markup(tags ? `\n${tags}` : "");
    this.#ownGraphNames = new Set(Array.from(this.head.html.matchAll(/["']og:(\w+)["']/g), ([, name]) => name));
  }

  links(page: string): Markup | false {
    const links = Object.entries(this.site.project.settings.link ?? {}).map(
      ([label, url]) => html`<a href="${seenFrom(page, url)}">${label}</a>`,
    );
    return links.length > 0 && html`<div class="site-links">${links}</div>`;
  }

  footer(page: string): Markup | undefined {
    const { manual, layouts } = this.site;
    if (!manual.footer) return undefined;
    const hrefOf = (address: Address): string => pageUrl(layouts[0].pageOf(address)?.name ?? "", address.id);
    const content = toHast(manual.footer.blocks, {
      style: THEME_STYLE,
      resolution: manual.resolution,
      hrefOf,
      level: 1,
    });
    moveTo(page, content);
    return html`<div class="site-footer">${new Markup(printOwnHast(content))}</div>`;
  }

  /** The Open Graph tags, except those that the author's `head` file already has. */
  openGraph({ title, description, siteTitle, url, image }: Preview): Markup[] {
    return Object.entries({ type: "website", site_name: siteTitle, title, description, url, image })
      .filter(([name, content]) => content && !this.#ownGraphNames.has(name))
      .map(([name, content]) => html`\n<meta property="og:${name}" content="${content}"/>`);
  }
}

/** Makes the footer's URLs relative to `page`, and drops its ids, which could clash with the page's. */
function moveTo(page: string, nodes: Hast[]): void {
  for (const node of nodes) {
    if (node.type !== "element") continue;
    const { properties } = node;
    properties.id = undefined;
    for (const name of ["href", "src"])
      if (properties[name]) properties[name] = seenFrom(page, String(properties[name]));
    moveTo(page, node.children);
  }
}
