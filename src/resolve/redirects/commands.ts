import { displayPath } from "../../diagnostics/origin.js";

/** A word as a shell takes it. */
export const shellWord = (word: string): string =>
  /^[\p{L}\p{N}_@%+=:,./-][\p{L}\p{N}_@%+=:,./#-]*$/u.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

/** An edit of the redirects file, ready to be pasted in the working directory. */
export function editCommand(file: string, edit: string, ...words: string[]): string {
  const path = displayPath(file);
  const flags = path === "redirects.json" ? [] : ["-f", path];
  const guard = words.some((word) => word.startsWith("-")) ? ["--"] : [];
  return ["docbuild", "redirects", ...flags, edit, ...guard, ...words].map(shellWord).join(" ");
}
