import { randomBytes } from "node:crypto";
import type { PreviewState } from "../browser/preview.js";
import type { Configuration } from "../config/configuration.js";
import type { Project } from "../config/project.js";
import { isAboutAddresses } from "../diagnostics/codes.js";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { Host } from "../host/files.js";
import { SITE } from "../outputs/index.js";
import type { OutputFile } from "../outputs/output.js";
import { type Outcome, runPipeline, type Totals, withProject } from "../pipeline.js";
import { type Publish, toNowhere } from "../publish/index.js";
import { Watcher } from "./watcher.js";

const holdsBack = ({ severity, code }: Diagnostic): boolean => severity === "error" && !isAboutAddresses(code);

const MOST_SHOWN = 200;

/** A site in memory that follows its sources. Its files are rendered when they are asked for. */
export class LiveSite {
  files: ReadonlyMap<string, OutputFile> = new Map();
  index = "index.html";
  state: PreviewState = { version: "", diagnostics: [], count: 0 };
  readonly listeners = new Set<() => void>();
  readonly #watcher = new Watcher((host) => this.#build(host));
  #hasBeenGood = false;

  constructor(
    private readonly source: string,
    private readonly flags: Configuration,
    private readonly onBuild: (outcome: Outcome<Totals>, startTime: number) => void,
  ) {}

  /** Resolves once the files are as a fresh build would give them. */
  refresh(): Promise<void> {
    return this.#watcher.refresh();
  }

  close(): Promise<void> {
    return this.#watcher.close();
  }

  async #build(host: Host): Promise<void> {
    const startTime = performance.now();
    let built: OutputFile[] = [];
    const publish: Publish = (files, project) => {
      built = files;
      return toNowhere(files, project);
    };
    const work = (project: Project): Promise<Totals | undefined> => runPipeline(project, { outputs: SITE, publish });
    const outcome = await withProject(this.source, this.flags, work, host);
    const diagnostics = outcome.diagnostics
      .list()
      .sort((a, b) => Number(b.severity === "error") - Number(a.severity === "error"));
    const isGood = outcome.value !== undefined && !diagnostics.some(holdsBack);
    // Until there is a good site, a faulty one is better than none.
    if (outcome.settings && (isGood || (outcome.value && !this.#hasBeenGood))) {
      this.files = new Map(built.map((file) => [file.path, file]));
      this.index = outcome.settings.index;
      this.state = { ...this.state, version: randomBytes(8).toString("hex") };
    }
    this.#hasBeenGood ||= isGood;
    this.state = { ...this.state, diagnostics: diagnostics.slice(0, MOST_SHOWN), count: diagnostics.length };
    this.onBuild(outcome, startTime);
    for (const listener of this.listeners) listener();
  }
}
