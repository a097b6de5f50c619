import { isRecord } from "../../core/common/collections.js";
import { memoize } from "../../core/common/memoize.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath, type Request } from "../../core/diagnostics/origin.js";
import { Files } from "../../core/host/files.js";
import { Journal } from "../../core/host/journal.js";
import type { Project } from "../../core/settings/project.js";
import { failureOf } from "../../nix/eval/failure.js";
import { hasNix } from "../../nix/eval/session.js";
import { type Evaluation, evaluate, type TreeNode } from "./evaluation.js";
import { flakeOf, hasHostsAndArgs } from "./hosts.js";
import type { BuilderOrigin } from "./reference.js";
import { entryFileOf, type ModuleReference, outputReference } from "./reference.js";

interface CachedEvaluation {
  evaluation?: Evaluation;
  journal?: Journal;
}

/** The evaluations of each build, so that several blocks with one source share one. */
const OF_BUILDS = new WeakMap<Project, Map<string, Evaluation>>();

/** A source's evaluation: a builder's, an earlier one whose files are unchanged, or a new one. Undefined once a fault is reported. */
export async function evaluationOf(
  source: ModuleReference,
  project: Project,
  requestedAt?: Request,
): Promise<Evaluation | undefined> {
  const { files, settings, cache, journal } = project;
  const ofBuild = OF_BUILDS.get(project) ?? new Map<string, Evaluation>();
  OF_BUILDS.set(project, ofBuild);
  const given = ofBuild.get(source.name) ?? fromSet(source, ofBuild) ?? fromBuilder(source, project);
  if (given) return ofBuild.set(source.name, given).get(source.name);
  if (!files.bytes(entryFileOf(source), requestedAt)) return undefined;
  if (!hasHostsAndArgs(source, project)) return undefined;
  if (!hasNix()) {
    const message = `reading ${displayPath(entryFileOf(source))} needs Nix, and neither nix-instantiate nor nix is on PATH`;
    const hint = `install Nix from https://nixos.org/download/\nor, where there is Nix, run "docbuild options MODULE --format json -o options.json" and name that file`;
    throw new FatalError("nix-unavailable", message, requestedAt?.() ?? { file: entryFileOf(source) }, hint);
  }
  const inputs = [
    source.file,
    flakeOf(source, project),
    settings.nixpkgs,
    settings.confine,
    settings.args,
    ...settings.within,
  ];
  const cached = cache.get(`evaluation ${source.name}`, inputs, (): CachedEvaluation => ({}));
  if (!cached.evaluation || cached.journal?.isOutdated()) {
    cached.journal = journal && new Journal();
    cached.evaluation = await evaluate(source, project, cached.journal);
  }
  if (cached.journal) journal?.adopt(cached.journal);
  ofBuild.set(source.name, cached.evaluation);
  return cached.evaluation;
}

/** A member's branch of its set's evaluation, if the build has that. */
function fromSet(
  { file, reader, folder, attribute }: ModuleReference,
  ofBuild: Map<string, Evaluation>,
): Evaluation | undefined {
  const set = file || reader ? undefined : ofBuild.get(outputReference(folder, attribute.slice(0, -1)).name);
  // Only the tree of a single module has a value.
  if (!set || set.tree.value) return undefined;
  const tree = set.tree.children?.[attribute.at(-1) as string];
  // Nix may have given up on the set before it reached this module, which is then evaluated alone.
  if (tree) return tree.value || tree.failure ? branchOf(set, tree) : undefined;
  return set.tree.failure && !set.tree.children ? set : undefined;
}

const branchOf = memoize((set: Evaluation, tree: TreeNode): Evaluation => ({ ...set, tree }));

/** No Nix runs inside a Nix build, so the builder evaluates first, and names its results in the environment. */
function fromBuilder({ name }: ModuleReference, project: Project): Evaluation | undefined {
  const file = process.env.DOCBUILD_EVALUATED;
  if (!file) return undefined;
  const revive = (key: string, value: unknown): unknown =>
    key === "failure" && typeof value === "string" ? failureOf(`error: ${value}`) : value;
  const stored: unknown = JSON.parse(new Files(project).text(file)?.text ?? "{}", revive);
  if (!isRecord(stored) || stored.version !== 1 || !isRecord(stored.sources)) return undefined;
  const tree = stored.sources[name] as TreeNode | undefined;
  const origin = (stored.origin ?? undefined) as BuilderOrigin | undefined;
  return tree ? { tree, origin, brokenTypes: new Map() } : undefined;
}
