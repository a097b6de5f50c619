// The hosts of modules, such as Home Manager, as far as Nix does not see to them: see nix/reader/hosts.nix.

import { isAbsolute } from "node:path";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { isInside, realPath, statOf } from "../../core/host/paths.js";
import type { Project } from "../../core/settings/project.js";
import type { NixFailure } from "../../nix/eval/failure.js";
import { enclosingFlake, locateNixpkgs, type NixpkgsChoice } from "../../nix/eval/nixpkgs.js";
import { entryFileOf, type ModuleReference } from "./reference.js";

/** By the class of their modules. */
const HOSTS: Record<string, { name: string; flake: string }> = {
  homeManager: { name: "Home Manager", flake: "github:nix-community/home-manager" },
  flake: { name: "flake-parts", flake: "github:hercules-ci/flake-parts" },
  darwin: { name: "nix-darwin", flake: "github:nix-darwin/nix-darwin" },
};

export const HOST_INPUT = /home-manager|flake-parts|darwin/;

/**
 * Whether the hosts and the files of arguments that a source names are there, and may be read. Reports if not.
 * A wrong setting is fatal, since a flake would else lose all of its options with only a warning.
 */
export function hasHostsAndArgs(source: ModuleReference, project: Project): boolean {
  const { settings, files, diagnostics, journal } = project;
  const { confine } = settings;
  const here = source.withinAt?.() ?? { file: entryFileOf(source) };
  const refuse = (message: string, hint: string): false => {
    diagnostics.report("invalid-module", message, here, hint);
    return false;
  };
  const { within } = source;
  if (within && confine !== undefined && !(isAbsolute(within) && isInside(realPath(confine), realPath(within))))
    return refuse(`"within" leads outside ${displayPath(confine)}`, "choose it with --within");
  for (const [index, host] of [...settings.within, within].entries()) {
    if (!host || !isAbsolute(host) || statOf(host)?.isDirectory()) continue;
    journal?.noteFile(host);
    const hint = `give "within" the folder of a host, or a flake such as ${HOSTS.homeManager?.flake}`;
    const message = `there is no folder ${displayPath(host)}`;
    if (host === within) return refuse(message, hint);
    throw new FatalError("invalid-config", message, settings.placeOf("within", index), hint);
  }
  if (settings.args && !statOf(settings.args)?.isFile()) {
    journal?.noteFile(settings.args);
    const hint = 'give "args" a .nix file that holds a set of arguments';
    throw new FatalError(
      "invalid-config",
      `there is no file ${displayPath(settings.args)}`,
      settings.placeOf("args"),
      hint,
    );
  }
  return !source.args || files.bytes(source.args, source.argsAt) !== undefined;
}

/** The hosts that the user names, the block's first. Under `--confine` they are fetched now, since Nix then cannot. */
export function hostsOf({ within }: ModuleReference, { settings }: Project): Promise<NixpkgsChoice[]> {
  const choiceOf = async (host: string): Promise<NixpkgsChoice> =>
    isAbsolute(host) ? { path: host } : (settings.confine && (await locateNixpkgs(host))) || { flake: host };
  return Promise.all([...(within ? [within] : []), ...settings.within].map(choiceOf));
}

/**
 * The class of the host for want of which Nix failed. `textOf` gives the text of a file, and is absent if the real
 * flake-parts was at hand, so that a helper which it lacks is the module's own fault.
 */
export function lackedClassOf(
  { message, notes, positions }: NixFailure,
  textOf?: (file: string) => string | undefined,
): string | undefined {
  if (typeof notes.lacksHost === "string") return notes.lacksHost;
  const name = /^(?:attribute|undefined variable) '([\w-]+)'(?: missing)?$/.exec(message)?.[1];
  if (name === "hm") return "homeManager";
  const text = name && positions[0] && textOf?.(positions[0].file);
  const use = new RegExp(String.raw`flake-parts-lib(\.|\s*\)[^;]*\s)${name}(?![\w-])`);
  return text && use.test(text) ? "flake" : /'\/docbuild-lacks-(\w+)/.exec(message)?.[1];
}

/** The host that a failure is noted to lack, and the remedy. */
export function missingHostOf({ notes }: NixFailure): { name: string; isUnfetched: boolean; hint: string } | undefined {
  const host = HOSTS[String(notes.lacksHost)];
  if (!host) return undefined;
  const isUnfetched = notes.isUnfetched === true;
  const hint = isUnfetched
    ? `connect to the network, or give --within a folder that holds ${host.name}`
    : `name ${host.name} with --within, as a folder or as ${host.flake}, or make it an input of the flake`;
  return { name: host.name, isUnfetched, hint };
}

/** The folder of the flake that gives a source its inputs. */
export const flakeOf = ({ file, folder }: ModuleReference, project: Project): string | undefined =>
  file ? enclosingFlake(folder, project) : folder;
