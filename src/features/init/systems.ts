/** A module system, whose options get a chapter. */
export interface System {
  /** A short name for file names and ids. */
  key: string;
  title: string;
  /**
   * The flake outputs that hold this system's modules, the usual one first. Each name without its final s is a single
   * module.
   */
  sets: string[];
}

export const SYSTEMS: System[] = [
  { key: "nixos", title: "NixOS", sets: ["nixosModules"] },
  { key: "home", title: "Home Manager", sets: ["homeModules", "homeManagerModules"] },
  { key: "darwin", title: "nix-darwin", sets: ["darwinModules"] },
  { key: "flake", title: "flake-parts", sets: ["flakeModules"] },
];

export const singularOf = (set: string): string => set.slice(0, -1);
