import { randomBytes } from "node:crypto";
import { elapsedMs } from "../../cli/terminal.js";
import type { FoldedDiagnostic } from "../../core/diagnostics/causes.js";
import { isAboutAddresses } from "../../core/diagnostics/codes.js";
import { Diagnostics } from "../../core/diagnostics/collector.js";
import type { Diagnostic } from "../../core/diagnostics/diagnostic.js";
import type { Host } from "../../core/host/files.js";
import { type Publish, toNowhere } from "../../core/publish/destinations.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { OutputFile } from "../../core/site/output.js";
import type { Context, Feature } from "../../feature.js";
import { type Outcome, runPipeline, type Totals, withProject } from "../../pipeline.js";
import { PageHistory } from "./page-history.js";
import type { FaultList, PreviewState } from "./protocol.js";
import { Watcher } from "./watcher.js";

/** The most faults sent to the page for each kind, so that no kind crowds out another. */
const MOST_SHOWN = 200;

const countOf = (list: FoldedDiagnostic[]): number => list.reduce((sum, { count = 1 }) => sum + count, 0);

const listOf = (all: Diagnostic[]): FaultList => ({
  count: countOf(all),
  first: all.slice(0, MOST_SHOWN),
  unlisted: countOf(all.slice(MOST_SHOWN)),
});

function faultsIn(all: FoldedDiagnostic[]): Pick<PreviewState, "errors" | "effects" | "warnings" | "addresses"> {
  const diagnostics = all.filter(({ followsError }) => !followsError);
  const warnings = diagnostics.filter(({ severity }) => severity === "warning");
  return {
    errors: listOf(diagnostics.filter(({ severity }) => severity === "error")),
    effects: listOf(all.filter(({ followsError }) => followsError)),
    warnings: listOf(warnings.filter(({ code }) => !isAboutAddresses(code))),
    addresses: listOf(warnings.filter(({ code }) => isAboutAddresses(code))),
  };
}

/** A site in memory that follows its sources. Its files are rendered when they are asked for. */
export class LiveSite {
  files: ReadonlyMap<string, OutputFile> = new Map();
  index = "index.html";
  state: PreviewState = {
    revision: "none",
    version: "",
    isStale: false,
    renamed: [],
    hints: listOf([]),
    ...faultsIn([]),
  };
  readonly #watcher = new Watcher((host) => this.#build(host));
  readonly #history = new PageHistory();
  #hasBeenGood = false;

  constructor(
    private readonly features: readonly Feature[],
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
    const startTime = elapsedMs();
    let built: OutputFile[] = [];
    const publish: Publish = (files, project) => {
      built = files;
      return toNowhere(files, project);
    };
    const hints = new Diagnostics({ lenient: true });
    // The preview is served at the root of localhost, whatever the site's own base URL is.
    const work = (context: Context): Promise<Totals | undefined> => {
      hints.policy.ignore = context.settings.ignore;
      const settings = { ...context.settings, baseUrl: "http://localhost/", isPreview: true };
      return runPipeline({ ...context, settings, hints }, { publish });
    };
    const outcome = await withProject(this.features, this.source, this.flags, work, host);
    const revision = randomBytes(8).toString("hex");
    let { version } = this.state;
    const isGood = outcome.value !== undefined && !outcome.diagnostics.hasErrors;
    // Keep serving the last good site. Until there is one, a site with errors is better than none.
    if (outcome.settings && (isGood || (outcome.value && !this.#hasBeenGood))) {
      this.files = new Map(built.map((file) => [file.path, file]));
      this.index = outcome.settings.index;
      this.#history.note(built.filter(({ isPage }) => isPage).map(({ path }) => path));
      version = revision;
    }
    this.#hasBeenGood ||= isGood;
    this.state = {
      revision,
      version,
      isStale: version !== revision && this.files.size > 0,
      // Leave out the old names that the site already has a page or a redirect for.
      renamed: [...this.#history.renamed].filter(([from]) => !this.files.has(from)),
      ...faultsIn(outcome.diagnostics.list()),
      hints: listOf(hints.list()),
    };
    this.onBuild(outcome, startTime);
  }
}
