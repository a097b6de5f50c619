import { pageUrl } from "../../common/url.js";
import type { Content, Section } from "../../model/book.js";
import type { Manual } from "../../model/manual.js";
import { type Address, Resolution } from "../../model/resolution.js";
import { Targets } from "../../model/targets.js";

/** The sections that were copied, each with its copy. */
type Copies = Map<object, Section>;

/** A manual without its lists of options. Links into those lead to the site at `baseUrl`, or else become text. */
export function withoutOptions(manual: Manual, baseUrl: string | undefined): Manual {
  const copies: Copies = new Map();
  const root = copyWithoutLists(manual.root, undefined, copies);
  const copyOf = (section: Section): Section => copies.get(section) ?? section;
  const withCopies = (sections: Map<string, Section>): Map<string, Section> =>
    new Map(Array.from(sections, ([key, section]) => [key, copyOf(section)]));

  const leftOut = new Set<object | undefined>(manual.lists.flatMap(({ list }) => [list, ...list.options]));
  const isLeftOut = (address: Address): boolean => leftOut.has(manual.targets.at(address)?.holder);
  const targets = new Targets(manual.targets.formerAddresses);
  for (const target of manual.targets.all()) {
    if (leftOut.has(target.holder)) continue;
    const moved = { ...target, section: copyOf(target.section), holder: copies.get(target.holder) ?? target.holder };
    targets.add(moved, manual.targets.ids.get(target.id) === target);
  }

  return {
    ...manual,
    root,
    sections: manual.sections.map(copyOf),
    lists: [],
    files: withCopies(manual.files),
    pages: withCopies(manual.pages),
    targets,
    resolution: redirected(manual.resolution, copies, isLeftOut, baseUrl),
  };
}

function copyWithoutLists(section: Section, parent: Section | undefined, copies: Copies): Section {
  const copy = { ...section, parent };
  copies.set(section, copy);
  copy.content = section.content
    .filter(({ type }) => type !== "options")
    .map((item): Content => (item.type === "section" ? copyWithoutLists(item, copy, copies) : item));
  return copy;
}

function redirected(
  before: Resolution,
  copies: Copies,
  isLeftOut: (address: Address) => boolean,
  baseUrl: string | undefined,
): Resolution {
  const urlOf = ({ page, id }: Address): string | undefined => baseUrl && baseUrl + pageUrl(page, id);
  const after = new Resolution(before.words);
  for (const [thing, id] of before.ids) after.ids.set(copies.get(thing) ?? thing, id);
  for (const [entry, marks] of before.marks) after.marks.set(copies.get(entry) ?? entry, marks);
  for (const [exhibit, number] of before.numbers) after.numbers.set(exhibit, number);
  for (const [heading, depth] of before.depths) after.depths.set(heading, depth);
  for (const [note, references] of before.backLinks) after.backLinks.set(note, references);
  for (const [node, lead] of before.leads) {
    const { address, ...rest } = lead;
    after.leads.set(node, address && isLeftOut(address) ? { ...rest, url: urlOf(address), isDead: !baseUrl } : lead);
  }
  for (const [code, links] of before.codeLinks) {
    const kept = links.flatMap((link) => {
      const to = typeof link.to === "object" && isLeftOut(link.to) ? urlOf(link.to) : link.to;
      return to ? { ...link, to } : [];
    });
    after.codeLinks.set(code, kept);
  }
  return after;
}
