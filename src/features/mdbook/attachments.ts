import { basename, join } from "node:path";
import { isMarkdownName, MANIFEST, RELEASES, safeStem } from "../../core/common/names.js";
import { statOf, wayTo } from "../../core/host/paths.js";
import { allFiles } from "../../core/host/publication.js";
import type { Attachment } from "../../core/model/book.js";
import type { Project } from "../../core/settings/project.js";
import type { BookToml } from "./book-toml.js";

/** The files beside the chapters, which are published at their own paths. `pages` are in lower case. */
export function attachmentsOf(book: BookToml, pages: ReadonlySet<string>, project: Project): Attachment[] {
  const { settings, files, publication } = project;
  const { stylesheet, script, logo, favicon } = settings;
  // The names of the files that settings publish. They win over an attachment of the same name.
  const named = [...stylesheet, ...script, logo, favicon].flatMap((file) => (file ? safeStem(basename(file)) : []));
  const isTaken = (path: string): boolean =>
    pages.has(path.toLowerCase()) ||
    named.includes(path.toLowerCase()) ||
    (settings.static !== undefined && files.isFile(join(settings.static, path)));
  const skips = (folder: string): boolean => folder === book.buildFolder || isBuiltSite(folder);

  const found: Attachment[] = [];
  for (const file of allFiles(publication.find(book.src, { use: "copy", skips, wants: isNoSetting }))) {
    const path = wayTo(book.src, file);
    if (isMarkdownName(file.replace(/\.in$/, ""))) publication.leaveOut(file, "unlisted");
    else if (!isTaken(path) && files.canCopy(file)) found.push({ path, file });
  }
  if (book.cname && !isTaken("CNAME") && !found.some(({ path }) => path === "CNAME"))
    found.push({ path: "CNAME", text: `${book.cname}\n` });
  return found;
}

const isNoSetting = (name: string): boolean => name !== "docbuild.json";

function isBuiltSite(folder: string): boolean {
  const has = (name: string): boolean => statOf(join(folder, name)) !== undefined;
  return has(MANIFEST) || (has(RELEASES) && has(".nojekyll"));
}
