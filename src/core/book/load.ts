import { join } from "node:path";
import { githubSlugOf } from "../addresses/slugs.js";
import { Diagnostics, FatalError } from "../diagnostics/collector.js";
import type { Origin } from "../diagnostics/origin.js";
import { Files } from "../host/files.js";
import { Publication } from "../host/publication.js";
import { readFragment } from "../markdown/index.js";
import type { Book } from "../model/book.js";
import { blocksIn, text } from "../model/nodes.js";
import { indexOutline } from "../model/outline.js";
import { OPTIONS_FILE } from "../options/file.js";
import { separateRepeats } from "../options/repeats.js";
import type { Project } from "../settings/project.js";
import { Assembler, type BookExtension, type Source } from "./assembler.js";
import { BOOK } from "./book.js";
import { PLAIN_FOLDER, SINGLE_FILE } from "./folder.js";
import { reportUnmatchedExclusions } from "./folder-scan.js";
import { expand } from "./includes.js";
import { takeInnerTitle } from "./inner-title.js";

/** All kinds of source, in priority order: the first that recognises a path reads it. */
const sourcesWith = (extensions: readonly BookExtension[]): Source[] => [
  ...extensions.flatMap(({ sources = [] }) => sources),
  OPTIONS_FILE,
  BOOK,
  SINGLE_FILE,
  PLAIN_FOLDER,
];

export const sourceKindsOf = (extensions: readonly BookExtension[]): string[] =>
  [...new Set(sourcesWith(extensions).flatMap(({ kind }) => kind ?? []))].sort();

/** Reads the source and all that it includes into one outline. Passing `known` skips detecting the kind of source. */
export async function readSource(
  project: Project,
  extensions: readonly BookExtension[],
  known?: Source,
): Promise<Book | undefined> {
  const { settings } = project;
  const source = known ?? (await recogniseSource(project, extensions));
  reportUnmatchedExclusions(project);
  const reader = await source.reader(project);
  const assembler = new Assembler(project, reader, extensions, expand);
  let loaded = await reader.load(assembler);
  for (const { complete } of extensions) if (loaded && complete) loaded = await complete(loaded, assembler);
  for (const report of assembler.emptyPages.values()) report();
  if (!loaded) return undefined;
  const { root } = loaded;
  // The `title` setting only names a root that has no heading of its own.
  if (settings.title && !root.position) root.title = [text(settings.title)];
  else {
    // A site may have been published with the id of the stand-in title.
    const id = githubSlugOf(root);
    if (takeInnerTitle(root)) root.title = [{ type: "span", id, isLocal: true, children: [] }, ...root.title];
  }
  separateRepeats(root);
  const { files, forwards, lacksOptions, summary } = assembler;
  return {
    attachments: [],
    data: {},
    ...loaded,
    ...indexOutline(root),
    kind: source.description,
    files,
    forwards,
    lacksOptions,
    footer: readFooter(project),
    published: [],
    summary,
  };
}

export async function recogniseSource(project: Project, extensions: readonly BookExtension[]): Promise<Source> {
  const { sourceKind, source, folder } = project.settings;
  // Probe with throwaway diagnostics, so that only the chosen source reports faults in files.
  const host = { ...project, diagnostics: new Diagnostics() };
  const files = new Files(host, project.files.confinement);
  const probe: Project = { ...host, files, publication: new Publication(project.settings, files, host) };
  const candidates = sourcesWith(extensions).filter(({ kind }) => !sourceKind || !kind || kind === sourceKind);
  for (const candidate of candidates) if (await candidate.recognises(probe)) return candidate;
  const named = candidates.findLast(({ kind }) => kind) as Source;
  if (source === folder || named === BOOK) return named;
  throw new FatalError(
    "no-source",
    `a source of the kind ${sourceKind} is a folder`,
    { file: source },
    "name its folder",
  );
}

/** Parses the `footer` setting. Its links are relative to the source folder, even when a flag gave it. */
function readFooter({ settings, diagnostics }: Project): Book["footer"] {
  if (!settings.footer?.trim()) return undefined;
  const origin: Origin = {
    file: join(settings.folder, "docbuild.json"),
    locate: () => settings.placeOf("footer") ?? { file: settings.folder, subject: "--footer" },
  };
  const { tree, faults } = readFragment(settings.footer, settings.language);
  diagnostics.reportFaults(faults, origin);
  return { origin, blocks: blocksIn(tree) };
}
