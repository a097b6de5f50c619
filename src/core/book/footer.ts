import { join } from "node:path";
import type { Origin } from "../diagnostics/origin.js";
import { readFragment } from "../markdown/index.js";
import type { Book } from "../model/book.js";
import { blocksIn } from "../model/nodes.js";
import type { Project } from "../settings/project.js";

/** Parses the `footer` setting. Its links are relative to the source folder, even when a flag gave it. */
export function readFooter({ settings, diagnostics }: Project): Book["footer"] {
  if (!settings.footer?.trim()) return undefined;
  const origin: Origin = {
    file: join(settings.folder, "docbuild.json"),
    locate: () => settings.placeOf("footer") ?? { file: settings.folder, subject: "--footer" },
  };
  const { tree, faults } = readFragment(settings.footer);
  diagnostics.reportFaults(faults, origin);
  return { origin, blocks: blocksIn(tree) };
}
