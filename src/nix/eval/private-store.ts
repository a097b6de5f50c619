import { chmodSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { realPath } from "../../core/host/paths.js";
import { type NixAccess, readable } from "./access.js";

/** What nix/reader/fetch.nix gives. */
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
