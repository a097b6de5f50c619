// Facts that are derived from a section's text: its title, its type signature, whether it is a release note.

import type { Content, Section } from "./book.js";
import { blocksOf, isBlock } from "./book.js";
import type { Block, Inline } from "./nodes.js";
import type { Resolution } from "./resolution.js";
import { AS_WRITTEN } from "./resolution.js";
import { lineOf } from "./text.js";

export const titleOf = (section: Section, resolution: Resolution): string =>
  lineOf(section.title, resolution) || (resolution.idOf(section) ?? "");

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

const ABOUT_RELEASES =
  /\b(release[ -]?notes?|change-?log|what['’]s new|news)\b|^(release|version) v?\d|^v?\d+\.\d+\b(?!\.? \p{L})/iu;

/** Whether a section is, or is under, a release note, judged by titles. Such text may name things that are gone. */
export const isReleaseNote = (section: Section | undefined): boolean =>
  section?.parent !== undefined && (isAboutReleases(section.title) || isReleaseNote(section.parent));

/** A cache, since a title is tested again for each section under it. */
const titleCache = new WeakMap<Inline[], boolean>();

function isAboutReleases(title: Inline[]): boolean {
  if (!titleCache.has(title)) titleCache.set(title, ABOUT_RELEASES.test(lineOf(title, AS_WRITTEN)));
  return titleCache.get(title) as boolean;
}
