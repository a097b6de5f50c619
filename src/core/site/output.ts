import { foldersOf } from "../addresses/former-pages.js";
import type { Manual } from "../model/manual.js";
import type { Project } from "../settings/project.js";

/** One file of an output. It is rendered only when it is wanted, which in a preview or a check may be never. */
export interface OutputFile {
  path: string;
  render(): string | Buffer | Promise<string | Buffer>;
  /** The same content a little at a time, for a file that grows with the whole book. */
  pieces?(): Iterable<string>;
  /** The absolute path of a file that this is a plain copy of. It may be too large to hold in memory. */
  copyOf?: string;
  isPage?: boolean;
  /** A side file, such as `404.html`, gives way to the user's own. With `loudly` there is a warning, since links need it. */
  yields?: "quietly" | "loudly";
  /** It replaces whatever file has its place, since the user named it, or since that file was read and is ours. */
  overwrites?: boolean;
}

export const fileInPieces = (path: string, pieces: () => Iterable<string>): OutputFile => ({
  path,
  pieces,
  render: () => [...pieces()].join(""),
});

/** Makes files of a manual. Most need only that; the project has the settings, and the door to the user's own files. */
export type Output = (manual: Manual, project: Project) => OutputFile[] | Promise<OutputFile[]>;

/** Of two files that have one name, in any letter case, the first stays. */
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
