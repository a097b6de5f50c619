// What Nix may access. It always runs in restricted mode, the only way to hide environment variables from all Nix code
// while Nix itself, git and ssh still have them.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { namesIn } from "../../core/host/paths.js";

export interface NixAccess {
  options: Record<string, string>;
  /** Entries for the search path, which is also what a restricted Nix may read. */
  searchPath: string[];
  env: NodeJS.ProcessEnv;
}

const TRANSPORTS = ["http", "https", "ssh", "git", "file", "ftp", "s3"];
const SCHEMES = [
  ...["github", "gitlab", "sourcehut", "path", "flake", "channel"],
  ...["", "git+", "hg+", "tarball+", "file+"].flatMap((kind) => TRANSPORTS.map((transport) => kind + transport)),
];

/** The default channels, which Nix leaves out of its search path in restricted mode. */
const channels = (): string[] => [
  join(homedir(), ".nix-defexpr/channels"),
  join(homedir(), ".local/state/nix/defexpr/channels"),
  "nixpkgs=/nix/var/nix/profiles/per-user/root/channels/nixpkgs",
  "/nix/var/nix/profiles/per-user/root/channels",
];

/** An entry that makes a folder readable, and that no `<name>` finds. */
export const readable = (folder: string): string => `docbuild-readable=${folder}`;

/** With `allowedPaths`, Nix gets only those and no network. Without, it gets all files and the network. */
export function accessOf(allowedPaths: string[] | undefined): NixAccess {
  if (allowedPaths) {
    const options = { "restrict-eval": "true", "allowed-uris": "", "nix-path": "" };
    return { options, searchPath: allowedPaths, env: { NIX_PATH: "" } };
  }
  // Allow each top-level folder, since Nix 2.8 refuses `/` itself. /proc is left out because it exposes the
  // environment.
  const everything = namesIn("/").filter((name) => name !== "proc");
  return {
    options: {
      "restrict-eval": "true",
      "extra-allowed-uris": SCHEMES.map((scheme) => `${scheme}:`).join(" "),
      "extra-nix-path": channels()
        .filter((entry) => existsSync(entry.replace(/^nixpkgs=/, "")))
        .join(" "),
    },
    searchPath: everything.map((name) => readable(`/${name}`)),
    env: {},
  };
}
