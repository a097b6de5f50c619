import { randomBytes } from "node:crypto";
import type { PreviewState } from "../browser/preview.js";
import type { Options } from "../config/options.js";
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

  constructor(
    private readonly source: string,
    private readonly flags: Options,
    private readonly onBuild: (outcome: Outcome<Totals | undefined>, startTime: number) => void,
  ) {}

  refresh(): Promise<void> {
    return this.#watcher.refresh();
  }

  close(): Promise<void> {
    return this.#watcher.close();
  }

  async #build(memory: Memory): Promise<Inputs> {
    const startTime = performance.now();
    const files = new Map<string, SiteFile>();
    const job = { look: THEMED, onFile: (file: SiteFile) => void files.set(file.path, file) };
    const outcome = await withManual(
      this.source,
      this.flags,
      (settings, inputs) => runPipeline(settings, inputs, job),
      memory,
    );
    const diagnostics = outcome.diagnostics
      .list()
      .sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
    const isGood = outcome.value !== undefined && !diagnostics.some(holdsBack);
    let { version } = this.state;
    // Until there is a good site, a faulty one is better than none.
    if (isGood || (outcome.value && !this.#hasBeenGood)) {
      this.files = files;
      this.index = outcome.settings?.index ?? this.index;
      version = randomBytes(8).toString("hex");
    }
    this.#hasBeenGood ||= isGood;
    this.state = { version, diagnostics: diagnostics.slice(0, MOST_SHOWN), count: diagnostics.length };
    this.onBuild(outcome, startTime);
    for (const listener of this.listeners) listener();
    return outcome.inputs;
  }
}
