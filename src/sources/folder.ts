import { lstatSync } from "node:fs";
import { basename, join } from "node:path";
import { append } from "../common/collections.js";
import { LIMITS } from "../common/limits.js";
import { isMarkdownName, MANIFEST, naturally } from "../common/names.js";
import type { Project } from "../config/project.js";
import { FatalError } from "../diagnostics/collector.js";
import { displayPath } from "../diagnostics/origin.js";
import { statOf, wayTo } from "../host/paths.js";
import { addSection, type Section } from "../model/book.js";
import { phrase, text } from "../model/nodes.js";
import { walk } from "../model/walk.js";
import { GITHUB } from "../syntax/markdown/dialects.js";
import type { Assembler } from "./assembler.js";
import { includedFiles } from "./includes.js";
import type { Source } from "./index.js";
import { addPage } from "./pages.js";
import { toctreeItem } from "./toctree.js";

interface Folder {
  path: string;
  files: string[];
  folders: Folder[];
}

/** One file of GitHub Markdown. */
export const SINGLE_FILE: Source = {
  recognises: ({ settings }) => settings.source !== settings.folder,
  dialect: GITHUB,
  load: (assembler) => assembler.addRoot(assembler.project.settings.source),
};

/** A folder of GitHub Markdown: a front page, and every other file a page. */
export const PLAIN_FOLDER: Source = { recognises: () => true, dialect: GITHUB, load: loadFolder };

async function loadFolder(assembler: Assembler): Promise<Section | undefined> {
  const { project } = assembler;
  const folder = scan(project.settings.folder, project, 0);
  const files = allFiles(folder);
  if (files.length === 0) {
    if (project.diagnostics.hasErrors) return undefined;
    const hint = 'run "docbuild init" to start a manual, or name a root .md file or an options .json file';
    throw new FatalError("no-source", `there is no Markdown file in ${displayPath(folder.path)}`, undefined, hint);
  }
  const placedByOthers = new Set<string>();
  for (const file of files) for (const named of await filesNamedIn(file, assembler)) placedByOthers.add(named);
  const front = frontPageOf(folder) ?? (files.length === 1 ? files[0] : undefined);
  const root = (front && (await assembler.addRoot(front))) || assembler.untitledRoot("documentation");
  if (!root.position && !root.label) root.title = [phrase("documentation")];
  await addContents(folder, root, assembler, placedByOthers);
  // Files that only include each other would be left out otherwise.
  for (const file of files) await addPage(file, root, assembler);
  return root;
}

function scan(path: string, project: Project, depth: number): Folder {
  const { files, settings } = project;
  const folder: Folder = { path, files: [], folders: [] };
  const names = depth > LIMITS.includeDepth ? [] : files.list(path).sort(naturally);
  if (depth > 0 && names.includes(MANIFEST)) return folder;
  for (const name of names.filter((name) => !name.startsWith(".") && name !== "node_modules")) {
    const child = join(path, name);
    if (child === settings.output || child === settings.static) continue;
    // A link to a folder, such as Nix's `result`, is not followed.
    if (lstatSync(child, { throwIfNoEntry: false })?.isDirectory())
      folder.folders.push(scan(child, project, depth + 1));
    else if (isMarkdownName(name) && statOf(child)?.isFile()) folder.files.push(child);
  }
  return folder;
}

const allFiles = ({ files, folders }: Folder): string[] => [...files, ...folders.flatMap(allFiles)];

function frontPageOf({ files }: Folder): string | undefined {
  const named = (pattern: RegExp): string | undefined => files.find((file) => pattern.test(basename(file)));
  return named(/^index\.\w+$/i) ?? named(/^readme\.\w+$/i);
}

async function filesNamedIn(file: string, assembler: Assembler): Promise<string[]> {
  const named: string[] = [];
  walk((await assembler.peek(file))?.blocks ?? [], (node) => {
    if (node.type === "include") append(named, includedFiles(node, file));
    if (node.type === "toctree")
      for (const line of node.lines) append(named, toctreeItem(line, file, assembler.project).files);
    return node.type !== "paragraph";
  });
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
    // Folders that hold only one other are shown as one, as GitHub does.
    for (let inner = occupied(child); child.files.length === 0 && inner.length === 1; inner = occupied(child))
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
}

const occupied = ({ folders }: Folder): Folder[] => folders.filter((folder) => allFiles(folder).length > 0);
