// `{=include=} packages`: a table of a flake's packages.

import type { Assembler } from "../../core/book/assembler.js";
import { readKeys } from "../../core/book/include-keys.js";
import { groupBy } from "../../core/common/collections.js";
import { forgeOwning } from "../../core/common/forges.js";
import { shellWord } from "../../core/common/strings.js";
import { repositoryShownBy } from "../../core/host/git-remote.js";
import { resolveFrom } from "../../core/host/paths.js";
import type { Section } from "../../core/model/book.js";
import {
  type Include,
  type Inline,
  inlineCode,
  paragraph,
  phrase,
  type TableRow,
  text,
} from "../../core/model/nodes.js";
import type { Project } from "../../core/settings/project.js";
import type { Settings } from "../../core/settings/settings.js";
import { nixName } from "../../nix/print.js";
import { type EvaluatedOutput, type ModuleFault, moduleReferenceOf, readOutput } from "../modules/index.js";

/** A package as nix/reader/packages.nix gives it, with its attribute. */
interface Package {
  attribute: string;
  name: string;
  version: string;
  description: string;
  licences: string[];
  isProgram: boolean;
}

const HEADS = ["packageName", "version", "description", "licence"] as const;

/** The packages that evaluate. `default` is left out where it is another of them. */
function packagesIn({ tree }: EvaluatedOutput): Package[] {
  const found = Object.entries(tree.children ?? {}).flatMap(([attribute, { value }]) =>
    value ? [{ ...value, attribute } as Package] : [],
  );
  const isAlias = ({ attribute, name }: Package): boolean =>
    attribute === "default" && found.some((other) => other.attribute !== attribute && other.name === name);
  return found.filter((one) => !isAlias(one));
}

/** Reports nothing. The failure is that of the whole output, or of its first package if none evaluates. */
export async function countPackages(flake: string, project: Project): Promise<number | { failure: ModuleFault }> {
  const output = await readOutput("packages", flake, ["packages"], project);
  if (!output) return 0;
  const { length } = packagesIn(output);
  const failure = [output.tree, ...Object.values(output.tree.children ?? {})].find(({ failure }) => failure)?.failure;
  return length === 0 && failure ? { failure: output.faultOf(failure, "it") } : length;
}

export async function includePackages(block: Include, section: Section, { project }: Assembler): Promise<void> {
  const { diagnostics, settings } = project;
  const source = readKeys(block, { required: ["source"], optional: [] }, section.origin, diagnostics)?.source;
  if (!source) return;
  const reference = moduleReferenceOf(resolveFrom(source.request().file, source.value), project.files);
  if (!reference || reference.file) {
    const hint = "name its folder and its output, as in source: ..#packages";
    return diagnostics.report("invalid-include", "this is no output of a flake", source.request(), hint);
  }
  const output = await readOutput("packages", reference.folder, reference.attribute, project, source.request);
  if (!output) return;
  const { value, failure } = output.tree;
  if (failure) {
    const { message, place, hint } = output.faultOf(failure, reference.attribute.join("."));
    return diagnostics.report("invalid-flake", message, place, hint);
  }
  reportFailures(output, project);
  if (!value) return;
  const flake = flakeUrlOf(settings);
  const packages = packagesIn(output);
  const isDescribed = packages.some(({ description }) => description);
  const rows = packages.map((one) => cellsOf(one, flake, output));
  const heads = HEADS.filter((head) => rows.some((cells) => cells[head].length > 0));
  section.content.push(paragraph(phrase("packagesFor", inlineCode(String(value.system)))), {
    type: "table",
    children: [
      rowOf(heads.map((head) => [phrase(head === "description" && !isDescribed ? "command" : head)])),
      ...rows.map((cells) => rowOf(heads.map((head) => cells[head]))),
    ],
  });
}

function cellsOf(one: Package, flake: string, { files }: EvaluatedOutput): Record<(typeof HEADS)[number], Inline[]> {
  const { attribute } = one;
  const installable = attribute === "default" ? flake : `${flake}#${nixName(attribute)}`;
  // Only `meta.mainProgram` tells a program from, say, a manual.
  const value = `nix ${one.isProgram ? "run" : "build"} ${shellWord(installable)}`;
  const command: Inline = { type: "role", name: "command", value };
  const words = (written: string): Inline[] => (written ? [text(written)] : []);
  const about = words(files.portable(one.description, []));
  return {
    packageName: [inlineCode(attribute)],
    version: words(shownVersion(one.version)),
    // A column of commands would leave the descriptions no room.
    description: about.length > 0 ? [...about, { type: "break" }, command] : [command],
    licence: words(one.licences.join(", ")),
  };
}

/** The date and the revision that docbuild gives `self`, which many versions are made of. */
const STAND_INS = /[-+._~]*(1970-?01-?01(000000)?|dirty)/g;

/** A version without what is not true of the package, and with a commit abbreviated as git does. */
const shownVersion = (version: string): string =>
  version.replace(STAND_INS, "").replace(/([\da-f]{7})[\da-f]{33}/, "$1");

const rowOf = (cells: Inline[][]): TableRow => ({
  type: "tableRow",
  children: cells.map((cell) => ({ type: "tableCell", children: cell })),
});

/** One warning for each place at which packages fail, since one missing dependency can fail dozens. */
function reportFailures({ tree, faultOf }: EvaluatedOutput, { diagnostics }: Project): void {
  const faults = Object.entries(tree.children ?? {})
    .flatMap(([name, { failure }]) => (failure ? [{ name, ...faultOf(failure, "it") }] : []))
    .sort((a, b) => Number(a.name === "default") - Number(b.name === "default"));
  for (const [first, ...others] of groupBy(faults, ({ place }) => `${place.file}:${place.line}`).values()) {
    if (!first) continue;
    const more = others.length > 0 ? `\nleft out for the same: ${others.map(({ name }) => name).join(", ")}` : "";
    const message = `the package ${first.name} is left out: ${first.message}`;
    diagnostics.report("unevaluated-output", message, first.place, first.hint + more);
  }
}

/** The flake's address for Nix, from that of its sources. Without one it is `.`, which works in a clone. */
function flakeUrlOf({ sourceUrl, revision, outerSite }: Settings): string {
  const repository = repositoryShownBy(sourceUrl);
  if (repository === undefined) return ".";
  const { host, pathname } = new URL(repository);
  const scheme = pathname.split("/").length === 3 && forgeOwning(host)?.flakeType;
  const url = scheme ? `${scheme}:${pathname.slice(1)}` : `git+${repository}`;
  // A release lists its own versions, so its commands must not follow the branch.
  if (!outerSite) return url;
  const isCommit = /^[\da-f]{40}$/.test(revision);
  if (scheme && !revision.includes("/")) return `${url}/${revision}`;
  return `${url}?${isCommit ? "rev" : "ref"}=${encodeURIComponent(revision)}`;
}
