import type { TreeNode } from "./evaluation.js";

/** The folder of the Nixpkgs that an evaluation used. */
export const nixpkgsOf = (tree: TreeNode): string | undefined => reportedIn(tree) ?? tracedIn(tree);

const reportedIn = ({ value, children = {} }: TreeNode): string | undefined =>
  (value?.nixpkgs as string | undefined) ?? Object.values(children).map(reportedIn).find(Boolean);

const KNOWN_FILE = /\/(lib\/(modules|customisation)|pkgs\/top-level\/(aliases|all-packages))\.nix$/;

/** A failed evaluation reports nothing, but its trace passes through the module system, `callPackage` or `pkgs`. */
function tracedIn({ failure, children = {} }: TreeNode): string | undefined {
  if (typeof failure?.notes.nixpkgs === "string") return failure.notes.nixpkgs;
  const file = failure?.positions.find(({ file }) => KNOWN_FILE.test(file))?.file;
  return file?.replace(KNOWN_FILE, "") ?? Object.values(children).map(tracedIn).find(Boolean);
}
