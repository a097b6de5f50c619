// What Nix may access. It always runs in restricted mode, the only way to hide environment variables from all Nix code
// while Nix itself, git and ssh still have them.
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { namesIn, realPath } from "../../core/host/paths.js";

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
const readable = (folder: string): string => `docbuild-readable=${folder}`;

/**
 * With `allowedPaths`, which are folders or `name=folder`, Nix gets only those and no network. Without, it gets all
 * files and the network.
 */
export function accessOf(allowedPaths: string[] | undefined): NixAccess {
  if (allowedPaths) {
    const options = { "restrict-eval": "true", "allowed-uris": "", "nix-path": "" };
    // Nix splits an entry without a prefix at any `=`, and Lix refuses one that holds a folder `nix`.
    const searchPath = allowedPaths.map((entry) => (isAbsolute(entry) ? readable(entry) : entry));
    return { options, searchPath, env: { NIX_PATH: "" } };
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

/** A flake input that nix/reader/fetch.nix has fetched. */
export interface FetchedTree {
  outPath: string;
}

const PREFIX = "docbuild-nix-";

export const isInPrivateStore = (path: string): boolean => path.startsWith(join(realPath(tmpdir()), PREFIX));

/**
 * A temporary store that only the user can read, for a Nix that writes. Nix copies the folder in "${./folder}" to its
 * store, and the machine's store is readable by all. Flake inputs stay in the machine's, where the next run finds them.
 */
export class PrivateStore {
  readonly #folder = realPath(mkdtempSync(join(tmpdir(), PREFIX)));

  /**
   * The options that make Nix use this store. `inputs` are the fetched flake inputs, by the JSON of their addresses.
   */
  access(inputs: Map<string, FetchedTree>): NixAccess {
    const list = join(this.#folder, "inputs.json");
    writeFileSync(list, JSON.stringify(Object.fromEntries(inputs)));
    return {
      options: {
        store: this.#folder,
        // Substitute from the machine's store, which may already have what a module fetches by hash.
        "extra-substituters": "auto?trusted=true",
        "build-users-group": "",
        "fsync-metadata": "false",
      },
      searchPath: [
        `docbuild-inputs=${list}`,
        ...[join(this.#folder, "nix"), ...Array.from(inputs.values(), ({ outPath }) => outPath)].map(readable),
      ],
      // Redirect Nix's data folder, or the repl's input would land in the user's history.
      env: { XDG_DATA_HOME: this.#folder, NIX_DATA_HOME: this.#folder },
    };
  }

  remove(): void {
    makeWritable(this.#folder);
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** Makes a store's folders writable so that they can be removed, since Nix makes them read-only. */
function makeWritable(folder: string): void {
  chmodSync(folder, 0o700);
  for (const entry of readdirSync(folder, { withFileTypes: true }))
    if (entry.isDirectory()) makeWritable(join(folder, entry.name));
}
