import { join } from "node:path";
import { packageFile } from "../../core/host/package-files.js";
import type { Project } from "../../core/settings/project.js";
import { chosenNixpkgs, locateNixpkgs, nixSeconds } from "../../nix/eval/nixpkgs.js";
import { NixSession, nixData } from "../../nix/eval/session.js";
import { DeclaredOptions } from "./declared.js";
import { type Evaluation, evaluate } from "./evaluation.js";
import { errorOf } from "./faults.js";
import { NixFiles } from "./nix-files.js";
import type { ModuleReference } from "./reference.js";

/** A module's option names, or why it failed. Both are absent if it could not be evaluated for an outside reason. */
export interface ProbeResult {
  options?: ReadonlySet<string>;
  failure?: string;
}

/** With more modules than this, one run of Nix for their whole set is quicker than a run for each. */
const FEW = 4;

/** Asks Nix about a flake's modules. */
export class FlakeReader {
  /** What kept Nix from answering, through no fault of a module, and the remedy. */
  obstacle?: { message: string; hint?: string };
  #lacksNixpkgs = false;

  constructor(
    private readonly folder: string,
    private readonly project: Project,
  ) {}

  /** The attribute paths of the flake's modules and module sets. Undefined if the flake does not evaluate that far. */
  async attributes(sets: string[], singles: string[]): Promise<string[][] | undefined> {
    let found: string[][] | undefined;
    const session = new NixSession({
      definition: `import (/. + ${nixData(join(packageFile("nix"), "flake-modules.nix"))})`,
      seconds: nixSeconds(),
      onData(data) {
        found = data as string[][];
      },
    });
    const question = { flake: this.folder, sets, singles };
    try {
      const nixpkgs = await chosenNixpkgs(this.project);
      let failure = await session.ask({ ...question, nixpkgs });
      // As in a build, fall back to <nixpkgs> if the flake's own cannot be fetched.
      const standIn = failure?.notes.input === "nixpkgs" && !nixpkgs && (await locateNixpkgs());
      if (standIn) failure = await session.ask({ ...question, nixpkgs: standIn });
      if (failure) this.obstacle = errorOf(failure, "the flake", this.#filesOf([]));
    } finally {
      session.close();
    }
    return found;
  }

  /** Evaluates each module, to learn which options it declares. */
  async probe(modules: { attribute: string[] }[]): Promise<ProbeResult[]> {
    const probes: ProbeResult[] = [];
    const sets = new Map<string, Evaluation>();
    for (const { attribute } of modules) {
      const [set = "", name] = attribute;
      // The first module is evaluated alone, to learn early if Nixpkgs is unavailable and skip the rest.
      if (this.#lacksNixpkgs) probes.push({});
      else if (modules.length <= FEW || probes.length === 0 || name === undefined)
        probes.push(this.#probeResultOf(await this.#evaluate(attribute), attribute));
      else {
        const whole = sets.get(set) ?? (await this.#evaluate([set]));
        sets.set(set, whole);
        const tree = whole.tree.children?.[name];
        // Nix may have given up on the set before it reached this module, which is then evaluated alone.
        const isReached = tree?.value || tree?.failure;
        probes.push(this.#probeResultOf(isReached ? { ...whole, tree } : await this.#evaluate(attribute), attribute));
      }
    }
    return probes;
  }

  #probeResultOf(evaluation: Evaluation, attribute: string[]): ProbeResult {
    const { options, errors } = new DeclaredOptions(evaluation, this.#filesOf(attribute));
    const [error] = errors;
    if (!error)
      return { options: new Set([...options.values()].flatMap(({ name, deprecation }) => (deprecation ? [] : name))) };
    this.#lacksNixpkgs = error.hint.includes("--nixpkgs");
    if (!this.#lacksNixpkgs && !evaluation.tree.failure?.notes.input) return { failure: error.message };
    this.obstacle ??= error;
    return {};
  }

  #referenceTo(attribute: string[]): ModuleReference {
    return { name: `${this.folder}#${attribute.join(".")}`, folder: this.folder, attribute };
  }

  #evaluate(attribute: string[]): Promise<Evaluation> {
    this.project.onProgress?.(`evaluating ${attribute.join(".")}`);
    return evaluate(this.#referenceTo(attribute), this.project);
  }

  #filesOf(attribute: string[]): NixFiles {
    return new NixFiles(this.#referenceTo(attribute), this.project.settings.nixpkgs, this.project);
  }
}
