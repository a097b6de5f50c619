import { readFileSync } from "node:fs";
import { join } from "node:path";
import { LIMITS } from "../../core/common/limits.js";
import type { Journal } from "../../core/host/journal.js";
import { packageFile } from "../../core/host/package-files.js";
import { isInside, realPath, statOf } from "../../core/host/paths.js";
import type { Project } from "../../core/settings/project.js";
import type { NixFailure, NixPosition } from "../../nix/eval/failure.js";
import { chosenNixpkgs, locateNixpkgs, type NixpkgsChoice, nixSeconds } from "../../nix/eval/nixpkgs.js";
import { NixReads } from "../../nix/eval/reads.js";
import { NixSession, nixData } from "../../nix/eval/session.js";
import { flakeOf, hostsOf, lackedClassOf } from "./hosts.js";
import type { BuilderOrigin, ModuleReference } from "./reference.js";
import type { Declarations } from "./sites.js";

/** A node of the tree that nix/reader/tree.nix describes. */
export interface TreeNode {
  value?: Record<string, unknown> | null;
  children?: Record<string, TreeNode>;
  failure?: NixFailure;
  /** The source position of a field that failed to evaluate. */
  position?: NixPosition | null;
}

export interface Evaluation {
  tree: TreeNode;
  origin?: BuilderOrigin;
  /** The failures of the option types that were left out of the tree, by their positions. */
  brokenTypes: Map<string, NixFailure>;
  /** Why the flake's own Nixpkgs could not be fetched, if `<nixpkgs>` was used instead. */
  fetchFailure?: NixFailure;
}

type TreeMessage = { node: [TreeNode["value"], string[]] } | { position: NixPosition | null } | { hidden: unknown };

/** How long Nix may take for a default that a `defaultText` hides, which a manual can do without. */
const HIDDEN_DEFAULT_SECONDS = 5;
/** Each failure repeats the rest of its question, so questions are kept short. */
const HIDDEN_AT_ONCE = 20;

export const keyOf = ({ file, line, column }: NixPosition): string => `${file}:${line}:${column}`;

/** Evaluates a source with Nix. `journal` learns of all that Nix reads. */
export async function evaluate(source: ModuleReference, project: Project, journal?: Journal): Promise<Evaluation> {
  const nixpkgs = await chosenNixpkgs(project);
  const evaluation = await evaluateWith(nixpkgs, source, project, journal);
  const { tree } = evaluation;
  const fetchFailure = [tree, ...Object.values(tree.children ?? {})].find(
    ({ failure }) => failure?.notes.input === "nixpkgs",
  )?.failure;
  const standIn = fetchFailure && !nixpkgs ? await locateNixpkgs() : undefined;
  return standIn ? { ...(await evaluateWith(standIn, source, project, journal)), fetchFailure } : evaluation;
}

async function evaluateWith(
  nixpkgs: NixpkgsChoice | undefined,
  source: ModuleReference,
  project: Project,
  journal?: Journal,
): Promise<Evaluation> {
  const { confine, args } = project.settings;
  const reader = packageFile("nix");
  const within = await hostsOf(source, project);
  const request = {
    file: source.file,
    flake: flakeOf(source, project),
    attribute: source.attribute,
    reader: source.reader,
    within,
    args: [args, source.args].filter(Boolean),
    isWatched: journal !== undefined,
    nixpkgs,
  };
  // A flag may name what lies outside the confinement. What a block or docbuild.json names was checked to lie inside.
  const given = [...(args ? [args] : []), ...within.flatMap((host) => ("path" in host ? host.path : []))];
  const folders = confine && [confine, realPath(confine), reader, ...given.flatMap((path) => [path, realPath(path)])];
  const allowedPaths = folders
    ? [...folders, ...(nixpkgs && "path" in nixpkgs ? [`nixpkgs=${nixpkgs.path}`] : [])]
    : undefined;
  const brokenTypes = new Map<string, NixFailure>();
  const unfetched = new Set<string>();
  const scanned = new Map<string, boolean>();
  const usesMkDefault = (file: string): boolean => {
    if (!scanned.has(file)) scanned.set(file, textIn(file, project)?.includes("mkDefault") === true);
    return scanned.get(file) === true;
  };
  for (;;) {
    const known = [...brokenTypes.values()].map(({ notes }) => notes.type);
    const definition = `import (/. + ${nixData(join(reader, "command.nix"))}) ${nixData({ ...request, brokenTypes: known, unfetched: [...unfetched] })}`;
    const { tree, failures } = await receiveTree(definition, allowedPaths, journal, usesMkDefault);
    // Without a host that cannot be fetched, its stand-ins take over.
    const unfetchable = failures.find(
      ({ notes }) => notes.fetchedHost && notes.input && !unfetched.has(String(notes.fetchedHost)),
    );
    if (unfetchable) {
      unfetched.add(String(unfetchable.notes.fetchedHost));
      continue;
    }
    if (failures.length > 0) noteMissingHosts(tree, unfetched, project);
    // A broken type makes its whole option fail, so evaluate again without each newly found one.
    for (const failure of failures)
      if (failure.notes.type) brokenTypes.set(keyOf(failure.notes.type as NixPosition), failure);
    if (brokenTypes.size === known.length) return { tree, brokenTypes };
  }
}

