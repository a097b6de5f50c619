import { join } from "node:path";
import picomatch from "picomatch";
import { isRecord } from "../common/collections.js";
import { isMarkdownName, MANIFEST, MARKDOWN_EXPORT_MARK } from "../common/names.js";
import { Files } from "../host/files.js";
import { isInside, statOf } from "../host/paths.js";
import { allFiles, type Folder, Publication, type Search } from "../host/publication.js";
import { jsonIn } from "../host/stored-json.js";
import type { Project } from "../settings/project.js";

/** The Markdown files in and below a folder, without those that docbuild wrote. */
export function markdownIn(top: string, project: Project, search?: Pick<Search, "named" | "followsLinks">): Folder {
  const found = project.publication.find(top, { use: "text", wants: isMarkdownName, ...search });
  return withoutOutput(found, new Set(), project.files);
}

/**
 * Drops docbuild's own output from a folder. `builtAbove` lists the files of a built site that contains this folder.
 */
function withoutOutput({ path, files, folders }: Folder, builtAbove: ReadonlySet<string>, reader: Files): Folder {
  // Recognises a Markdown export, and unmarks it as a source, so that the next export may overwrite it.
  const isExport = (file: string): boolean =>
    Boolean(reader.text(file)?.text.startsWith(MARKDOWN_EXPORT_MARK) && reader.opened.delete(file));
  return {
    path,
    files: files.filter((file) => !builtAbove.has(file) && !isExport(file)),
    folders: folders.map((folder) => withoutOutput(folder, filesBuiltIn(folder.path) ?? builtAbove, reader)),
  };
}

function filesBuiltIn(site: string): Set<string> | undefined {
  const manifest = statOf(join(site, MANIFEST)) && jsonIn(join(site, MANIFEST));
  if (!isRecord(manifest) || !isRecord(manifest.files)) return undefined;
  return new Set(Object.keys(manifest.files).map((path) => join(site, path)));
}

/** Warns of the author's Markdown in an output folder within the source, since that folder is not searched. */
export function reportPagesInOutput(project: Project): void {
  const { settings, diagnostics } = project;
  const { output, folder } = settings;
  if (!output || output === folder || !isInside(folder, output) || !statOf(output)) return;
  // Scan without a journal, or the preview would watch its own output.
  const host = { ...project, journal: undefined };
  const files = new Files(host, project.files.confinement);
  const found = new Publication(settings, files, host).find(output, { use: "text", wants: isMarkdownName });
  for (const file of allFiles(withoutOutput(found, filesBuiltIn(output) ?? new Set(), files))) {
    const message = "this is left out of the manual, since it lies in the output folder";
    diagnostics.report("skipped-source", message, { file }, "move it, or build into another folder");
  }
}

/**
 * Warns of `exclude` patterns whose base path does not exist, since a typo would publish what was meant to be left out.
 */
export function reportUnmatchedExclusions({ settings, files, diagnostics }: Project): void {
  for (const pattern of settings.exclude) {
    const start = join(settings.folder, picomatch.scan(pattern, { unescape: true }).base);
    if (files.isFile(start) || files.isFolder(start)) continue;
    const message = `"exclude" has ${pattern}, which leaves nothing out`;
    diagnostics.warn("missing-file", message, { file: start }, "correct or remove it; it starts at the source folder");
  }
}
