import { type Section, titleOf } from "../../book/model.js";
import { dataPath, type NavItem } from "../../browser/protocol.js";
import { fillUrl, sourcePathOf } from "../../read/source-links.js";
import { pageUrl } from "../../tree/url.js";
import { html } from "../../write/html/markup.js";
import { dataFile, themeFile } from "../assets.js";
import { writeBody } from "../body.js";
import type { Entries } from "../entries/index.js";
import { hrefOfEntry, type Layout, type NavEntry, type Page } from "../layout/model.js";
import type { Dressing, Look, SiteFile, SitePlan } from "../look.js";
import { searchFiles } from "../search-index.js";
import { UserFiles } from "../user-files.js";
import { themeFrames } from "./frames.js";
import { descriptionOf, documentTitleOf, trailOf } from "./page-facts.js";
import { type Chrome, footer, shell } from "./shell.js";

/** docbuild's own look. */
export const THEMED: Look = { style: "theme", dress: (plan) => new ThemedSite(plan) };

const navName = ({ kind }: Layout): string => `nav-${kind}`;

function navItem(entry: NavEntry): NavItem {
  const { label, children, isOpen } = entry;
  if (children.length === 0) return [label, hrefOfEntry(entry)];
  return isOpen
    ? [label, hrefOfEntry(entry), children.map(navItem), 1]
    : [label, hrefOfEntry(entry), children.map(navItem)];
}

class ThemedSite implements Dressing {
  readonly #userFiles: UserFiles;
  readonly #common: Omit<Chrome, "home" | "nav">;
  readonly #positions = new Map<Page, number>();

  constructor(private readonly plan: SitePlan) {
    const { settings, inputs, book, layouts } = plan;
    const userFiles = new UserFiles(settings, inputs);
    const urlsOf = (files: string[]): string[] => files.flatMap((file) => userFiles.urlOf(file) ?? []);
    this.#userFiles = userFiles;
    this.#common = {
      title: settings.title ?? book.root.label ?? titleOf(book.root),
      language: settings.language,
      hasSearch: settings.search,
      stylesheets: urlsOf(settings.stylesheet),
      scripts: urlsOf(settings.script),
      logo: userFiles.urlOf(settings.logo),
      favicon: userFiles.urlOf(settings.favicon),
    };
    for (const { pages } of layouts) for (const [index, page] of pages.entries()) this.#positions.set(page, index);
  }

  page(page: Page, layout: Layout, entries: Entries): Buffer {
    const { settings, layouts, forwarding } = this.plan;
    const chrome = this.#chromeOf(layout);
    const position = this.#positions.get(page) as number;
    const other = layouts.find((one) => one !== layout);
    const counterpart = other?.pageOf(page.start);
    const canonical = settings.baseUrl && settings.baseUrl + pageUrl(page.name);
    const [first] = page.pieces;
    return shell(chrome, {
      title: documentTitleOf(page, chrome.title),
      description: descriptionOf(page, chrome.title),
      head: html`${forwarding.script(page)}${canonical && html`\n<link rel="canonical" href="${canonical}"/>`}`,
      trail: trailOf(page),
      body: writeBody(
        page,
        layout,
        themeFrames(page, layout, (section) => this.#editUrlOf(section)),
        entries,
      ),
      current: hrefOfEntry(page.entry),
      isLong: layout.kind === "single",
      footer: footer({
        previous: layout.pages[position - 1],
        next: layout.pages[position + 1],
        others: [
          [
            "Edit this page",
            first && !(first.type === "title" && first.isCode) ? this.#editUrlOf(first.section) : undefined,
          ],
          [
            other?.kind === "single" ? "View on one page" : "View as small pages",
            counterpart && pageUrl(counterpart.name, page.start.id),
          ],
        ],
      }),
    });
  }

  files(): SiteFile[] {
    const { settings, layouts, forwarding } = this.plan;
    const sitemap: SiteFile = { path: "sitemap.xml", yields: "quietly", render: () => this.#sitemap() };
    return [
      ...this.#userFiles.files(),
      ...["docbuild.css", "docbuild.js", "docbuild-scheme.js", "docbuild-icon.svg"].map(themeFile),
      ...layouts.map((layout) => dataFile(navName(layout), () => layout.nav.children.map(navItem))),
      ...forwarding.files(),
      ...(settings.baseUrl ? [sitemap] : []),
      { path: "404.html", yields: "quietly", render: () => this.#notFound() },
      { path: ".nojekyll", yields: "quietly", render: () => "" },
    ];
  }

  lateFiles(entries: Entries): SiteFile[] {
    return this.plan.settings.search ? searchFiles(this.plan, entries) : [];
  }

  #chromeOf(layout: Layout): Chrome {
    return { ...this.#common, home: hrefOfEntry(layout.nav), nav: dataPath(navName(layout)) };
  }

  #editUrlOf({ origin: { file } }: Section): string | undefined {
    const { settings } = this.plan;
    const isEditable = /\.(md|markdown|nix)$/i.test(file);
    return settings.editUrl && isEditable
      ? fillUrl(settings.editUrl, sourcePathOf(file, settings), settings)
      : undefined;
  }

  #notFound(): Buffer {
    const chrome = this.#chromeOf(this.plan.layouts[0]);
    return shell(chrome, {
      title: `Page not found · ${chrome.title}`,
      description: `${chrome.title} has no page at this address.`,
      head: html`<meta name="robots" content="noindex"/>\n${this.plan.forwarding.script()}`,
      trail: [],
      body: [
        html`<h1 class="title">Page not found</h1>
<p>There is no page at this address. Start from <a href="${chrome.home}">the front page</a>${chrome.hasSearch && ", or search for it"}.</p>\n`
          .html,
      ],
    });
  }

  #sitemap(): string {
    const { settings, layouts } = this.plan;
    const urls = layouts[0].pages.map(({ name }) => html`<url><loc>${settings.baseUrl}${pageUrl(name)}</loc></url>\n`);
    return html`<?xml version="1.0" encoding="UTF-8"?>\n<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${urls}</urlset>\n`
      .html;
  }
}
