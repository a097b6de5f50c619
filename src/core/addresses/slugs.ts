import { slug } from "github-slugger";
import type { Section } from "../model/book.js";
import type { Heading, Inline } from "../model/nodes.js";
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
