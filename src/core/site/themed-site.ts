import { dataPath, type NavItem } from "../addresses/protocol.js";
import { encodeUrlPart, locationOf, pageUrl, type SiteLocation } from "../common/url.js";
import type { Hast, HtmlContext } from "../html/hast.js";
import { html, type Markup } from "../html/markup.js";
import { THEME_STYLE } from "../html/styles.js";
import { isFunction, type Section } from "../model/book.js";
import { directionOf } from "../model/language.js";
import { linkToSource } from "../settings/source-links.js";
import { themedBlocks } from "./functions.js";
import { themedContents, themedHeading } from "./headings.js";
import { BASE_SCRIPT, notFoundPage } from "./not-found.js";
import type { OutputFile } from "./output.js";
import { descriptionOf, documentTitleOf, siteTitleOf, trailOf } from "./page-facts.js";
import { dataFile, themeFile } from "./pages/assets.js";
import { hrefOfNav, type Layout, type NavNode, type Page } from "./pages/layout.js";
import { pageFiles, type Site } from "./pages/site.js";
import type { PageView, Theme } from "./pages/theme.js";
import type { PageParts } from "./shell.js";
import { contentIdFor, footer, type SiteFacts, shell } from "./shell.js";
import { sitemapFile } from "./sitemap.js";
import { Surroundings } from "./surroundings.js";
import { UserFiles } from "./user-files.js";
import { wordsFile } from "./words-file.js";

/** The site in docbuild's own theme. */
export function themedFiles(site: Site, parts: readonly PageParts[]): OutputFile[] {
  const theme = new OwnTheme(site, parts);
  return [...pageFiles(site, theme), ...theme.files()];
}

const navName = ({ kind }: Layout): string => `nav-${kind}`;

function navItem(nav: NavNode): NavItem {
  const { label, children, isOpen } = nav;
  if (children.length === 0) return [label, hrefOfNav(nav)];
  return isOpen ? [label, hrefOfNav(nav), children.map(navItem), 1] : [label, hrefOfNav(nav), children.map(navItem)];
}

/** The edit URL of each source file. Computed before any page is rendered, so that a check reports faults too. */
function editUrlsOf({ manual, project }: Site): Map<string, string | undefined> {
  const { editUrl } = project.settings;
  const files = editUrl ? [...new Set(manual.sections.map(({ origin }) => origin.file))] : [];
  const editable = files.filter((file) => /\.(md|markdown|nix)$/i.test(file));
  return new Map(editable.map((file) => [file, linkToSource(file, editUrl, project).url]));
}

class OwnTheme implements Theme {
  readonly style = THEME_STYLE;
  readonly sectionTag = "section";
  readonly isFunction = isFunction;
  readonly blocks = themedBlocks;
  readonly contents = themedContents;
  readonly #userFiles: UserFiles;
  readonly #common: Omit<SiteFacts, "home" | "nav" | "hasSidebar">;
  readonly #location?: SiteLocation;
  readonly #editUrls: Map<string, string | undefined>;
  readonly #facts = new Map<Layout, SiteFacts>();
  readonly #positions = new Map<Page, number>();

