import { basename, join, parse } from "node:path";
import { groupBy } from "../common/collections.js";
import { isMarkdownName } from "../common/names.js";
import { splitUrl } from "../common/url.js";
import { FatalError } from "../diagnostics/collector.js";
import { displayPath, type TextOrigin } from "../diagnostics/origin.js";
import { isInside, resolveFrom, wayTo } from "../host/paths.js";
import { allFiles, type Folder } from "../host/publication.js";
import { GITHUB } from "../markdown/dialects.js";
import { readMarkdown } from "../markdown/index.js";
import { addSection, childrenOf, type Section } from "../model/book.js";
import { blocksIn, phrase, text } from "../model/nodes.js";
import { AS_WRITTEN } from "../model/resolution.js";
import { lineOf } from "../model/text.js";
import { walk } from "../model/walk.js";
import type { Project } from "../settings/project.js";
import type { Assembler, Loaded, Source } from "./assembler.js";
import { markdownIn, reportPagesInOutput } from "./folder-scan.js";
import { includedFiles } from "./includes.js";
import { addPage } from "./pages.js";
import { toctreeItem } from "./toctree.js";

/** One file of GitHub Markdown. */
export const SINGLE_FILE: Source = {
  kind: "folder",
  description: "a Markdown file",
  recognises: ({ settings }) => settings.source !== settings.folder,
  reader: ({ settings }) => ({
    dialect: GITHUB,
    async load(assembler) {
      const root = await assembler.addRoot(settings.source);
      return root && { root };
    },
  }),
};

/** A folder of GitHub Markdown: a front page, and every other file a page. */
export const PLAIN_FOLDER: Source = {
  kind: "folder",
  description: "a plain folder",
  recognises: () => true,
  reader: () => ({ dialect: GITHUB, load: (assembler) => loadFolder(assembler, findPages(assembler)) }),
};

/** The Markdown files of the source folder. One that git ignores, such as a generated page, counts if a page links to it. */
export function findPages({ project, texts }: Assembler): Folder {
  const { settings, files, publication } = project;
  reportPagesInOutput(project);
  let found = markdownIn(settings.folder, project);
  if (publication.leftOut().length === 0) return found;
  const searched = new Set<string>();
  const linked = new Set<string>();
  for (;;) {
    const pages = new Set(allFiles(found));
    const count = linked.size;
    for (const page of pages) {
      const origin = searched.has(page) ? undefined : texts.filled(page);
      searched.add(page);
      for (const file of origin ? markdownLinkedFrom(origin, project) : [])
        if (!pages.has(file) && isInside(settings.folder, file) && files.isFile(file)) linked.add(file);
    }
    if (linked.size === count) return found;
    found = markdownIn(settings.folder, project, { named: [...linked] });
  }
}

export function markdownLinkedFrom({ file, text }: TextOrigin, { settings, cache }: Project): string[] {
  if (!/\.(md|markdown)\b/i.test(text)) return [];
  return cache.get(`linked ${file}`, [text], () => {
    const linked: string[] = [];
    walk(blocksIn(readMarkdown(text, GITHUB).tree), (node) => {
      const path = node.type === "link" ? splitUrl(node.url).path : "";
      if (isMarkdownName(path))
        linked.push(path.startsWith("/") ? join(settings.folder, path) : resolveFrom(file, path));
    });
    return linked;
  });
}

export async function loadFolder(assembler: Assembler, folder: Folder): Promise<Loaded | undefined> {
  const { project } = assembler;
  const files = allFiles(folder);
  if (files.length === 0) {
    if (project.diagnostics.hasErrors) return undefined;
    const module = join(folder.path, "default.nix");
    const ignored = project.publication
      .leftOut()
      .find(({ file, reason }) => reason === "ignored" && isMarkdownName(file));
    const hint = ignored
      ? `git ignores ${ignored.file}, so it is no page; name that file itself, or change the rule`
      : project.files.isFile(module)
        ? `for the options of these modules, name ${displayPath(module)}`
        : 'run "docbuild init" to start a manual, or name a root .md file or an options .json file';
    throw new FatalError("no-source", `there is no Markdown file in ${displayPath(folder.path)}`, undefined, hint);
  }
  const placedByOthers = await filesNamedIn(files, assembler);
  const front = frontPageOf(folder) ?? (files.length === 1 ? files[0] : undefined);
  const root = (front && (await assembler.addRoot(front))) || assembler.untitledRoot("documentation");
  if (!root.position && !root.label) root.title = [phrase("documentation")];
  await addFolder(folder, root, assembler, placedByOthers);
  return { root };
}

