import { lstatSync } from "node:fs";
import { basename, join } from "node:path";
import { FileOrigin } from "../diagnostics/origin.js";
import { LIMITS } from "../limits.js";
import { statOf, wayTo } from "../read/paths.js";
import { text } from "../tree/nodes.js";
import { append, walk } from "../tree/walk.js";
import type { Assembler } from "./assembler.js";
import { includedFiles } from "./includes/index.js";
import { toctreeEntry } from "./includes/toctree.js";
import { addSection, type Section } from "./model.js";
import { addPage, isMarkdownName, naturally } from "./pages.js";

/** Every site has this file, which marks its folder as output. */
export const MANIFEST = ".docbuild-manifest.json";

interface Folder {
  path: string;
  files: string[];
  folders: Folder[];
}

/** A folder of GitHub Markdown: a front page, and every other file a page. Undefined if it has no Markdown. */
export function assembleFolder(assembler: Assembler): Section | undefined {
  const { folder: path } = assembler.assembly.settings;
  const folder = scan(path, assembler, 0);
  const files = allFiles(folder);
  if (files.length === 0) return undefined;
  const placedByOthers = new Set(files.flatMap((file) => filesNamedIn(file, assembler)));
  const front = frontPageOf(folder) ?? (files.length === 1 ? files[0] : undefined);
  const root = (front && assembler.addRoot(front)) || assembler.newRoot(new FileOrigin(path, ""));
  if (root.at === undefined && !root.label) root.title = [text("Documentation")];
  addContents(folder, root, assembler, placedByOthers);
  // Files that only include each other would be left out otherwise.
  for (const file of files) addPage(file, root, assembler);
  return root;
}

function scan(path: string, assembler: Assembler, depth: number): Folder {
  const { inputs, settings } = assembler.assembly;
  const folder: Folder = { path, files: [], folders: [] };
  const names = depth > LIMITS.includeDepth ? [] : inputs.list(path).sort(naturally);
  if (depth > 0 && names.includes(MANIFEST)) return folder;
  for (const name of names.filter((name) => !name.startsWith(".") && name !== "node_modules")) {
    const child = join(path, name);
    if (child === settings.output || child === settings.static) continue;
    // A link to a folder, such as Nix's `result`, is not followed.
    if (lstatSync(child, { throwIfNoEntry: false })?.isDirectory())
      folder.folders.push(scan(child, assembler, depth + 1));
    else if (isMarkdownName(name) && statOf(child)?.isFile()) folder.files.push(child);
  }
  return folder;
}

const allFiles = ({ files, folders }: Folder): string[] => [...files, ...folders.flatMap(allFiles)];

function frontPageOf({ files }: Folder): string | undefined {
  const named = (pattern: RegExp): string | undefined => files.find((file) => pattern.test(basename(file)));
  return named(/^index\.\w+$/i) ?? named(/^readme\.\w+$/i);
}

function filesNamedIn(file: string, assembler: Assembler): string[] {
  const named: string[] = [];
  walk(assembler.peek(file)?.blocks ?? [], (node) => {
    if (node.type === "include") append(named, includedFiles(node, file));
    if (node.type === "toctree")
      append(
        named,
        node.lines.flatMap((line) => toctreeEntry(line, file, assembler).files),
      );
    return node.type !== "paragraph";
  });
  return named;
}

function addContents(folder: Folder, parent: Section, assembler: Assembler, placedByOthers: Set<string>): void {
  const isLeft = (file: string): boolean => !placedByOthers.has(file) && !assembler.files.has(file);
  for (const file of folder.files.filter(isLeft)) addPage(file, parent, assembler);
  for (let child of folder.folders) {
    if (!allFiles(child).some(isLeft)) continue;
    // Folders that hold only one other are shown as one, as GitHub does.
    for (let inner = occupied(child); child.files.length === 0 && inner.length === 1; inner = occupied(child))
      child = inner[0] as Folder;
    const name = wayTo(folder.path, child.path);
    const front = frontPageOf(child);
    const page =
      front && (assembler.files.get(front) ?? (isLeft(front) ? addPage(front, parent, assembler) : undefined));
    if (page && page.at === undefined && !page.label) page.title = [text(name)];
    addContents(child, page || addSection(parent, { kind: "group", title: [text(name)] }), assembler, placedByOthers);
  }
}

const occupied = ({ folders }: Folder): Folder[] => folders.filter((folder) => allFiles(folder).length > 0);
