import { safeStem, shortHash } from "../common/names.js";
import { wayTo } from "../host/paths.js";
import type { Section } from "../model/book.js";
import type { Assembler, Placement } from "./assembler.js";

/** Adds a file as a page, once. In a plain folder it is a declared page too, named after its path. */
export async function addPage(
  file: string,
  parent: Section,
  assembler: Assembler,
  placement: Partial<Placement> = {},
): Promise<Section | undefined> {
  if (assembler.files.has(file)) return undefined;
  const page = parent.conventions.isFileAPage ? declarePageFor(file, assembler) : undefined;
  return assembler.addFile(file, parent, { ...placement, kind: "page", page });
}

function declarePageFor(file: string, { project, pageNames }: Assembler): string {
  const path = wayTo(project.settings.folder, file);
  const stem = safeStem(path.replace(/(\/(readme|index))?\.\w+$/i, ""));
  const page = pageNames.has(`${stem}.html`) ? `${stem}-${shortHash(path)}.html` : `${stem}.html`;
  pageNames.add(page);
  return page;
}
