import { join } from "node:path";
import type { Project } from "../../config/project.js";
import { Diagnostics } from "../../diagnostics/collector.js";
import { Files } from "../../host/files.js";
import { realPath } from "../../host/paths.js";
import type { Include } from "../../model/nodes.js";
import { NDG } from "../../syntax/markdown/dialects.js";
import { allFiles, scanFolder } from "../folder-scan.js";
import { hasKind, includedFiles, includesIn, listsFiles } from "../includes.js";

/**
 * An include without a kind is an error in any other source, so it tells ndg's apart. Where all includes have kinds, the
 * folder builds as a book or a plain one, with pages that ndg's layout would lose, and `ndg.toml` does not change that.
 */
export function isNdgFolder(loud: Project): boolean {
  const { source, folder, nav, confine } = loud.settings;
  if (source !== folder || nav !== undefined || loud.files.isFile(join(folder, "manual.md"))) return false;
  // What is wrong with a file is for the source that reads it to say.
  const host = { ...loud, diagnostics: new Diagnostics() };
  const project: Project = { ...host, files: new Files(host, confine) };
  const includesOf = (file: string): Include[] => {
    const origin = project.files.isFile(file) ? project.files.text(file) : undefined;
    return origin ? includesIn(origin, NDG, project).filter(listsFiles) : [];
  };
  const index = join(folder, "index.md");
  // A book does not mind the files that it leaves out.
  const files = new Set(includesOf(index).length > 0 ? [index] : allFiles(scanFolder(project)));
  let hasIncludes = false;
  for (const file of files) {
    for (const block of includesOf(file)) {
      if (!hasKind(block)) return true;
      hasIncludes = true;
      for (const included of includedFiles(block, file)) files.add(realPath(included));
    }
  }
  return !hasIncludes && project.files.isFile(join(folder, "ndg.toml"));
}
