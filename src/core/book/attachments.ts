import { basename, join } from "node:path";
import { isMarkdownName, MANIFEST, RELEASES, safeStem } from "../common/names.js";
import { hasEntry, wayTo } from "../host/paths.js";
import { allFiles, type Search } from "../host/publication.js";
import type { Attachment } from "../model/book.js";
import type { Project } from "../settings/project.js";

/**
 * The files beside the pages of another tool's site, which are published at their own paths. `pages` are in lower
 * case, and `isLeftOut` tells the files and folders that the tool would not copy.
 */
export function attachmentsIn(
  top: string,
  pages: ReadonlySet<string>,
  isLeftOut: (path: string) => boolean,
  project: Project,
  search?: Pick<Search, "followsLinks">,
): Attachment[] {
  const { settings, files, publication } = project;
  const { stylesheet, script, logo, favicon } = settings;
  // The names of the files that settings publish. They win over an attachment of the same name.
  const named = [...stylesheet, ...script, logo, favicon].flatMap((file) => (file ? safeStem(basename(file)) : []));
  const isTaken = (path: string): boolean =>
    pages.has(path.toLowerCase()) ||
    named.includes(path.toLowerCase()) ||
    (settings.static !== undefined && files.isFile(join(settings.static, path)));
  const skips = (folder: string): boolean => isLeftOut(folder) || isOutputFolder(folder);

  const found: Attachment[] = [];
  for (const file of allFiles(publication.find(top, { use: "copy", skips, wants: isNoSetting, ...search }))) {
    const path = wayTo(top, file);
    if (isLeftOut(file)) continue;
    if (isMarkdownName(file.replace(/\.in$/, ""))) publication.leaveOut(file, "unlisted");
    else if (!isTaken(path) && files.canCopy(file)) found.push({ path, file });
  }
  return found;
}

const isNoSetting = (name: string): boolean => name !== "docbuild.json";

const isOutputFolder = (folder: string): boolean =>
  hasEntry(folder, MANIFEST) || (hasEntry(folder, RELEASES) && hasEntry(folder, ".nojekyll"));
