// The settings that docbuild gives Nix, whatever the user's nix.conf says. A Nix ignores those that it does not know.
import { spawnSync } from "node:child_process";

const FIXED = {
  "allow-import-from-derivation": "false",
  "connect-timeout": "10",
  "download-attempts": "2",
  // Pure mode forbids reading files where they lie.
  "pure-eval": "false",
  // These make errors of what only deserves a warning, also in Nixpkgs and in docbuild's own code.
  "abort-on-warn": "false",
  "lint-absolute-path-literals": "ignore",
  "lint-short-path-literals": "ignore",
  "lint-url-literals": "ignore",
  "trace-function-calls": "false",
  // Lix refuses files with CRLF, which Nix reads.
  "extra-deprecated-features": "cr-line-endings",
  // Determinate Nix would give an input a random path, which only that process can read.
  "lazy-trees": "false",
};

/** The experimental features whose functions can fetch even in restricted mode. */
const FETCHING = ["flakes", "fetch-tree", "fetch-closure"];

/** The settings for a Nix with flakes. */
export const settingsWithFlakes = (): Record<string, string> => ({
  ...FIXED,
  "extra-experimental-features": "nix-command flakes",
});

/** The settings for a Nix without flakes. No flag turns off one feature, so this asks `nix` for the user's others. */
export function settingsWithoutFlakes(nix: string | undefined): Record<string, string> {
  const args = ["--extra-experimental-features", "nix-command", "show-config"];
  const shown = nix ? spawnSync(nix, args, { encoding: "utf8" }).stdout : "";
  const features = /^experimental-features = (.*)$/m.exec(shown)?.[1]?.split(" ") ?? ["nix-command"];
  return { ...FIXED, "experimental-features": features.filter((name) => !FETCHING.includes(name)).join(" ") };
}
