import { join } from "node:path";
import { markdownIn } from "../../core/book/folder-scan.js";
import { hasKind, includedFiles, includesIn, listsFiles } from "../../core/book/includes.js";
import { realPath } from "../../core/host/paths.js";
import { allFiles } from "../../core/host/publication.js";
import type { Include } from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import { NDG } from "./dialect.js";

/** An include without a kind is an error in any other source, so it tells a folder that has no ndg.toml. */
export function isNdgFolder(project: Project): boolean {
  const { settings, files } = project;
  const { source, folder, nav } = settings;
  if (source !== folder) return false;
  if (files.isFile(join(folder, "ndg.toml"))) return true;
  if (nav !== undefined || files.isFile(join(folder, "manual.md"))) return false;
  const includesOf = (file: string): Include[] => {
    const origin = files.isFile(file) ? files.text(file) : undefined;
    return origin ? includesIn(origin, NDG, project).filter(listsFiles) : [];
  };
  // A draft that a book leaves out must not turn the folder into ndg's, which would publish it.
  const index = join(folder, "index.md");
  const used = new Set(includesOf(index).length > 0 ? [index] : allFiles(markdownIn(folder, project)));
  for (const file of used) {
    for (const block of includesOf(file)) {
      if (!hasKind(block)) return true;
      for (const included of includedFiles(block, file)) used.add(realPath(included));
    }
  }
  return false;
}
