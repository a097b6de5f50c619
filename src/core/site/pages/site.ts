// What both kinds of site share: a manual cut into pages, their content, and the forwarding of addresses.

import { INVENTORY, printInventory } from "../../addresses/inventory.js";
import type { HtmlStyle } from "../../html/hast.js";
import { legalInXml } from "../../html/markup.js";
import type { Manual } from "../../model/manual.js";
import type { Project } from "../../settings/project.js";
import { fileInPieces, type OutputFile } from "../output.js";
import { hasPlugins, pluggedTree, writeContent } from "./content.js";
import { Forwarding } from "./forwarding.js";
import type { Layout } from "./layout.js";
import { paginate } from "./paginate.js";
import { Records } from "./records.js";
import { RecordSink, TextSink } from "./sinks.js";
import type { ContentTheme, PageView, Theme } from "./theme.js";

/** A manual that is cut into pages. */
export interface Site {
  manual: Manual;
  project: Project;
  /** Addresses are forwarded to the first layout. */
  layouts: [Layout, ...Layout[]];
  forwarding: Forwarding;
}

export function planSite(manual: Manual, project: Project, style: HtmlStyle): Site {
  const records = new Records(manual, style);
  const { layout } = project.settings;
  const layouts: Site["layouts"] = [paginate(manual, layout === "single" ? "single" : "split", records)];
  if (layout === "both") layouts.push(paginate(manual, "single", records, true));
  return {
    manual,
    project,
    layouts,
    forwarding: new Forwarding(manual.targets, layouts, {
      words: manual.resolution.words,
      language: project.settings.language,
    }),
  };
}

/** The pages, and the inventory of their addresses. */
export function pageFiles(site: Site, theme: Theme): OutputFile[] {
  const { manual, project, layouts, forwarding } = site;
  const pages = layouts.flatMap((layout) => layout.pages.map((page) => ({ page, layout })));
  const starts = new Map([...pages.map(({ page }) => [page.name, page.start] as const), ...forwarding.formerPages]);
  return [
    ...pages.map((view) => ({ ...pageFile(view, theme, site), isPage: true })),
    fileInPieces(INVENTORY, () => printInventory(manual, starts, project.settings)),
  ];
}

function pageFile(view: PageView, theme: Theme, { manual, project }: Site): OutputFile {
  const path = view.page.name;
  const inShell = (content: string[]): string[] => {
    const [opening, closing] = theme.shell(view);
    return [opening.html].concat(content, closing.html);
  };
  const isXml = /\.xhtml$/i.test(path);
  // docbuild's own HTML is well-formed XML, so a page is parsed only if it holds another's.
  if (isXml && (theme.hasAuthorsHtml || hasPlugins(project)))
    return { path, render: async () => (await import("./xhtml.js")).xhtmlPage(view, theme, manual, project) };
  if (hasPlugins(project))
    return { path, render: async () => inShell([await contentOf(view, theme, manual, project)]).join("") };
  return fileInPieces(path, () => {
    const pieces = inShell(writeContent(view, theme, manual, new RecordSink()).pieces);
    return isXml ? pieces.map(legalInXml) : pieces;
  });
}

/** The content of a page as HTML. */
export async function contentOf(
  view: PageView,
  theme: ContentTheme,
  manual: Manual,
  project: Project,
): Promise<string> {
  if (!hasPlugins(project)) return writeContent(view, theme, manual, new TextSink()).pieces.join("");
  const { stringify } = await import("../../html/stringify.js");
  return stringify(await pluggedTree(view, theme, manual, project));
}
