import { dirname } from "node:path";
import GithubSlugger from "github-slugger";
import { MARKDOWN_EXPORT_MARK } from "../../../core/common/names.js";
import { encodeUrlPart, isAbsoluteUrl, pageUrl, splitUrl } from "../../../core/common/url.js";
import { wayTo } from "../../../core/host/paths.js";
import { headingOf, type Section } from "../../../core/model/book.js";
import { copiesOf, type Manual } from "../../../core/model/manual.js";
import { type Block, type Inline, phrase, text } from "../../../core/model/nodes.js";
import { blocksOfProse, forEachProse } from "../../../core/model/option.js";
import type { ResolvedLink } from "../../../core/model/resolution.js";
import { lineOf } from "../../../core/model/text.js";
import { walk } from "../../../core/model/walk.js";
import type { Piece } from "../../../core/site/pages/layout.js";
import type { Format } from "../format.js";
import { BookIds, type ContentsEntry, contentsOf, fromTop, piecesOf } from "../one-file.js";
import { Relocated } from "../relocated.js";
import { heading, type LinkItem, linkList, writeDocument } from "./document.js";

/** The whole book as one file that GitHub renders. */
export const markdownBook: Format = (manual, { settings }, file) => {
  const sources = copiesOf(manual);
  const urlOfFile = (url: string): string => {
    if (settings.baseUrl) return settings.baseUrl + url;
    const { path, anchor } = splitUrl(url);
    const source = sources.get(path);
    return source ? encodeUrlPart(wayTo(dirname(file), source)) + pageUrl("", anchor) : url;
  };
  return [{ path: "manual.md", render: () => `${MARKDOWN_EXPORT_MARK}\n${write(manual, settings.title, urlOfFile)}` }];
};

function write(manual: Manual, title: string | undefined, urlOfFile: (url: string) => string): string {
  const { root } = manual;
  const shown = (section: Section): Inline[] => (title && section === root ? [text(title)] : headingOf(section));
  const pieces = piecesOf(root, manual);
  const entries = contentsOf(root, manual);
  const contents = entries.length > 0 ? [heading(1, [phrase("contents")])] : [];
  const firstChapter = pieces.findIndex(({ section }) => section !== root);
  pieces.splice(firstChapter, 0, { type: "blocks", blocks: contents, section: root });
  if (manual.footer)
    pieces.push({ type: "blocks", blocks: [{ type: "thematicBreak" }, ...manual.footer.blocks], section: root });

  const given = githubSlugsIn(pieces, shown, manual);
  // Ids are lower-cased, since GitHub may do that to anchors.
  const spelling = (id: string): string => id.toLowerCase();
  const ids = new BookIds(manual, { spelling, given });
  const anchorOf = (owner: object, written?: string): string | undefined => {
    const id = ids.of(owner) ?? (written && spelling(written));
    return id && given.get(id) !== owner ? id : undefined;
  };
  const resolvedLinkOf = (resolved: ResolvedLink): ResolvedLink => {
    const { address, url } = resolved;
    if (address) {
      const id = spelling(ids.at(address));
      return { ...resolved, address: { ...address, id }, url: pageUrl("", id) };
    }
    return url && !isAbsoluteUrl(url) && !url.startsWith("#")
      ? { ...resolved, url: urlOfFile(fromTop(url)) }
      : resolved;
  };
  const itemOf = ({ label, section, children }: ContentsEntry): LinkItem => ({
    label,
    url: pageUrl("", ids.of(section)),
    children: children.map(itemOf),
  });
  contents.push(...linkList(entries.map(itemOf)));
  return writeDocument(pieces, {
    resolution: new Relocated(manual.resolution, { idOf: anchorOf, resolvedLinkOf }),
    headingOf: shown,
    anchorOf,
  });
}

/** The slugs that GitHub will give the headings, each with the section, heading or option that gets it. */
function githubSlugsIn(
  pieces: Piece[],
  shown: (section: Section) => Inline[],
  { resolution }: Manual,
): Map<string, object> {
  const slugger = new GithubSlugger();
  const slugs = new Map<string, object>();
  const add = (owner: object, title: Inline[]): void => {
    let isWords = true;
    walk(title, ({ type }) => {
      isWords &&= /^(text|inlineCode|role|emphasis|strong|link|phrase)$/.test(type);
    });
    const slug = slugger.slug(lineOf(title, resolution));
    // GitHub's slug is uncertain for a heading with other markup, so a dummy owner makes the heading get an explicit
    // anchor.
    slugs.set(slug, isWords && slug ? owner : {});
  };
  const addWithin = (blocks: Block[]): void =>
    walk(blocks, (node) => {
      if (node.type === "heading") add(node, node.children);
    });
  for (const piece of pieces) {
    if (piece.type === "heading") add(piece.section, shown(piece.section));
    else if (piece.type === "blocks") addWithin(piece.blocks);
    else if (piece.type === "options") {
      for (const option of piece.options) {
        add(option, [text(option.name)]);
        forEachProse(option, (prose) => addWithin(blocksOfProse(prose)));
      }
    }
  }
  return slugs;
}