const textIn = (file: string, { settings }: Project): string | undefined =>
  isInside(settings.confine ?? "/", file) && statOf(file)?.isFile() ? readFileSync(file, "utf8") : undefined;

/** Notes on each failure the host that it lacks, since Nix reports most of them as a mere missing attribute. */
function noteMissingHosts(node: TreeNode, unfetched: Set<string>, project: Project, hasFlakeParts = false): void {
  const { value, children = {}, failure } = node;
  const textOf = (file: string): string | undefined => textIn(file, project);
  const lacksHost = failure && lackedClassOf(failure, hasFlakeParts ? undefined : textOf);
  if (lacksHost) Object.assign(failure.notes, { lacksHost, isUnfetched: unfetched.has(lacksHost) });
  for (const child of Object.values(children))
    noteMissingHosts(child, unfetched, project, hasFlakeParts || value?.hasFlakeParts === true);
}

interface PendingNode {
  node: TreeNode;
  way: string[];
  isField: boolean;
}

/** Builds the tree from Nix's messages. Nodes arrive depth first, so a failure belongs to the node that is awaited. */
async function receiveTree(
  definition: string,
  allowedPaths: string[] | undefined,
  journal: Journal | undefined,
  usesMkDefault: (file: string) => boolean,
): Promise<{ tree: TreeNode; failures: NixFailure[] }> {
  const tree: TreeNode = {};
  const awaited: PendingNode[] = [{ node: tree, way: [], isField: false }];
  const failures: NixFailure[] = [];
  let failed: PendingNode | undefined;
  /** The defaults behind a `defaultText` or a `mkDefault`, whose values are still to come. */
  const hidden: Omit<PendingNode, "isField">[] = [];
  const receive = (data: TreeMessage): void => {
    if ("hidden" in data) Object.assign(hidden.shift()?.node.value ?? {}, { data: data.hidden });
    else if ("position" in data) Object.assign(failed?.node ?? {}, data);
    else {
      const { node, way } = awaited.pop() ?? { node: {} as TreeNode, way: [] as string[] };
      const [value, names] = data.node;
      node.value = value;
      const files = (value?.option as Declarations | undefined)?.declarationPositions.map(({ file }) => file) ?? [];
      const lacksDefault = names.includes("type") && !names.includes("default") && !way.includes("subOptions");
      if (value?.isHidden || (lacksDefault && files.some(usesMkDefault))) hidden.push({ node, way });
      node.children = Object.fromEntries(names.map((name) => [name, {}]));
      for (const name of names.reverse())
        awaited.push({
          node: node.children[name] as TreeNode,
          way: [...way, name],
          isField: Boolean(value?.option) && name !== "subOptions",
        });
    }
  };
  const reads = journal && new NixReads(journal);
  const session = new NixSession({
    definition,
    allowedPaths,
    seconds: nixSeconds(),
    onData: (data) => receive(data as TreeMessage),
    resume: () => ({ from: awaited.at(-1)?.way ?? [] }),
    onLog: reads && ((text) => reads.receive(text)),
  });
  try {
    for (let failure = await session.ask({ from: [] }); failure; ) {
      failed = awaited.pop();
      if (!failed) break;
      failed.node.failure = failure;
      failures.push(failure);
      reads?.noteMissing(failure);
      if (failed.node === tree) break;
      if (failures.filter(({ hasStalled }) => hasStalled).length >= LIMITS.nixStalls) {
        tree.failure = failure;
        break;
      }
      failure = await session.ask({ failed: failed.way, isField: failed.isField });
    }
    session.goOffline(HIDDEN_DEFAULT_SECONDS);
    for (let stalls = 0; hidden.length > 0 && !tree.failure; ) {
      const asked = hidden.slice(0, HIDDEN_AT_ONCE);
      const failure = await session.ask({ hidden: asked.map(({ way }) => way) });
      if (hidden[0] && asked.includes(hidden[0])) hidden.shift();
      if (failure?.hasStalled && ++stalls >= LIMITS.nixStalls) break;
    }
  } finally {
    session.close();
  }
  return { tree, failures };
}
