import { join } from "node:path";
import type { Project } from "../config/project.js";
import { NIXPKGS } from "../syntax/markdown/dialects.js";
import { allFiles, scanFolder } from "./folder-scan.js";
import { includedFiles, includesIn } from "./includes.js";
import type { Source } from "./index.js";
import { addNav } from "./nav.js";

/** A root file in the Nixpkgs dialect with all that it includes, and nav.json. */
export const BOOK: Source = {
  recognises(project) {
    const { settings, files } = project;
    const root = rootFileOf(project);
    const isNamedAsRoot = settings.source === settings.folder && root === join(settings.folder, "manual.md");
    if (isNamedAsRoot || settings.nav !== undefined) return true;
    const origin = root === undefined ? undefined : files.text(root);
    const includes = origin ? includesIn(origin, NIXPKGS, project) : [];
    if (includes.length === 0) return false;
    // An index.md that includes only options or functions does not say what becomes of the files beside it.
    const listsFiles = includes.some((block) => includedFiles(block, root as string).length > 0);
    return listsFiles || root === settings.source || allFiles(scanFolder(project)).length <= 1;
  },
  dialect: NIXPKGS,
  async load(assembler) {
    const { nav } = assembler.project.settings;
    const file = rootFileOf(assembler.project);
    const root = file ? await assembler.addRoot(file) : assembler.untitledRoot("manual");
    if (root && nav) await addNav(nav, root, assembler);
    return root;
  },
};

function rootFileOf({ settings: { source, folder }, files }: Project): string | undefined {
  if (source !== folder) return source;
  return ["manual.md", "index.md"].map((name) => join(folder, name)).find((file) => files.isFile(file));
}
