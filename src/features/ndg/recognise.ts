import { join } from "node:path";
import { markdownIn } from "../../core/book/folder-scan.js";
import { hasKind, includedFiles, includesIn, listsFiles } from "../../core/book/includes.js";
import { realPath } from "../../core/host/paths.js";
import { allFiles } from "../../core/host/publication.js";
import type { Include } from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import { NDG } from "./dialect.js";

/** Whether a folder was written for ndg: it has an ndg.toml, or an include without a kind, which only ndg accepts. */
export function isNdgFolder(project: Project): boolean {
  const { settings, files } = project;
  const { source, folder, nav } = settings;
  if (source !== folder) return false;
  if (settings.ndgToml || files.isFile(join(folder, "ndg.toml"))) return true;
  if (nav !== undefined || files.isFile(join(folder, "manual.md"))) return false;
  const includesOf = (file: string): Include[] => {
    const origin = files.isFile(file) ? files.text(file) : undefined;
    return origin ? includesIn(origin, NDG, project).filter(listsFiles) : [];
  };
  // If index.md has includes, follow only those. Otherwise a stray draft could make a book look like ndg's, which would
  // publish the draft.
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
