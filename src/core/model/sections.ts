// Facts that are derived from a section's text: its title, its type signature, whether it is a release note.

import { memoize } from "../common/memoize.js";
import type { Content, Section } from "./book.js";
import { blocksOf, isBlock } from "./book.js";
import type { Block, Inline } from "./nodes.js";
import type { Resolution } from "./resolution.js";
import { AS_WRITTEN } from "./resolution.js";
import { lineOf, titleLineOf } from "./text.js";

export const titleOf = (section: Section, resolution: Resolution): string =>
  titleLineOf(section.title, resolution) || (resolution.idOf(section) ?? "");

/** A function's "Type" heading, which in nixdoc's Markdown starts a section, and the block under it. */
export function typeEntryOf({ content }: Section): { heading: Content; block?: Block } | undefined {
  const isType = (title: Inline[]): boolean => /^(type|signature)/i.test(lineOf(title, AS_WRITTEN));
  for (const [index, item] of content.entries()) {
    if (item.type === "section" && isType(item.title)) return { heading: item, block: blocksOf(item)[0] };
    const next = item.type === "heading" && isType(item.children) ? content[index + 1] : undefined;
    if (next && isBlock(next)) return { heading: item, block: next };
  }
  return undefined;
}

/** A function's type on one line, or nothing. */
export function signatureOf(section: Section, resolution: Resolution): string {
  const block = typeEntryOf(section)?.block;
  return block ? lineOf([block], resolution) : "";
}

/**
 * Titles of release notes. The words must be what the title names, as they are not in "Changelog generators".
 * These patterns are slow to compile, so a title is first looked through for their words.
 */
const ABOUT_RELEASES = [
  /\b(release[ -]?notes?|change-?logs?)(\.md)?( (for|of|since|from|archive|history)\b| v?\d| and .*|\s*[^\p{L}\s-]| - |$)/iu,
  /^\P{L}*((latest|recent|project|release) )?news( (for|in|of) v?\d| v?\d| (and|&) (changes|releases|updates)|\s*[:(]|\P{L}*$)/iu,
  /\bwhat['’]s new\b/iu,
  /^(release|version) v?\d+(\.\d+\b(?![.\d]* of )|\b(?!\.\d| \p{L}))/iu,
  /^v?\d+\.\d+\b(?!\.? \p{L})/iu,
];

/** Titles of advice on release notes, such as "Writing release notes" or "How to update the changelog". */
const ABOUT_WRITING =
  /\b(how to|(add|edit|format|generat|keep|maintain|publish|updat|writ)(e|ing|ting)?)( [\w'’]+){0,3} (release[ -]?note|change-?log)/i;

/** Whether a section is, or is under, a release note, judged by titles. Such text may name things that are gone. */
export const isReleaseNote = (section: Section | undefined): boolean =>
  section?.parent !== undefined && (isAboutReleases(section.title) || isReleaseNote(section.parent));

/** Memoized, since a title is tested again for each section under it. */
const isAboutReleases = memoize((title: Inline[]): boolean => {
  const line = lineOf(title, AS_WRITTEN);
  // A name in code, such as `meta.changelog`, is that of an attribute or a command.
  const isName = title.length === 1 && title[0]?.type === "inlineCode" && !/\d/.test(line);
  const mayBe = !isName && /release|change|new|version|^v?\d/i.test(line);
  return mayBe && ABOUT_RELEASES.some((form) => form.test(line)) && !ABOUT_WRITING.test(line);
});
