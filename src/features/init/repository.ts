import { join } from "node:path";
import { isMarkdownName } from "../../core/common/names.js";
import { namesIn, nearestFolder, statOf } from "../../core/host/paths.js";

/** The nearest folder with a flake.nix, within the repository that `start` is in or will be in. */
export function flakeAround(start: string): string | undefined {
  const hasFlake = (folder: string): boolean => statOf(join(folder, "flake.nix"))?.isFile() ?? false;
  const found = nearestFolder(start, (folder) => hasFlake(folder) || statOf(join(folder, ".git")) !== undefined);
  return found && hasFlake(found) ? found : undefined;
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
