import { namesOptions } from "../../common/names.js";
import type { Section } from "../../model/book.js";
import { NIXPKGS } from "../../syntax/markdown/dialects.js";
import type { Source } from "../index.js";
import { ALL_OPTIONS, addOptions } from "./include.js";

/** An options file, or modules, by themselves. */
export const OPTIONS_FILE: Source = {
  description: "options",
  recognises: ({ settings: { source, folder } }) => source !== folder && namesOptions(source),
  dialect: NIXPKGS,
  async load(assembler) {
    // Its id does not follow the title, which may change.
    const root: Section = { ...assembler.untitledRoot("options"), id: "options" };
    // They are often a part of a larger whole, such as NixOS, whose ids they use.
    root.conventions = { ...root.conventions, unknownId: "elsewhere" };
    return (await addOptions(assembler.project.settings.source, ALL_OPTIONS, root, assembler)) ? root : undefined;
  },
};

/** The same, taken for a piece of a manual that is not at hand. */
export const OPTIONS_EXCERPT: Source = { ...OPTIONS_FILE, isExcerpt: true };
