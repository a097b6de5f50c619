import { dataPath, type NavItem } from "../../browser/protocol.js";
import { pageUrl } from "../../common/url.js";
import { fillUrl, sourcePathOf } from "../../config/source-links.js";
import { type Section, titleOf } from "../../model/book.js";
import type { Hast, HtmlContext } from "../../render/html/hast.js";
import { html, type Markup } from "../../render/html/markup.js";
import { THEME_STYLE } from "../../render/html/styles.js";
import type { Output, OutputFile } from "../output.js";
import { dataFile, themeFile } from "../pages/assets.js";
import { pageFiles, planSite, type Site } from "../pages/index.js";
import { hrefOfNav, type Layout, type NavNode, type Page } from "../pages/layout.js";
import type { PageView, Theme } from "../pages/theme.js";
import { themedContents, themedHeading } from "./headings.js";
import { descriptionOf, documentTitleOf, trailOf } from "./page-facts.js";
import { searchFiles } from "./search-index.js";
import { footer, type SiteFacts, shell } from "./shell.js";
import { UserFiles } from "./user-files.js";

/** The site in docbuild's own theme. */
export const themedSite: Output = (manual, project) => {
  const site = planSite(manual, project);
  const theme = new OwnTheme(site);
  return [...pageFiles(site, theme), ...theme.files(), ...(project.settings.search ? searchFiles(site) : [])];
};

const navName = ({ kind }: Layout): string => `nav-${kind}`;

function navItem(nav: NavNode): NavItem {
  const { label, children, isOpen } = nav;
  if (children.length === 0) return [label, hrefOfNav(nav)];
  return isOpen ? [label, hrefOfNav(nav), children.map(navItem), 1] : [label, hrefOfNav(nav), children.map(navItem)];
}

class OwnTheme implements Theme {
  readonly style = THEME_STYLE;
  readonly sectionTag = "section";
  readonly contents = themedContents;
  readonly #userFiles: UserFiles;
  readonly #common: Omit<SiteFacts, "home" | "nav">;
  readonly #positions = new Map<Page, number>();

  constructor(private readonly site: Site) {
    const { manual, project, layouts } = site;
    const { settings } = project;
    const userFiles = new UserFiles(project);
    const urlsOf = (files: string[]): string[] => files.flatMap((file) => userFiles.urlOf(file) ?? []);
    this.#userFiles = userFiles;
    this.#common = {
      title: settings.title ?? manual.root.label ?? titleOf(manual.root, manual.resolution),
      language: settings.language,
      hasSearch: settings.search,
      stylesheets: urlsOf(settings.stylesheet),
      scripts: urlsOf(settings.script),
      logo: userFiles.urlOf(settings.logo),
      favicon: userFiles.urlOf(settings.favicon),
    };
    for (const { pages } of layouts) for (const [index, page] of pages.entries()) this.#positions.set(page, index);
  }

  levelOf(_: Section, depth: number): number {
    return depth;
  }

  heading(section: Section, context: HtmlContext, { page }: PageView): Hast[] {
    const isOtherFile = section.opensFile && section.origin.file !== page.pieces[0]?.section.origin.file;
    return themedHeading(section, context, isOtherFile ? this.#editUrlOf(section) : undefined);
  }

  shell({ page, layout }: PageView): [Markup, Markup] {
    const { manual, project, layouts, forwarding } = this.site;
    const { settings } = project;
    const site = this.#factsOf(layout);
    const position = this.#positions.get(page) as number;
    const other = layouts.find((one) => one !== layout);
    const counterpart = other?.pageOf(page.start);
    const canonical = settings.baseUrl && settings.baseUrl + pageUrl(page.name);
    const [first] = page.pieces;
    return shell(site, {
      title: documentTitleOf(page, site.title),
      description: descriptionOf(page, site.title, manual.resolution),
      head: html`${forwarding.script(page)}${canonical && html`\n<link rel="canonical" href="${canonical}"/>`}`,
      trail: trailOf(page),
      current: hrefOfNav(page.nav),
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

  files(): OutputFile[] {
    const { project, layouts, forwarding } = this.site;
    const { settings } = project;
    const sitemap: OutputFile = { path: "sitemap.xml", yields: "quietly", render: () => this.#sitemap() };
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

  #factsOf(layout: Layout): SiteFacts {
    return { ...this.#common, home: hrefOfNav(layout.nav), nav: dataPath(navName(layout)) };
  }

  #editUrlOf({ origin: { file } }: Section): string | undefined {
    const { settings } = this.site.project;
    const isEditable = /\.(md|markdown|nix)$/i.test(file);
    return settings.editUrl && isEditable
      ? fillUrl(settings.editUrl, sourcePathOf(file, settings), settings)
      : undefined;
  }

  #notFound(): string {
    const site = this.#factsOf(this.site.layouts[0]);
    const [opening, closing] = shell(site, {
      title: `Page not found · ${site.title}`,
      description: `${site.title} has no page at this address.`,
      head: html`<meta name="robots" content="noindex"/>\n${this.site.forwarding.script()}`,
      trail: [],
    });
    return html`${opening}<h1 class="title">Page not found</h1>
<p>There is no page at this address. Start from <a href="${site.home}">the front page</a>${site.hasSearch && ", or search for it"}.</p>
${closing}`.html;
  }

  #sitemap(): string {
    const { project, layouts } = this.site;
    const urls = layouts[0].pages.map(
      ({ name }) => html`<url><loc>${project.settings.baseUrl}${pageUrl(name)}</loc></url>\n`,
    );
    return html`<?xml version="1.0" encoding="UTF-8"?>\n<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${urls}</urlset>\n`
      .html;
  }
}
