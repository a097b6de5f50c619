import { randomBytes } from "node:crypto";
import { setImmediate, setTimeout } from "node:timers/promises";
import type { PreviewState } from "../browser/preview.js";
import type { Options } from "../config/options.js";
import type { Settings } from "../config/settings.js";
import { isAboutAddresses } from "../diagnostics/codes.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { runPipeline, type Totals } from "../pipeline.js";
import type { Inputs } from "../read/inputs.js";
import type { Memory } from "../read/memory.js";
import { type Outcome, withManual } from "../session.js";
import type { SiteFile } from "../site/look.js";
import { THEMED } from "../site/themed/index.js";
import { Watcher } from "./watcher.js";

const holdsBack = ({ severity, code }: Diagnostic): boolean => severity === "error" && !isAboutAddresses(code);

const MOST_SHOWN = 200;

/** A site in memory that follows its sources. Its files are rendered when they are asked for. */
export class LiveSite {
  files: ReadonlyMap<string, SiteFile> = new Map();
  index = "index.html";
  state: PreviewState = { version: "", diagnostics: [], count: 0 };
  readonly listeners = new Set<() => void>();
  readonly #watcher = new Watcher((memory) => this.#build(memory));
  #hasBeenGood = false;
  #isStarting = true;
  #announcePart = (_: Inputs): void => {};
  readonly #partlyBuilt = new Promise<Inputs>((announce) => {
    this.#announcePart = announce;
  });

  constructor(
    private readonly source: string,
    private readonly flags: Options,
    private readonly onBuild: (outcome: Outcome<Totals | undefined>, startTime: number) => void,
  ) {}

  refresh(): Promise<void> {
    return this.#watcher.refresh();
  }

  /** Resolves once a file is as a fresh build would give it. At start-up, most need not wait for the options. */
  async current(path: string): Promise<void> {
    if (!this.#isStarting) return this.refresh();
    const readSoFar = await Promise.race([this.refresh(), this.#partlyBuilt]);
    if (!this.files.has(path || this.index) || readSoFar?.isOutdated()) await this.refresh();
  }

  close(): Promise<void> {
    return this.#watcher.close();
  }

  async #build(memory: Memory): Promise<Inputs> {
    const startTime = performance.now();
    const files = new Map<string, SiteFile>();
    const version = randomBytes(8).toString("hex");
    const show = ({ index }: Settings): void => {
      this.files = files;
      this.index = index;
      this.state = { ...this.state, version };
    };
    const work = (settings: Settings, inputs: Inputs): Promise<Totals | undefined> =>
      runPipeline(settings, inputs, {
        look: THEMED,
        onFile: (file) => void files.set(file.path, file),
        beforeOptions: async () => {
          if (!this.#isStarting) return;
          show(settings);
          this.#announcePart(inputs);
          // Time for requests that are waiting to be read and answered.
          await setTimeout(5);
          await setImmediate();
        },
      });
    const outcome = await withManual(this.source, this.flags, work, memory);
    this.#isStarting = false;
    const diagnostics = outcome.diagnostics
      .list()
      .sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
    const isGood = outcome.value !== undefined && !diagnostics.some(holdsBack);
    // Until there is a good site, a faulty one is better than none.
    if (outcome.settings && (isGood || (outcome.value && !this.#hasBeenGood))) show(outcome.settings);
    this.#hasBeenGood ||= isGood;
    this.state = { ...this.state, diagnostics: diagnostics.slice(0, MOST_SHOWN), count: diagnostics.length };
    this.onBuild(outcome, startTime);
    for (const listener of this.listeners) listener();
    return outcome.inputs;
  }
}
