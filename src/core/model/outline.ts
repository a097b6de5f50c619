import type { Book, Section } from "./book.js";

type Index = Pick<Book, "root" | "sections" | "lists" | "pages">;

/** Lists an outline's sections in reading order, and gives appendices their letters on the way. */
export function indexOutline(root: Section): Index {
  const index: Index = { root, sections: [], lists: [], pages: new Map() };
  let appendices = 0;
  const visit = (section: Section): void => {
    if (section.kind !== "group") index.sections.push(section);
    if (section.kind !== "group" && !index.pages.has(section.page)) index.pages.set(section.page, section);
    if (section.kind === "appendix") section.letter = letters(appendices++);
    for (const item of section.content) {
      if (item.type === "section") visit(item);
      else if (item.type === "options") index.lists.push({ list: item, section });
    }
  };
  visit(root);
  return index;
}

/** A to Z, then AA. */
const letters = (index: number): string =>
  (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));

/** Copies a book and lets `add` append to the copy's root. Sections point to their parents, so all are copied. */
export function withChapters(book: Book, add: (root: Section) => void): Book {
  const copies = new Map<Section, Section>();
  const copyOf = (section: Section, parent?: Section): Section => {
    const copy = { ...section, parent };
    copies.set(section, copy);
    copy.content = section.content.map((item) => (item.type === "section" ? copyOf(item, copy) : item));
    return copy;
  };
  const root = copyOf(book.root);
  add(root);
  const files = new Map(Array.from(book.files, ([file, section]) => [file, copies.get(section) ?? section]));
  return { ...book, ...indexOutline(root), files };
}
