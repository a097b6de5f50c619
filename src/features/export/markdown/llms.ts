import { locationOf, pageUrl } from "../../../core/common/url.js";
import type { Manual } from "../../../core/model/manual.js";
import type { Settings } from "../../../core/settings/settings.js";
import type { OutputFile } from "../../../core/site/output.js";
import { descriptionOf, siteTitleOf, trailOf } from "../../../core/site/page-facts.js";
import type { Page } from "../../../core/site/pages/layout.js";
import type { Site } from "../../../core/site/pages/site.js";
import { escapeOnOneLine } from "../../../writers/markdown/ordinary.js";
import { markdownNameOf, writePage } from "./page.js";

const LLMS_INDEX = "llms.txt";

/** llmstxt.org's name for the list that a reader may skip, in any language. */
const OPTIONAL = "Optional";

/** `llms.txt` as llmstxt.org describes it, and each page as Markdown. */
export function llmsFiles({ manual, project: { settings }, layouts: [layout] }: Site): OutputFile[] {
  const filesOf = (page: Page): OutputFile[] => {
    // Both files have the same text, so it is cached until the second is rendered.
    let kept: string | undefined;
    const render = (): string => {
      const text = kept ?? writePage({ page, layout }, manual);
      kept = kept === undefined ? text : undefined;
      return text;
    };
    return [
      { path: markdownNameOf(page), yields: "loudly", render },
      { path: `${page.name}.md`, yields: "quietly", render },
    ];
  };
  return [
    { path: LLMS_INDEX, yields: "quietly", render: () => writeIndex(layout.pages, manual, settings) },
    ...layout.pages.flatMap(filesOf),
  ];
}

function writeIndex(pages: Page[], manual: Manual, settings: Settings): string {
  const { resolution } = manual;
  const title = siteTitleOf(manual, settings);
  const top = settings.baseUrl && !settings.isPreview ? locationOf(settings.baseUrl).url : "";
  const about = (page: Page): string => escapeOnOneLine(descriptionOf(page, title, resolution));
  const lists = new Map<string, string[]>();
  const optional: string[] = [];
  for (const page of pages) {
    // A page is listed under the top-level item of the sidebar that holds it, or under itself if it has subpages.
    const { nav } = page;
    const part = trailOf(page)[1] ?? (nav.children.length > 0 && nav.parent ? nav : undefined);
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