  constructor(
    private readonly site: Site,
    private readonly parts: readonly PageParts[],
  ) {
    const { manual, project, layouts } = site;
    const { settings } = project;
    const userFiles = new UserFiles(project);
    const urlsOf = (files: string[]): string[] => files.flatMap((file) => userFiles.urlOf(file) ?? []);
    this.#userFiles = userFiles;
    this.#location = settings.baseUrl ? locationOf(settings.baseUrl) : undefined;
    this.#common = {
      title: siteTitleOf(manual, settings),
      language: settings.language,
      direction: directionOf(settings.language, settings.textDirection),
      words: manual.resolution.words,
      wordsScript: wordsFile(manual.resolution.words)?.path,
      contentId: contentIdFor(manual.targets),
      searchButton: parts.find(({ searchButton }) => searchButton)?.searchButton,
      stylesheets: urlsOf(settings.stylesheet),
      scripts: [...parts.flatMap(({ scripts = [] }) => scripts), ...urlsOf(settings.script)],
      logo: userFiles.urlOf(settings.logo),
      favicon: userFiles.urlOf(settings.favicon),
      surroundings: new Surroundings(site),
    };
    this.#editUrls = editUrlsOf(site);
    for (const layout of layouts) this.#facts.set(layout, this.#factsOf(layout));
    for (const { pages } of layouts) for (const [index, page] of pages.entries()) this.#positions.set(page, index);
  }

  levelOf(_: Section, depth: number): number {
    return depth;
  }

  heading(section: Section, context: HtmlContext, { page }: PageView): Hast[] {
    const isOtherFile = section.opensFile && section.origin.file !== page.pieces[0]?.section.origin.file;
    return themedHeading(section, context, isOtherFile ? this.#editUrlOf(section) : undefined);
  }

  get hasAuthorsHtml(): boolean {
    return Boolean(this.site.project.settings.head);
  }

  shell({ page, layout }: PageView): [Markup, Markup] {
    const { manual, layouts, forwarding } = this.site;
    const facts = this.#facts.get(layout) as SiteFacts;
    const assets = [...this.parts.flatMap(({ assetsOf }) => assetsOf?.({ page, layout }) ?? []), facts];
    const site = {
      ...facts,
      scripts: assets.flatMap(({ scripts }) => scripts),
      stylesheets: assets.flatMap(({ stylesheets }) => stylesheets),
    };
    const position = this.#positions.get(page) as number;
    const other = layouts.find((one) => one !== layout);
    const counterpart = other?.pageOf(page.start);
    // A release's site is not rebuilt when a newer one appears, so its canonical URL is at the root, which always leads
    // to the current release.
    const rootUrl = this.site.project.settings.outerSite?.url;
    const canonical = this.#location && (rootUrl ? locationOf(rootUrl) : this.#location).url + pageUrl(page.name);
    const [first] = page.pieces;
    const description = descriptionOf(page, site.title, manual.resolution);
    const image = this.#location && site.logo && this.#location.url + site.logo;
    const preview = { title: page.title, description, siteTitle: site.title, url: canonical, image };
    return shell(site, {
      name: page.name,
      title: documentTitleOf(page, site.title),
      description,
      head: html`${forwarding.script(page)}${canonical && html`\n<link rel="canonical" href="${canonical}"/>`}${site.surroundings.openGraph(preview)}`,
      trail: trailOf(page),
      current: hrefOfNav(page.nav),
      badges: this.parts.flatMap(({ badge }) => badge?.({ page, layout }) ?? []),
      isLong: layout.kind === "single",
      footer: footer(page, site.words, {
        previous: layout.pages[position - 1],
        next: layout.pages[position + 1],
        own: site.surroundings.footer(page.name),
        others: [
          [
            site.words.editPage,
            first && !(first.type === "title" && first.isCode) ? this.#editUrlOf(first.section) : undefined,
          ],
          [
            other?.kind === "single" ? site.words.viewSingle : site.words.viewSplit,
            counterpart && pageUrl(counterpart.name, page.start.id),
          ],
        ],
      }),
    });
  }

  files(): OutputFile[] {
    const { layouts, forwarding } = this.site;
    const { outerSite, basePath } = this.site.project.settings;
    const root = this.#location?.path ?? (outerSite ? undefined : basePath);
    const badges = this.parts.flatMap(({ badge }) => badge?.() ?? []);
    const notFound = (): string => notFoundPage(this.#factsOf(layouts[0]), forwarding.script(), root, badges);
    const pageNames = layouts[0].pages.map(({ name }) => name);
    return [
      ...this.#userFiles.files(),
      ...[wordsFile(this.#common.words) ?? []].flat(),
      ...["docbuild.css", "docbuild.js", "docbuild-scheme.js", "docbuild-icon.svg"].map(themeFile),
      ...layouts.map((layout) => dataFile(navName(layout), () => layout.nav.children.map(navItem))),
      ...forwarding.files(root ?? (outerSite ? `/${encodeUrlPart(outerSite.folder)}/` : "/")),
      ...(this.#location ? [sitemapFile(this.#location.url, pageNames)] : []),
      ...(root ? [] : [themeFile(BASE_SCRIPT)]),
      { path: "404.html", yields: "quietly", render: notFound },
      { path: ".nojekyll", yields: "quietly", render: () => "" },
    ];
  }

  #factsOf(layout: Layout): SiteFacts {
    const { nav } = layout;
    return {
      ...this.#common,
      home: hrefOfNav(nav),
      nav: dataPath(navName(layout)),
      hasSidebar: nav.children.length > 0,
    };
  }

  #editUrlOf({ origin, kind }: Section): string | undefined {
    // The chapters for a flake's outputs are generated, so no file has their text.
    return kind === "chapter" && origin.file.endsWith(".nix") ? undefined : this.#editUrls.get(origin.file);
  }
}
