import { shellWord } from "../common/strings.js";
import { displayPath } from "../diagnostics/origin.js";

/** A `docbuild redirects` command line, ready to be pasted in the working directory. */
export function editCommand(file: string, edit: string, ...words: string[]): string {
  const path = displayPath(file);
  const flags = path === "redirects.json" ? [] : ["-f", path];
  const guard = words.some((word) => word.startsWith("-")) ? ["--"] : [];
  return ["docbuild", "redirects", ...flags, edit, ...guard, ...words].map(shellWord).join(" ");
}