/** Adds the pages of a folder that are not in the book yet. */
export async function addFolder(
  folder: Folder,
  parent: Section,
  assembler: Assembler,
  placedByOthers?: Set<string>,
): Promise<void> {
  const files = allFiles(folder);
  await addContents(folder, parent, assembler, placedByOthers ?? (await filesNamedIn(files, assembler)));
  // Add any file that is still unplaced, such as two that only include each other.
  for (const file of files) await addPage(file, parent, assembler);
}

export function frontPageOf({ files }: Folder): string | undefined {
  const named = (pattern: RegExp): string | undefined => files.find((file) => pattern.test(basename(file)));
  return named(/^index\.\w+$/i) ?? named(/^readme\.\w+$/i);
}

async function filesNamedIn(files: string[], assembler: Assembler): Promise<Set<string>> {
  const named = new Set<string>();
  /**
   * The files that use each toctree pattern. A pattern matches all files but its own, so two users already cover every
   * match.
   */
  const users = new Map<readonly string[], Set<string>>();
  for (const file of files) {
    walk((await assembler.peek(file))?.blocks ?? [], (node) => {
      if (node.type === "include") for (const other of includedFiles(node, file)) named.add(other);
      for (const line of node.type === "toctree" ? node.lines : []) {
        const { files: listed, isPattern } = toctreeItem(line, file, assembler);
        const earlier = users.get(listed) ?? new Set();
        users.set(listed, earlier.add(file));
        if (earlier.size <= 2) for (const other of listed) if (other !== file || !isPattern) named.add(other);
      }
      return node.type !== "paragraph";
    });
  }
  return named;
}

async function addContents(
  folder: Folder,
  parent: Section,
  assembler: Assembler,
  placedByOthers: Set<string>,
): Promise<void> {
  const isLeft = (file: string): boolean => !placedByOthers.has(file) && !assembler.files.has(file);
  for (const file of folder.files.filter(isLeft)) await addPage(file, parent, assembler);
  for (let child of folder.folders) {
    if (!allFiles(child).some(isLeft)) continue;
    // A chain of folders that each hold just one subfolder is shown as one entry, as on GitHub.
    for (
      let inner = nonEmptySubfolders(child);
      child.files.length === 0 && inner.length === 1;
      inner = nonEmptySubfolders(child)
    )
      child = inner[0] as Folder;
    const name = wayTo(folder.path, child.path);
    const front = frontPageOf(child);
    const page =
      front && (assembler.files.get(front) ?? (isLeft(front) ? await addPage(front, parent, assembler) : undefined));
    if (page && !page.position && !page.label) page.title = [text(name)];
    await addContents(
      child,
      page || addSection(parent, { kind: "group", title: [text(name)] }),
      assembler,
      placedByOthers,
    );
  }
  labelDuplicateTitles(parent);
}

/**
 * Labels sibling pages by their first subheadings, or else their file names, when their titles are equal.
 */
function labelDuplicateTitles(parent: Section): void {
  const unlabelled = childrenOf(parent).filter(({ kind, label }) => kind === "page" && label === undefined);
  for (const sameTitle of groupBy(unlabelled, ({ title }) => lineOf(title, AS_WRITTEN)).values()) {
    const subtitles = sameTitle.map((page) => lineOf(childrenOf(page)[0]?.title ?? [], AS_WRITTEN));
    const stems = sameTitle.map(({ origin }) => parse(origin.file).name);
    const labels = [subtitles, stems].find((names) => !names.includes("") && new Set(names).size === names.length);
    if (sameTitle.length > 1 && labels) for (const [index, page] of sameTitle.entries()) page.label = labels[index];
  }
}

const nonEmptySubfolders = ({ folders }: Folder): Folder[] => folders.filter((folder) => allFiles(folder).length > 0);
