import type { Source, SourceReader } from "../book/assembler.js";
import { namesOptions } from "../common/names.js";
import { NIXPKGS } from "../markdown/dialects.js";
import type { Section } from "../model/book.js";
import { ALL_OPTIONS, addOptions } from "./include.js";

const readerOf = (isExcerpt: boolean): SourceReader => ({
  dialect: NIXPKGS,
  async load(assembler) {
    // The root's id is fixed, so that it survives a change of title.
    const root: Section = { ...assembler.untitledRoot("options"), id: "options" };
    const isRead = await addOptions(assembler.project.settings.source, ALL_OPTIONS, root, assembler);
    return isRead ? { root, isPart: true, isExcerpt } : undefined;
  },
});

/** An options file, or modules, by themselves. */
export const OPTIONS_FILE: Source = {
  description: "options",
  recognises: ({ settings: { source, folder } }) => source !== folder && namesOptions(source),
  reader: () => readerOf(false),
};

/** Like `OPTIONS_FILE`, but read as an excerpt of a manual that is not available. */
export const OPTIONS_EXCERPT: Source = { ...OPTIONS_FILE, reader: () => readerOf(true) };
