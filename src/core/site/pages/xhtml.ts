// Pages that browsers parse as XML, and that hold HTML of the author or of plugins.

import type * as hast from "hast";
import { raw } from "hast-util-raw";
import { legalInXml } from "../../html/markup.js";
import { printXhtml } from "../../html/xml.js";
import type { Manual } from "../../model/manual.js";
import type { Project } from "../../settings/project.js";
import { hasPlugins, pluggedTree, writeContent } from "./content.js";
import { TextSink, TreeSink } from "./sinks.js";
import type { ContentTheme, PageView, Theme } from "./theme.js";

/** Where the content goes, while the shell is parsed. */
const SLOT = "\u{10fffd}content\u{10fffd}";

/** The content of a page as elements and text alone. The raw HTML of plugins is parsed. */
export async function contentTree(
  view: PageView,
  theme: ContentTheme,
  manual: Manual,
  project: Project,
): Promise<hast.RootContent[]> {
  if (!hasPlugins(project)) return writeContent(view, theme, manual, new TreeSink()).tree.children;
  return (raw(await pluggedTree(view, theme, manual, project)) as hast.Root).children;
}

export async function xhtmlPage(view: PageView, theme: Theme, manual: Manual, project: Project): Promise<string> {
  const value = theme
    .shell(view)
    .map(({ html }) => html)
    .join(SLOT);
  const shell = raw({ type: "root", children: [{ type: "doctype" }, { type: "raw", value }] }) as hast.Root;
  const [opening, closing] = printXhtml(shell.children).split(SLOT);
  const content = hasPlugins(project)
    ? printXhtml(await contentTree(view, theme, manual, project))
    : legalInXml(writeContent(view, theme, manual, new TextSink()).pieces.join(""));
  return `<!DOCTYPE html>\n${opening}${content}${closing}\n`;
}
