import { join } from "node:path";
import { FatalError } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { allFiles } from "../host/publication.js";
import { GITHUB, NIXPKGS } from "../markdown/dialects.js";
import type { Project } from "../settings/project.js";
import type { Assembler, Loaded, Source } from "./assembler.js";
import { markdownIn } from "./folder-scan.js";
import { includedFiles, includesIn } from "./includes.js";
import { addNav } from "./nav.js";

/** A root file in the Nixpkgs dialect with all that it includes, and nav.json. */
export const BOOK: Source = {
  kind: "book",
  description: "a book",
  recognises(project) {
    const { source, folder, nav, dialect } = project.settings;
    if (nav !== undefined || dialect !== undefined) return true;
    const root = rootFileOf(project);
    const origin = root === undefined ? undefined : project.files.text(root);
    if (!origin) return false;
    const includes = includesIn(origin, NIXPKGS, project);
    if (root === source) return includes.length > 0;
    // A page that merely has the name of a root must not hide the pages beside it.
    const isAlone = (): boolean => allFiles(markdownIn(folder, project)).every((file) => file === root);
    if (root === join(folder, "manual.md")) return includes.length > 0 || isAlone();
    return includes.some((block) => includedFiles(block, origin.file).length > 0) || (includes.length > 0 && isAlone());
  },
  reader: ({ settings }) => ({ dialect: settings.dialect === "github" ? GITHUB : NIXPKGS, load }),
};

async function load(assembler: Assembler): Promise<Loaded | undefined> {
  const { nav, folder } = assembler.project.settings;
  const file = rootFileOf(assembler.project);
  if (!file && !nav) {
    const message = `${displayPath(folder)} has no manual.md, index.md or nav.json, so it is no book`;
    throw new FatalError("no-source", message, undefined, "name the book's root file as the source");
  }
  const included = (file && (await assembler.peek(file))?.included) || [];
  const root = file ? await assembler.addRoot(file) : assembler.untitledRoot("manual");
  if (root && nav) await addNav(nav, root, assembler);
  // A link to a file that the root shows, such as the README, leads to the front page.
  for (const shown of included) if (root && !assembler.files.has(shown)) assembler.files.set(shown, root);
  return root && { root };
}

function rootFileOf({ settings: { source, folder }, files }: Project): string | undefined {
  if (source !== folder) return source;
  const candidates = ["manual.md", "index.md"].map((name) => join(folder, name)).filter((file) => files.isFile(file));
  const hasIncludes = (file: string): boolean => files.text(file)?.text.includes("{=include=}") ?? false;
  return candidates.find(hasIncludes) ?? candidates[0];
}
