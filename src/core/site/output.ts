import { foldersOf } from "../addresses/former-pages.js";
import type { Manual } from "../model/manual.js";
import type { Project } from "../settings/project.js";

/** One file of an output. It is rendered only when it is wanted, which in a preview or a check may be never. */
export interface OutputFile {
  path: string;
  render(): string | Buffer | Promise<string | Buffer>;
  /** The same content in chunks, for a file that grows with the whole book. */
  pieces?(): Iterable<string>;
  /** The absolute path of a file that this is a plain copy of. It may be too large to hold in memory. */
  copyOf?: string;
  isPage?: boolean;
  /** For `_redirects`, how many rules it has. */
  ruleCount?: number;
  /** If set, a user's file at this path is kept instead. `loudly` also warns, since links may break. */
  yields?: "quietly" | "loudly";
  /** Whether to replace any existing file at this path: the user named it, or it was read and is docbuild's own. */
  overwrites?: boolean;
}

export const fileInPieces = (path: string, pieces: () => Iterable<string>): OutputFile => ({
  path,
  pieces,
  render: () => [...pieces()].join(""),
});

/** Turns a manual into files. `project` gives access to the settings and the user's own files. */
export type Output = (manual: Manual, project: Project) => OutputFile[] | Promise<OutputFile[]>;

/** Drops each file whose path, ignoring case, clashes with an earlier file or folder. */
export function withoutClashes(files: readonly OutputFile[], { settings, diagnostics }: Project): OutputFile[] {
  const taken = new Set<string>();
  const folders = new Set<string>();
  const isFree = ({ path, yields }: OutputFile): boolean => {
    const name = path.toLowerCase();
    const above = foldersOf(name);
    const both = folders.has(name) ? name : above.find((folder) => taken.has(folder));
    if (!both && !taken.has(name)) {
      for (const folder of above) folders.add(folder);
      return Boolean(taken.add(name));
    }
    const message = both
      ? `the site would have a file and a folder called ${both}, so ${path} is left out`
      : `the site would have two files called ${path}, so the later one is left out`;
    const place = { file: settings.static ?? settings.source };
    const code = yields ? "kept-own-file" : "invalid-page-name";
    const hint = both ? "rename one of the two" : "rename or remove your own file of that name";
    if (yields !== "quietly") diagnostics.report(code, message, place, hint);
    return false;
  };
  return files.filter(isFree);
}
