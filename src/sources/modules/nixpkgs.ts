import { dirname, isAbsolute, join } from "node:path";
import { LIMITS } from "../../common/limits.js";
import type { Project } from "../../config/project.js";
import { NixSession } from "../../host/nix/session.js";

/** How long Nix may stay silent. */
export const nixSeconds = (): number => Number(process.env.DOCBUILD_NIX_SECONDS) || LIMITS.nixSeconds;

/** The nearest folder with a flake, from this one upwards. */
export function flakeAround(folder: string, project: Project): string | undefined {
  if (project.files.isFile(join(folder, "flake.nix"))) return folder;
  const isTop =
    dirname(folder) === folder || folder === project.settings.confine || project.files.isFolder(join(folder, ".git"));
  return isTop ? undefined : flakeAround(dirname(folder), project);
}

export type NixpkgsChoice = { path: string } | { flake: string };

/** The setting as the reader takes it. Under `--confine` it is a folder, since that evaluation can fetch nothing. */
export async function chosenNixpkgs({ settings }: Project): Promise<NixpkgsChoice | undefined> {
  const { nixpkgs, confine } = settings;
  if (nixpkgs && isAbsolute(nixpkgs)) return { path: nixpkgs };
  if (confine === undefined) return nixpkgs ? { flake: nixpkgs } : undefined;
  return locateNixpkgs(nixpkgs);
}

/** The folder of a flake, or else of `<nixpkgs>`. */
export async function locateNixpkgs(flake = ""): Promise<{ path: string } | undefined> {
  let path: string | undefined;
  const session = new NixSession({
    definition: `flake: builtins.trace ("docbuild:" + builtins.toJSON (toString (if flake == "" then <nixpkgs> else builtins.getFlake flake))) null`,
    seconds: nixSeconds(),
    onNews(news) {
      path = String(news);
    },
  });
  await session.ask(flake).finally(() => session.close());
  return path === undefined ? undefined : { path };
}
