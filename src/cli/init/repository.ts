import { dirname, join } from "node:path";
import { isMarkdownName } from "../../common/names.js";
import { namesIn, statOf } from "../../host/paths.js";

/** The nearest folder with a flake.nix, within the repository that `folder` is in or will be in. */
export function flakeAround(folder: string): string | undefined {
  if (statOf(join(folder, "flake.nix"))?.isFile()) return folder;
  return statOf(join(folder, ".git")) || dirname(folder) === folder ? undefined : flakeAround(dirname(folder));
}

/** The first README in these folders, or where forges also look for one. Markdown comes before other formats. */
export function readmeIn(folders: string[]): string | undefined {
  const all = folders
    .flatMap((folder) => [folder, join(folder, ".github"), join(folder, "docs")])
    .flatMap((folder) =>
      namesIn(folder)
        .filter((name) => /^readme(\.\w+)?$/i.test(name))
        .map((name) => join(folder, name)),
    )
    .filter((file) => statOf(file)?.isFile());
  return all.find(isMarkdownName) ?? all[0];
}
