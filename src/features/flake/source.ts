import { basename, join, resolve } from "node:path";
import type { Assembler, Loaded, Source, SourceReader } from "../../core/book/assembler.js";
import { addFolder, frontPageOf, markdownLinkedFrom } from "../../core/book/folder.js";
import { markdownIn } from "../../core/book/folder-scan.js";
import { takeInnerTitle } from "../../core/book/inner-title.js";
import { recogniseSource } from "../../core/book/load.js";
import { isMarkdownName } from "../../core/common/names.js";
import { plural, shellWord } from "../../core/common/strings.js";
import { displayPath, type TextOrigin } from "../../core/diagnostics/origin.js";
import { repositoryShownBy } from "../../core/host/git-remote.js";
import { isInside, realPath, wayTo } from "../../core/host/paths.js";
import type { Folder } from "../../core/host/publication.js";
import { GITHUB } from "../../core/markdown/dialects.js";
import type { Section } from "../../core/model/book.js";
import { addSection, blocksOf } from "../../core/model/book.js";
import { paragraph, phrase, text } from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import { type Chapter, ChapterPlanner, pageOfStem } from "./chapters.js";
import { GUIDE_FOLDERS } from "./settings.js";

/** What the manual of a flake has beside its guides. */
export interface FlakeManual {
  readme?: string;
  /** For a README that has none. */
  title?: string;
  description?: string;
  chapters: Chapter[];
}

/** Reads a flake that has no other tool's book: its README is the front page, and its guides follow. */
export const FLAKE_READER: SourceReader = {
  dialect: GITHUB,
  async load(assembler) {
    const { project, summary } = assembler;
    const readme = readmeOf(project.settings.folder, project);
    const isUsable = readme && isMarkdownName(readme);
    const root = (isUsable && (await assembler.addRoot(readme))) || assembler.untitledRoot("documentation");
    takeInnerTitle(root);
    if (readme)
      summary.push(`${isUsable ? "Front page" : "Left out, since it is not Markdown"}: ${displayPath(readme)}`);
    for (const name of [...GUIDE_FOLDERS, "manual"]) await addGuides(name, root, assembler);
    return { root };
  },
};

/** The first README of a flake or its repository, also where forges look for one. Markdown comes before other formats. */
function readmeOf(flake: string, { files, settings }: Project): string | undefined {
  const all = [flake, ...settings.sourceRoot.filter((root) => isInside(root, flake))]
    .flatMap((folder) => [folder, join(folder, ".github"), join(folder, "docs")])
    .filter((folder) => files.isFolder(folder))
    .flatMap((folder) => files.list(folder).map((name) => join(folder, name)))
    .filter((file) => /^readme(\.\w+)?$/i.test(basename(file)) && files.isFile(file));
  const readme = all.find(isMarkdownName) ?? all[0];
  // The links of a README that is itself a link start where its text lies.
  const target = readme && resolve(flake, wayTo(realPath(flake), realPath(readme)));
  return target && isMarkdownName(target) ? target : readme;
}

/** Adds the pages of a plain folder. A manual of another kind has rules of its own, and is only named. */
async function addGuides(name: string, root: Section, assembler: Assembler): Promise<void> {
  const { project, summary } = assembler;
  const { settings, files } = project;
  const folder = join(settings.folder, name);
  if (!files.isFolder(folder)) return;
  const inner = files.list(folder).map((name) => join(folder, name));
  // A manual in a subfolder, such as docs/manual, mostly includes the files around it too.
  for (const place of [folder, ...inner.filter((path) => files.isFolder(path))]) {
    const { kind, description } = await sourceIn(place, assembler);
    if (kind === "folder") continue;
    const command = `docbuild ${shellWord(displayPath(place))} -o site`;
    summary.push(`Left out: ${displayPath(folder)}, with ${description} that "${command}" builds`);
    return;
  }
  if (GUIDE_FOLDERS.includes(name)) {
    const { size } = assembler.files;
    await addFolder(inReadingOrder(markdownIn(folder, project), root, assembler), root, assembler);
    if (assembler.files.size > size)
      summary.push(`Guides: ${displayPath(folder)} (${plural(assembler.files.size - size, "page")})`);
  }
}

function sourceIn(folder: string, { project, extensions }: Assembler): Promise<Source> {
  const nav = project.files.isFile(join(folder, "nav.json")) ? join(folder, "nav.json") : undefined;
  const settings = { ...project.settings, source: folder, folder, nav, sourceKind: undefined, dialect: undefined };
  return recogniseSource({ ...project, settings }, extensions);
}

/** Puts a folder's index first, and then its files in the order in which that and the README link to them. */
function inReadingOrder(folder: Folder, root: Section, { texts, project }: Assembler): Folder {
  const index = frontPageOf(folder);
  const linked = [index, root.opensFile ? root.origin.file : undefined].flatMap((file) => {
    const origin = file === undefined ? undefined : texts.filled(file);
    return origin ? markdownLinkedFrom(origin, project) : [];
  });
  const own = new Set(folder.files);
  return { ...folder, files: [...new Set([index ?? "", ...linked, ...own])].filter((file) => own.has(file)) };
}

/** Adds the chapters of a flake's outputs after its guides. */
export async function addOutputs(flake: string, loaded: Loaded, assembler: Assembler): Promise<Loaded> {
  const { project, summary } = assembler;
  const { settings } = project;
  const { root } = loaded;
  const isBook = settings.source === settings.folder;
  if (isBook) summary.push(`Guides: the book in ${displayPath(settings.folder)}`);
  const planner = new ChapterPlanner(flake, assembler);
  const chapters = await planner.plan();
  const { description } = planner;
  summary.push(...planner.summary);
  if (chapters.length + assembler.files.size === 0 && !project.diagnostics.hasErrors) {
    const message = "this flake has no README in Markdown, no guides, no options, no doc comments and no packages";
    project.diagnostics.warn("no-source", message, { file: join(flake, "flake.nix") }, "start with a README.md");
  }
  // A description is often a whole sentence, which is too long for the top of every page.
  const name = repositoryShownBy(settings.sourceUrl)?.split("/").at(-1);
  const title = name ?? description;
  if (!isBook && !root.position && !root.label) root.title = [title ? text(title) : phrase("documentation")];
  if ((isBook || name) && description && !root.opensFile && blocksOf(root).length === 0)
    root.content.unshift(paragraph(text(description)));
  root.description ??= description;
  await addChapters(chapters, root, join(flake, "flake.nix"), assembler);
  const readme = [readmeOf(flake, project) ?? ""].find(isMarkdownName);
  return { ...loaded, data: { flake: { readme, title, description, chapters } } };
}

async function addChapters(chapters: Chapter[], parent: Section, file: string, assembler: Assembler): Promise<void> {
  for (const { stem, textFrom, children, emptyPage } of chapters) {
    const page = pageOfStem(stem, assembler);
    assembler.pageNames.add(page);
    // The text is in no file, so its faults are the flake's.
    const origin: TextOrigin = { file, text: textFrom("."), locate: () => ({ file }) };
    const section = emptyPage ?? addSection(parent, { kind: "chapter", page, title: [] });
    await assembler.fillFromText(section, origin, GITHUB);
    await addChapters(children, section, file, assembler);
  }
}
