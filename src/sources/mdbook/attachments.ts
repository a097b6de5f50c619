import { basename, join } from "node:path";
import { LIMITS } from "../../common/limits.js";
import { MANIFEST, RELEASES, safeStem } from "../../common/names.js";
import type { BookToml } from "../../config/book-toml.js";
import type { Project } from "../../config/project.js";
import { linkTargetOf, statOf, wayTo } from "../../host/paths.js";
import type { Attachment } from "../../model/book.js";

const NO_CONTENT = /^(\.(?!well-known$|htaccess$).*|node_modules|docbuild\.json|.*\.md(\.in)?)$/s;

/** The files beside the chapters, which are published at their own paths. `pages` are in lower case. */
export function attachmentsOf(book: BookToml, pages: ReadonlySet<string>, { settings, files }: Project): Attachment[] {
  const { output, stylesheet, script, logo, favicon } = settings;
  // What a setting publishes under the same name wins.
  const named = [...stylesheet, ...script, logo, favicon].flatMap((file) => (file ? safeStem(basename(file)) : []));
  const isTaken = (path: string): boolean =>
    pages.has(path.toLowerCase()) ||
    named.includes(path.toLowerCase()) ||
    (settings.static !== undefined && files.isFile(join(settings.static, path)));

  const found: Attachment[] = [];
  const visit = (folder: string, depth: number): void => {
    const names = files.list(folder);
    const isSite = names.includes(MANIFEST) || (names.includes(RELEASES) && names.includes(".nojekyll"));
    if (depth > LIMITS.includeDepth || (depth > 0 && isSite)) return;
    for (const name of names.filter((name) => !NO_CONTENT.test(name))) {
      const file = join(folder, name);
      if (file === output || file === book.buildFolder || file === settings.static) continue;
      const [stats, path] = [statOf(file), wayTo(book.src, file)];
      // A link to a folder, such as Nix's `result`, is not followed.
      if (stats?.isDirectory() && linkTargetOf(file) === undefined) visit(file, depth + 1);
      const bytes = stats?.isFile() && !isTaken(path) ? files.bytes(file) : undefined;
      if (bytes) found.push({ path, file, bytes });
    }
  };
  visit(book.src, 0);
  if (book.cname && !isTaken("CNAME") && !found.some(({ path }) => path === "CNAME"))
    found.push({ path: "CNAME", bytes: Buffer.from(`${book.cname}\n`) });
  return found;
}
