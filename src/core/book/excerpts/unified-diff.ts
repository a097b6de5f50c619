import { LIMITS } from "../../common/limits.js";
import { plural } from "../../common/strings.js";
import { DerivedText, type TextOrigin } from "../../diagnostics/origin.js";
import type { KeyValue } from "../include-keys.js";
import type { DirectiveReader } from "./directive.js";

/** Ends a text with a line break, so that a missing one does not show up in the diff. */
const ended = (text: string): string => (text === "" || text.endsWith("\n") ? text : `${text}\n`);

/** What changed from the file that `:diff:` names to `file`. All of it is located at the start of `file`. */
export async function unifiedDiff(
  option: KeyValue,
  file: TextOrigin,
  directive: DirectiveReader,
): Promise<TextOrigin | undefined> {
  const { files, diagnostics } = directive.project;
  const path = directive.fileAt(option);
  const older = path === undefined ? undefined : files.text(path, option.request);
  if (!older) return undefined;
  const { structuredPatch } = await import("diff");
  const settings = { context: 3, maxEditLength: LIMITS.changedLines };
  const patch = structuredPatch("", "", ended(older.text), ended(file.text), undefined, undefined, settings);
  if (!patch) {
    const message = `these files differ in more than ${plural(LIMITS.changedLines, "line")}`;
    diagnostics.report("limit-exceeded", message, option.request(), "show the new file, without :diff:");
    return undefined;
  }
  const hunks = patch.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${spanOf(oldStart, oldLines)} +${spanOf(newStart, newLines)} @@`,
    ...lines,
  ]);
  const result = new DerivedText(file);
  result.add([`--- ${option.value}`, `+++ ${directive.block.directive.path}`, ...hunks].join("\n"), 0, 0);
  return result;
}

/** A hunk's range. The unified format numbers an empty range by the line before it. */
const spanOf = (start: number, count: number): string => `${count === 0 ? start - 1 : start},${count}`;
