import { basename, join } from "node:path";
import { isMarkdownName } from "../../core/common/names.js";
import { plural, shellWord } from "../../core/common/strings.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { wayTo } from "../../core/host/paths.js";
import type { Project } from "../../core/settings/project.js";
import { hasNix } from "../../nix/eval/session.js";
import { type FlakeReader, openFlake } from "../modules/index.js";
import { type List, type Plan, pathOf, planChapters } from "./chapters.js";
import { readFlakeText } from "./flake-text.js";
import { type Findings, manualFiles, titleOf } from "./manual-files.js";
import { type Checkout, checkoutOf } from "./remote.js";
import { readmeIn } from "./repository.js";
import { SYSTEMS, singularOf } from "./systems.js";

const MOST_NAMED = 3;
const NO_NIX = { message: "there is no Nix on PATH", hint: "install it from https://nixos.org/download/" };

export interface Start {
  /** The manual's files, by name. Absent if the flake has neither modules nor a README. */
  files?: Record<string, string>;
  /** The lines that tell the user what was found and what was not. */
  account: string[];
}

/** A manual in `folder` of a flake's modules and its README. Undefined if flake.nix cannot be read, which is reported. */
export async function startFromFlake(flake: string, folder: string, project: Project): Promise<Start | undefined> {
  const origin = project.files.text(join(flake, "flake.nix"));
  if (!origin) return undefined;
  const text = readFlakeText(origin);
  if ("code" in text) throw new FatalError(text.code, text.message, origin.locate(text.at), text.hint);
  const reader = hasNix() ? await openFlake(flake, project) : undefined;
  const sets = SYSTEMS.flatMap((system) => system.sets);
  const attributes = await reader?.attributes(sets, sets.map(singularOf));
  const plan = await planChapters(
    attributes?.map((attribute) => text.outputAt(attribute)) ?? text.outputs,
    async (modules) => (attributes && reader?.tryOut(modules)) ?? [],
  );
  const checkout = checkoutOf(flake);
  const readme = readmeIn([flake, checkout?.root ?? flake]);
  const findings: Findings = {
    title: (checkout?.root === flake && checkout.forge?.name) || basename(flake),
    description: text.description,
    flake,
    isEvaluated: attributes !== undefined,
    readme: readme && isMarkdownName(readme) ? readme : undefined,
    checkout,
    chapters: plan.chapters,
  };
  const account = [
    `Flake: ${displayPath(origin.file)}`,
    ...aboutNix(reader, findings.isEvaluated),
    ...aboutModules(plan, flake),
    aboutReadme(readme),
  ];
  if (plan.chapters.length === 0 && !findings.readme) return { account };
  return { files: manualFiles(findings, folder), account: [...account, aboutLinks(checkout)] };
}

function aboutNix(reader: FlakeReader | undefined, isEvaluated: boolean): string[] {
  const obstacle = reader ? reader.obstacle : NO_NIX;
  if (!obstacle) return [];
  const outcome = isEvaluated ? "Not every module could be tried" : "Only its text was read, so modules may be missing";
  return [`  ${outcome}: ${obstacle.message}`, `  To build the options, ${obstacle.hint}`];
}

function aboutModules({ chapters, leftOut }: Plan, flake: string): string[] {
  const described = (list: List): string => {
    const counts = [list.count && plural(list.count, "module"), list.options && plural(list.options.size, "option")];
    return pathOf(list) + (counts.some(Boolean) ? ` (${counts.filter(Boolean).join(", ")})` : "");
  };
  if (chapters.length + leftOut.length === 0)
    return [`Modules: none found in ${SYSTEMS.flatMap(({ sets }) => sets).join(", ")}`];
  return [
    ...chapters.map((chapter) => `${titleOf(chapter)}: ${firstOf(chapter.lists.map(described))}`),
    ...aboutLeftOut(leftOut, flake),
  ];
}

/** Describes the modules that were left out, with one line for each reason. */
function aboutLeftOut(leftOut: Plan["leftOut"], flake: string): string[] {
  const byReason = new Map<string, string[]>();
  for (const { module, reason } of leftOut) byReason.set(reason, [...(byReason.get(reason) ?? []), pathOf(module)]);
  const lines = [...byReason].map(([reason, paths]) => `Left out: ${firstOf(paths)}: ${reason}`);
  const failed = leftOut.find(({ module }) => module.failure)?.module;
  const source = failed && shellWord(`${wayTo(process.cwd(), flake) || "."}#${pathOf(failed)}`);
  return source ? [...lines, `  To see where a module fails, and what to do: docbuild check ${source}`] : lines;
}

const firstOf = (items: string[]): string =>
  items.slice(0, MOST_NAMED).join(", ") + (items.length > MOST_NAMED ? ` and ${items.length - MOST_NAMED} more` : "");

function aboutReadme(readme: string | undefined): string {
  if (!readme) return "README: none found";
  const fate = isMarkdownName(readme) ? "included where it is" : "left out, since it is not Markdown";
  return `README: ${displayPath(readme)}, ${fate}`;
}

function aboutLinks(checkout: Checkout | undefined): string {
  const forge = checkout?.forge;
  if (forge?.sourceUrl) return `Source links: ${forge.url}, branch ${checkout?.branch}`;
  const reason = forge ? `${new URL(forge.url).host} is no known forge` : "git names no remote on the web";
  return `Source links: none, since ${reason}; set sourceUrl in docbuild.json`;
}
