import { join } from "node:path";
import type { Project } from "../config/project.js";
import type { Files } from "../host/files.js";
import { blocksIn } from "../model/nodes.js";
import { walk } from "../model/walk.js";
import { NIXPKGS } from "../syntax/markdown/dialects.js";
import { readMarkdown } from "../syntax/markdown/index.js";
import type { Source } from "./index.js";
import { addNav } from "./nav.js";

/** A root file in the Nixpkgs dialect with all that it includes, and nav.json. */
export const BOOK: Source = {
  recognises(project) {
    const { settings, files } = project;
    const root = rootFileOf(project);
    const isNamedAsRoot = settings.source === settings.folder && root === join(settings.folder, "manual.md");
    return isNamedAsRoot || settings.nav !== undefined || (root !== undefined && hasIncludes(root, files));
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

function hasIncludes(file: string, files: Files): boolean {
  const written = files.text(file)?.text ?? "";
  let found = false;
  if (!written.includes("{=include=}")) return false;
  walk(blocksIn(readMarkdown(written, NIXPKGS).tree), (node) => {
    found ||= node.type === "include";
  });
  return found;
}
