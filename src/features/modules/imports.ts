import { dirname, join, resolve } from "node:path";
import type { Place } from "../../core/diagnostics/origin.js";
import { statOf } from "../../core/host/paths.js";
import type { NixPosition } from "../../nix/eval/failure.js";
import type { NixFiles } from "./nix-files.js";

/** A relative path in Nix code, or a comment, which is skipped. */
const PATH = /#.*|\/\*[\s\S]*?\*\/|(?<![\w./}])(\.\.?(?:\/[\w.+-]+)+)/g;

const asFile = (path: string): string => (statOf(path)?.isDirectory() ? join(path, "default.nix") : path);

/**
 * Where a module imports a file, which Nix does not tell, since the module system does the importing. The search
 * follows the paths that are written out, from the output at `start` or else from the source's first file.
 */
export function placeOfImport(wanted: string, files: NixFiles, start?: NixPosition): Place | undefined {
  const queue = [
    ...(start ? [{ file: start.file, from: files.offsetOf(start), text: files.valueAt(start) }] : []),
    { file: files.entry, from: 0, text: undefined },
  ];
  const seen = new Set([files.entry]);
  for (let next = queue.shift(); next; next = queue.shift()) {
    const origin = files.textOf(next.file);
    if (!origin) continue;
    const inner: typeof queue = [];
    for (const { 1: written, index } of origin.text.slice(next.from).matchAll(PATH)) {
      if (!written || next.text?.includes(written) === false) continue;
      const file = asFile(resolve(dirname(next.file), written));
      if (file === asFile(wanted)) return origin.locate({ offset: next.from + index, length: written.length });
      if (file.endsWith(".nix") && files.isOwn(file) && !seen.has(file)) inner.push({ file, from: 0, text: undefined });
      seen.add(file);
    }
    queue.unshift(...inner);
  }
  return undefined;
}
