import { watch } from "chokidar";
import type { Inputs } from "../read/inputs.js";
import { Memory } from "../read/memory.js";

/** Long enough for an editor's rename or a checkout's burst to settle. */
const SETTLE_MS = 10;
/**
 * Events only say when to look: what decides is whether a file differs from what the build read. Looking now and
 * then also catches what sends no event, such as a link that points elsewhere, or a network file system.
 */
const POLL_MS = 400;

/** Runs a build, and again whenever something that it asked for has changed. */
export class Watcher {
  readonly #memory = new Memory();
  readonly #events = watch([], { ignoreInitial: true, depth: 0, atomic: false, ignorePermissionErrors: true });
  readonly #poll = setInterval(() => this.#soon(), POLL_MS);
  #watched = new Set<string>();
  #inputs?: Inputs;
  #running?: Promise<void>;
  #timer?: NodeJS.Timeout;
  #isClosed = false;

  /** `build` reports its own faults, and returns what it read. */
  constructor(private readonly build: (memory: Memory) => Promise<Inputs>) {
    this.#events.on("raw", () => this.#soon()).on("error", () => this.#soon());
  }

  /** Resolves once the latest build is of the files as they are now. */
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
    while (!this.#isClosed && (this.#inputs?.isOutdated() ?? true)) {
      this.#memory.nextBuild();
      this.#inputs = await this.build(this.#memory);
    }
    // After whoever waits for this build has had its answer.
    setImmediate(() => this.#follow());
  }

  #follow(): void {
    if (this.#isClosed || !this.#inputs) return;
    const wanted = new Set([...this.#inputs.opened, ...this.#inputs.folders.keys()]);
    const [added, dropped] = [
      [...wanted].filter((path) => !this.#watched.has(path)),
      [...this.#watched].filter((path) => !wanted.has(path)),
    ];
    if (dropped.length > 0) this.#events.unwatch(dropped);
    if (added.length > 0) this.#events.add(added);
    this.#watched = wanted;
  }
}
