import type { Root } from "hast";
import type { Origin } from "../../diagnostics/origin.js";
import { classed, element, type Hast, type HtmlContext, plain } from "../../html/hast.js";
import { optionToHast } from "../../html/option.js";
import type { Address } from "../../model/address.js";
import type { Section } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import { headingDepth } from "../../model/nodes.js";
import { notableInBlock } from "../../model/notable.js";
import type { Option } from "../../model/option.js";
import type { Project } from "../../settings/project.js";
import { printOption, printRecord } from "./records.js";
import { PositionedSink, type Sink } from "./sinks.js";
import type { ContentTheme, PageView } from "./theme.js";

/** Browsers can skip the layout of a list that is out of view, so a long one is written in parts. */
const OPTIONS_PER_LIST = 50;

const lineBreak = (): Hast => plain("\n");

function isWithin(section: Section | undefined, ancestor: Section): boolean {
  return section !== undefined && (section === ancestor || isWithin(section.parent, ancestor));
}

function classesOf(section: Section, theme: ContentTheme): string[] {
  if (theme.isFunction(section)) return ["section", "function"];
  return [section.kind === "page" ? "chapter" : section.kind];
}

/** Writes the content of a page: its pieces, nested in their sections. */
export function writeContent<Kind extends Sink>(
  view: PageView,
  theme: ContentTheme,
  { resolution }: Manual,
  sink: Kind,
): Kind {
  const { page, layout } = view;
  const hrefOf = (address: Address): string => layout.hrefOf(address, page);
  const contextOf = (origin: Origin, level: number): HtmlContext => ({
    style: theme.style,
    resolution,
    hrefOf,
    level,
    isInLink: false,
    onPosition: sink.positionsIn?.(origin),
    within: sink.positionsIn && ((text) => contextOf(text, level)),
  });
  const open: { section: Section; level: number }[] = [];
  const base = page.pieces[0]?.type === "title" ? 1 : 0;
  const closeWhile = (condition: (section: Section) => boolean): void => {
    for (let last = open.at(-1); last && condition(last.section); last = open.at(-1)) {
      open.pop();
      sink.close();
      sink.add([lineBreak()]);
    }
  };
  for (const piece of page.pieces) {
    const { section } = piece;
    closeWhile((opened) => !isWithin(section, opened));
    switch (piece.type) {
      case "heading": {
        const level = headingDepth(theme.levelOf(section, base + open.length + 1));
        sink.open(theme.sectionTag, classesOf(section, theme));
        sink.add([...theme.heading(section, contextOf(section.origin, level), view), lineBreak()]);
        open.push({ section, level });
        break;
      }
      case "blocks": {
        const context = contextOf(section.origin, open.at(-1)?.level ?? 1);
        for (const block of piece.blocks) {
          // A heading's level depends on its page.
          if (sink.addHtml && !notableInBlock(block).some(({ type }) => type === "heading"))
            sink.addHtml(printRecord(layout.records.ofBlock(block), hrefOf));
          else sink.add(theme.blocks([block], context, section));
        }
        sink.add([lineBreak()]);
        break;
      }
      case "title":
        sink.add([
          element("h1", classed("title", ...(piece.isCode ? ["option-group"] : [])), [plain(piece.text)]),
          lineBreak(),
        ]);
        break;
      case "listAnchor": {
        const id = resolution.idOf(piece.list);
        if (id) sink.add([element("span", { id })]);
        break;
      }
      case "contents":
        sink.add(theme.contents(piece.navs, view));
        break;
      case "options": {
        const recordOf = sink.addHtml && layout.records.ofList(piece.list);
        const context = contextOf(section.origin, 1);
        writeOptions(piece.options, sink, (option) =>
          recordOf
            ? sink.addHtml?.(printOption(option, recordOf(option), hrefOf, piece.sharing?.get(option)))
            : sink.add(optionToHast(option, context, piece.sharing?.get(option))),
        );
      }
    }
  }
  closeWhile(() => true);
  return sink;
}

export const hasPlugins = ({ plugins }: Project): boolean => Boolean(plugins.remark || plugins.rehype);

/** The content of a page as the rehype plugins leave it. */
export async function pluggedTree(
  view: PageView,
  theme: ContentTheme,
  manual: Manual,
  { plugins, diagnostics }: Project,
): Promise<Root> {
  const { tree, origins } = writeContent(view, theme, manual, new PositionedSink());
  const { origin } = view.page.pieces[0]?.section ?? manual.root;
  return plugins.rehype ? plugins.rehype({ tree, origin, origins }, diagnostics) : tree;
}

function writeOptions(options: readonly Option[], sink: Sink, write: (option: Option) => void): void {
  for (let first = 0; first < options.length; first += OPTIONS_PER_LIST) {
    sink.open("dl", ["variablelist", "options"]);
    sink.add([lineBreak()]);
    for (const option of options.slice(first, first + OPTIONS_PER_LIST)) write(option);
    sink.close();
  }
  sink.add([lineBreak()]);
}
