import type { Assembler } from "../../core/book/assembler.js";
import { displayPath, type Request } from "../../core/diagnostics/origin.js";
import { isInside } from "../../core/host/paths.js";
import { type ListRequest, listOptions, type OptionFault } from "../../core/options/list.js";
import { type ReadList, readListed } from "../../core/options/option.js";
import type { Project } from "../../core/settings/project.js";
import { sourceLinksOf } from "../../core/settings/source-links.js";
import { DeclaredOptions } from "./declared.js";
import { type DeclaredOption, placeOfOption } from "./declared-option.js";
import type { Evaluation } from "./evaluation.js";
import { foldedByCause, type ModuleFault, reasonOf } from "./faults.js";
import { NixFiles } from "./nix-files.js";
import { nixpkgsOf } from "./nixpkgs-folder.js";
import { evaluationOf } from "./obtain.js";
import { ModulePlaces } from "./places.js";
import type { ModuleReference } from "./reference.js";
import { renamesIn } from "./renames.js";

interface ReadModules {
  list: ReadList;
  retired: ReadList;
  unlisted: string[][];
  faults: ModuleFault[];
}

/** The options that modules declare, and those that they have retired. Undefined if the source does not evaluate. */
export async function readModules(
  source: ModuleReference,
  request: ListRequest,
  { project, texts }: Assembler,
  requestedAt?: Request,
): Promise<Pick<ReadModules, "list" | "retired" | "unlisted"> | undefined> {
  const evaluation = await evaluationOf(source, project, requestedAt);
  if (!evaluation) return undefined;
  const inputs = [evaluation, JSON.stringify(sourceLinksOf(project.settings))];
  const read = await texts.cached(`modules ${source.name} ${JSON.stringify(request)}`, inputs, () =>
    readEvaluation(source, evaluation, request, project),
  );
  for (const { code, message, place, hint } of read.faults) project.diagnostics.report(code, message, place, hint);
  return evaluation.tree.failure ? undefined : read;
}

async function readEvaluation(
  source: ModuleReference,
  evaluation: Evaluation,
  request: ListRequest,
  project: Project,
): Promise<ReadModules> {
  const files = new NixFiles(source, nixpkgsOf(evaluation.tree), project, evaluation.origin);
  const { options: all, errors, settable } = new DeclaredOptions(evaluation, files);
  const { formerNames, movedInside, retired, misspelt } = renamesIn(all, settable);
  const { declaredIn = [] } = request;
  const isFrom = (path: string, { sites, modules }: DeclaredOption): boolean =>
    [...sites.map(({ file }) => file), ...modules].some((file) => isInside(path, file));
  const isChosen = (option: DeclaredOption): boolean =>
    declaredIn.length === 0 || declaredIn.some((path) => isFrom(path, option));
  const read = (entries: [DeclaredOption, Record<string, unknown>][], faults: OptionFault[]): Promise<ReadList> => {
    const fields = Object.fromEntries(
      entries.filter(([option]) => isChosen(option)).map(([{ name }, written]) => [name, written]),
    );
    const listed = listOptions(fields, { ...request, descriptions: request.descriptions ?? "markdown" }, faults);
    return readListed(listed, new ModulePlaces(all, fields, files), faults, project);
  };
  const current = [...all.values()].filter(({ deprecation }) => !deprecation);
  const list = await read(
    current.map((option) => [
      option,
      { ...option.fields, formerNames: formerNames.get(option.name), movedInside: movedInside.get(option.name) },
    ]),
    [],
  );
  const gone = await read(
    [...retired].map(([option, description]) => [option, { ...option.fields, description }]),
    [],
  );
  const faults = foldedByCause([...errors, ...list.options.flatMap(({ key }) => all.get(key)?.faults ?? [])]);
  // A module that does not evaluate may be the one that declares the target.
  for (const { option, target, part, similar } of errors.length > 0 ? [] : misspelt) {
    const declared = placeOfOption(option, files);
    // A call whose paths are computed has no known line, so the faulty name is searched for.
    const offset = declared.line ? -1 : (files.textOf(declared.file)?.text.indexOf(`"${part}"`) ?? -1);
    const place = offset < 0 ? declared : files.placeOf(files.positionAt(declared.file, offset));
    if (!files.isOwn(place.file) || !isChosen(option)) continue;
    const message = `${option.name} is renamed to ${target}, and there is no such option`;
    const hint = similar ? `did you mean ${similar}?` : "correct the new name, or use mkRemovedOptionModule";
    faults.push({ code: "unknown-rename-target", message, place, hint });
  }
  if (evaluation.fetchFailure) {
    const message = `<nixpkgs> stands in for the flake's own, which cannot be fetched: ${reasonOf(evaluation.fetchFailure, files)}`;
    faults.push({
      code: "other-nixpkgs",
      message,
      place: { file: files.entry },
      hint: "connect to the network, or choose one with --nixpkgs",
    });
  }
  const unused = errors.length > 0 ? [] : declaredIn.filter((path) => !current.some((option) => isFrom(path, option)));
  for (const path of unused) {
    const message = `no option here is declared in ${displayPath(path)}, which a block names`;
    faults.push({
      code: "empty-include",
      message,
      place: { file: files.entry },
      hint: 'correct the path after "declared-in:"; it is relative to the Markdown file',
    });
  }
  if (all.size === 0 && errors.length === 0) {
    const hint = "name a module that has options, a list of modules, or a result of lib.evalModules";
    faults.push({ code: "empty-include", message: "this declares no options", place: { file: files.entry }, hint });
  }
  const shown = new Set(list.options.map(({ loc }) => loc.join("\0")));
  const unlisted = settable.filter((loc) => !shown.has(loc.join("\0")));
  return {
    list,
    unlisted,
    retired: { ...gone, faults: gone.faults.filter(({ code }) => code !== "empty-include") },
    faults,
  };
}
