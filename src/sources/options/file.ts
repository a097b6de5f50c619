import { isOptionsName } from "../../common/names.js";
import { NIXPKGS } from "../../syntax/markdown/dialects.js";
import type { Source } from "../index.js";
import { ALL_OPTIONS, loadOptions } from "./include.js";

/** An options file by itself. */
export const OPTIONS_FILE: Source = {
  recognises: ({ settings: { source, folder } }) => source !== folder && isOptionsName(source),
  dialect: NIXPKGS,
  async load(assembler) {
    const list = await loadOptions(assembler.project.settings.source, ALL_OPTIONS, assembler);
    // Its id does not follow the title, which may change.
    const root = { ...assembler.untitledRoot("options"), id: "options" };
    // They are often a part of a larger whole, such as NixOS, whose ids they use.
    return list && { ...root, conventions: { ...root.conventions, unknownId: "elsewhere" }, content: [list] };
  },
};

/** The same, taken for a piece of a manual that is not at hand. */
export const OPTIONS_EXCERPT: Source = { ...OPTIONS_FILE, isExcerpt: true };
