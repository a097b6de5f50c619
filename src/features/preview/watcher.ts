import { setTimeout as pause } from "node:timers/promises";
import { watch } from "chokidar";
import { Diagnostics } from "../../core/diagnostics/collector.js";
import { BuildCache } from "../../core/host/cache.js";
import type { Host } from "../../core/host/files.js";
import { Journal } from "../../core/host/journal.js";

/** The debounce delay, long enough for an editor's rename or a checkout's burst of events. */
const SETTLE_MS = 10;
/**
 * The polling interval, for changes that send no event, such as on a network file system. An event only triggers a
 * check too: a build starts when a file differs from what was read.
 */
const POLL_MS = 400;
/**
 * How long to wait for an empty or missing file, since an editor, a formatter or `command > file` leaves it so for a
 * moment.
 */
const GRACE_MS = 1000;

/** Runs a build, and again whenever something that it asked for has changed. */
export class Watcher {
  readonly #cache = new BuildCache();
  readonly #events = watch([], { ignoreInitial: true, depth: 0, atomic: false, ignorePermissionErrors: true });
  readonly #poll = setInterval(() => this.#soon(), POLL_MS);
  #watched = new Set<string>();
  #journal?: Journal;
  #running?: Promise<void>;
  #timer?: NodeJS.Timeout;
  #isClosed = false;

  /** `build` reports its own faults. */
  constructor(private readonly build: (host: Host) => Promise<void>) {
    this.#events.on("raw", () => this.#soon()).on("error", () => this.#soon());
  }

  /** Rebuilds if any file has changed, and resolves once the build is up to date. */
  refresh(): Promise<void> {
    this.#running ??= this.#run().finally(() => {
      this.#running = undefined;
    });
    return this.#running;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearInterval(this.#poll);
    clearTimeout(this.#timer);
    await this.#running;
    await this.#events.close();
  }

  #soon(): void {
    clearTimeout(this.#timer);
    if (!this.#isClosed) this.#timer = setTimeout(() => void this.refresh(), SETTLE_MS);
  }

  async #run(): Promise<void> {
    while (!this.#isClosed && (this.#journal?.isOutdated() ?? true)) {
      await this.#waitForLostFiles();
      this.#cache.nextBuild();
      this.#journal = new Journal();
      const diagnostics = new Diagnostics({ isDrafting: true });
      await this.build({ diagnostics, cache: this.#cache, journal: this.#journal });
    }
    // Update the watched paths later, so that the callers who wait for this build are answered first.
    setImmediate(() => this.#follow());
  }

  async #waitForLostFiles(): Promise<void> {
    const end = performance.now() + GRACE_MS;
    while (!this.#isClosed && this.#journal?.hasLostFile() && performance.now() < end) await pause(SETTLE_MS);
  }

  #follow(): void {
    if (this.#isClosed || !this.#journal) return;
    const wanted = new Set(this.#journal.existingPaths());
    const [added, dropped] = [
      [...wanted].filter((path) => !this.#watched.has(path)),
      [...this.#watched].filter((path) => !wanted.has(path)),
    ];
    if (dropped.length > 0) this.#events.unwatch(dropped);
    if (added.length > 0) this.#events.add(added);
    this.#watched = wanted;
  }
}
