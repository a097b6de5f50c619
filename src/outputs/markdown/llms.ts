import { locationOf, pageUrl } from "../../common/url.js";
import type { Settings } from "../../config/settings.js";
import type { Manual } from "../../model/manual.js";
import { escapeOnOneLine } from "../../render/markdown/ordinary.js";
import type { Output, OutputFile } from "../output.js";
import { descriptionOf, siteTitleOf, trailOf } from "../page-facts.js";
import type { Page } from "../pages/layout.js";
import { paginate } from "../pages/paginate.js";

export const LLMS_INDEX = "llms.txt";

/** llmstxt.org's name for the list that a reader may skip, in any language. */
const OPTIONAL = "Optional";

export const markdownNameOf = ({ name }: Page): string => name.replace(/(\.\w+)?$/, ".md");

/** `llms.txt` as llmstxt.org describes it, and each page as Markdown. */
export const llmsFiles: Output = (manual, { settings, memory }) => {
  if (!settings.llms) return [];
  const layout = paginate(manual, settings.layout === "single" ? "single" : "split", memory);
  const fileOf = (page: Page): OutputFile => ({
    path: markdownNameOf(page),
    yields: "loudly",
    // The Markdown writer is large, and other builds never load it.
    render: async () => (await import("./page.js")).writePage({ page, layout }, manual),
  });
  return [
    { path: LLMS_INDEX, yields: "quietly", render: () => writeIndex(layout.pages, manual, settings) },
    ...layout.pages.map(fileOf),
  ];
};

function writeIndex(pages: Page[], manual: Manual, settings: Settings): string {
  const { resolution } = manual;
  const title = siteTitleOf(manual, settings);
  const top = settings.baseUrl && !settings.isPreview ? locationOf(settings.baseUrl).url : "";
  const about = (page: Page): string => escapeOnOneLine(descriptionOf(page, title, resolution));
  const lists = new Map<string, string[]>();
  const optional: string[] = [];
  for (const page of pages) {
    const [, part = page.nav.children.length > 0 && page.nav.parent ? page.nav : undefined] = trailOf(page);
    const name = part?.label ?? resolution.words.contents;
    const url = (top + pageUrl(markdownNameOf(page))).replace(/[()]/g, (mark) => (mark === "(" ? "%28" : "%29"));
    const [first] = page.pieces;
    const list = first?.type === "title" && first.isCode ? optional : (lists.get(name) ?? []);
    list.push(`- [${escapeOnOneLine(page.title)}](${url}): ${about(page)}`);
    if (list !== optional) lists.set(name, list);
  }
  const sections = [...lists, [OPTIONAL, optional] as const]
    .filter(([, items]) => items.length > 0)
    .map(([name, items]) => `## ${escapeOnOneLine(name)}\n\n${items.join("\n")}`);
  return `${[`# ${escapeOnOneLine(title)}`, `> ${about(pages[0] as Page)}`, ...sections].join("\n\n")}\n`;
}

/** An `llms.txt` as it must read one folder further up. `folder` is a URL, with its slash. */
export const indexAbove = (folder: string, index: string): string =>
  index.replace(/(?<!\\)\]\((?![a-z][a-z\d+.-]*:|[/#<])/gi, (opening) => opening + folder);
