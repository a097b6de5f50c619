import { slug } from "github-slugger";
import { memoize } from "../common/memoize.js";
import type { OptionList, Section } from "../model/book.js";
import type { Heading, Inline } from "../model/nodes.js";
import type { Option } from "../model/option.js";
import { AS_WRITTEN } from "../model/resolution.js";
import { lineOf, textOf } from "../model/text.js";
import { walk } from "../model/walk.js";

const wordsOf = (heading: Section | Heading): Inline[] =>
  heading.type === "section" ? heading.title : heading.children;

/** The words of a heading that count in GitHub's slug: every space does, and an image does not. */
export function wordsInSlugOf(heading: Section | Heading): string {
  let line = "";
  walk(wordsOf(heading), (node) => {
    const isWords = ["text", "inlineCode", "role", "phrase", "html"].includes(node.type);
    if (isWords) line += textOf([node], AS_WRITTEN);
    return !isWords;
  });
  return line;
}

/** GitHub's slug, which is made before typography. */
export function githubSlugOf(heading: Section | Heading): string {
  const line = wordsInSlugOf(heading);
  let hasOwnMarkup = false;
  walk(wordsOf(heading), (node) => {
    hasOwnMarkup ||= (node.type === "link" || (node.type === "span" && !node.isLocal)) && node.children.length === 0;
  });
  if (!line.trim()) return slugOf(wordsOf(heading));
  const typed = heading.typed ?? line;
  // GitHub knows neither anchors nor labelled links, so the spaces around those need not count.
  return slug(hasOwnMarkup ? typed.replace(/ +/g, " ").trim() : typed) || "section";
}

/** A title's words in the shape of an id. */
export const slugOf = (title: readonly Inline[]): string => slug(lineOf(title, AS_WRITTEN)) || "section";

const idsBySlug = memoize(
  (options: readonly Option[]) => new Map(options.toReversed().map(({ name, id }) => [slug(name), id])),
);

/**
 * The id of the option in a list that one of its descriptions means by `anchor`. A module cannot know the list's
 * prefix, so it writes `opt-`, the bare name, or the slug that the name has as a heading.
 */
export function optionIdMeantBy(anchor: string, { options, idPrefix }: OptionList): string | undefined {
  if (anchor.startsWith("opt-")) return idPrefix + anchor.slice("opt-".length);
  return idsBySlug(options).get(slug(anchor));
}
