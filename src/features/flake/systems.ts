import { safeStem } from "../../core/common/names.js";
import type { TreeNode } from "../modules/index.js";

/** An output that is a module, or a set of them. */
export interface ModuleOutput {
  attribute: string[];
  /** Absent for a single module. */
  members?: string[];
  failure?: TreeNode["failure"];
}

/** A module system, whose options get a chapter. */
export interface System {
  /** A short name for file names and ids. */
  key: string;
  title: string;
  /** Where users of this system also write its options. */
  mountedAt?: string;
  /** Sets come first, the usual one before all. */
  outputs: ModuleOutput[];
}

/** The systems that readers know by another name, with the stems of their outputs, in the order of their chapters. */
const KNOWN = [
  { key: "nixos", title: "NixOS", stems: ["nixos"], mountedAt: "containers.*.config specialisation.*.configuration" },
  { key: "home", title: "Home Manager", stems: ["home", "homeManager", "hm"], mountedAt: "home-manager.users.*" },
  { key: "darwin", title: "nix-darwin", stems: ["darwin", "nixDarwin"] },
  { key: "flake", title: "flake-parts", stems: ["flake"], mountedAt: "mkFlake()" },
];

export const isSystemKey = (name: string): boolean => KNOWN.some(({ key }) => key === name);

/** The systems that a flake has modules for. `outputs` are the nodes that nix/reader/outputs.nix makes. */
export function systemsIn(outputs: Record<string, TreeNode>, start: string[]): System[] {
  const outputOf = (attribute: string[], { value, failure }: TreeNode): ModuleOutput => ({
    attribute: [...start, ...attribute],
    members: (value?.members as string[] | null | undefined) ?? undefined,
    failure,
  });
  const named = (ending: string): [string, ModuleOutput][] =>
    Object.entries(outputs)
      .filter(([name]) => name.endsWith(ending))
      .map(([name, node]) => [name.slice(0, -ending.length), outputOf([name], node)]);
  const byClass = Object.entries(outputs.modules?.children ?? {}).map(([name, node]): [string, ModuleOutput] => [
    name,
    outputOf(["modules", name], node),
  ]);
  const rank = ([stem]: [string, ModuleOutput]): number => Number(!isSystemKey(stem));
  const sets = named("Modules").sort((a, b) => rank(a) - rank(b));
  const systems = new Map<string, System>(
    KNOWN.map(({ key, title, mountedAt }) => [key, { key, title, mountedAt, outputs: [] }]),
  );
  for (const [stem, output] of [...sets, ...byClass, ...named("Module")]) {
    const key = KNOWN.find(({ stems }) => stems.includes(stem))?.key ?? safeStem(stem);
    const system = systems.get(key) ?? { key, title: stem, outputs: [] };
    systems.set(key, system).get(key)?.outputs.push(output);
  }
  return [...systems.values()].filter(({ outputs }) => outputs.length > 0);
}
