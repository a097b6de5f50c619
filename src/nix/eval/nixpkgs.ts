import { isAbsolute, join } from "node:path";
import { LIMITS } from "../../core/common/limits.js";
import { packageFile } from "../../core/host/package-files.js";
import { flakeAround } from "../../core/host/paths.js";
import type { Project } from "../../core/settings/project.js";
import { NixSession, nixData } from "./session.js";

/** The seconds that Nix may go without sending anything before it is stopped. */
export const nixSeconds = (): number => Number(process.env.DOCBUILD_NIX_SECONDS) || LIMITS.nixSeconds;

/** The flake that a folder of the project belongs to. It looks through `files`, so that a preview notices a new one. */
export const enclosingFlake = (start: string, { files, settings }: Project): string | undefined =>
  flakeAround(start, settings.confine, (folder) => files.isFile(join(folder, "flake.nix")));

export type NixpkgsChoice = { path: string } | { flake: string };

/**
 * The `nixpkgs` setting in the form that nix/reader takes. Under `--confine` it is resolved to a folder, since that
 * evaluation cannot fetch.
 */
export async function chosenNixpkgs({ settings }: Project): Promise<NixpkgsChoice | undefined> {
  const { nixpkgs, confine } = settings;
  if (nixpkgs && isAbsolute(nixpkgs)) return { path: nixpkgs };
  if (confine === undefined) return nixpkgs ? { flake: nixpkgs } : undefined;
  return locateNixpkgs(nixpkgs);
}

/** The folder of a flake, or else of `<nixpkgs>`. */
export const locateNixpkgs = (flake = ""): Promise<{ path: string } | undefined> =>
  locate(flake ? `${readerFile("fetch.nix")} ${nixData({ input: "nixpkgs", address: { flake } })}` : "<nixpkgs>");

const readerFile = (name: string): string => `import (/. + ${nixData(join(packageFile("nix"), name))})`;

/**
 * Fetches Nixpkgs ahead of an evaluation that cannot, and returns its folder: the setting's, the flake input's, or else
 * `<nixpkgs>`.
 */
export async function fetchedNixpkgs(project: Project): Promise<{ path: string } | undefined> {
  const { nixpkgs, confine, folder } = project.settings;
  if (nixpkgs) return isAbsolute(nixpkgs) ? { path: nixpkgs } : locateNixpkgs(nixpkgs);
  const flake = confine === undefined ? enclosingFlake(folder, project) : undefined;
  const call = readerFile("flake.nix");
  const input = flake && (await locate(`(${call} { folder = /. + ${nixData(flake)}; }).nixpkgs`));
  return input || locateNixpkgs();
}

async function locate(code: string): Promise<{ path: string } | undefined> {
  let path: string | undefined;
  const session = new NixSession({
    definition: `_: builtins.trace ("docbuild:" + builtins.toJSON (toString (${code}))) null`,
    seconds: nixSeconds(),
    onData(data) {
      path = String(data);
    },
  });
  await session.ask(null).finally(() => session.close());
  return path ? { path } : undefined;
}
