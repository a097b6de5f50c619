import { basename, join } from "node:path";
import { isMarkdownName, safeStem, UniqueNames } from "../../core/common/names.js";
import { plural, shellWord, ticksAround } from "../../core/common/strings.js";
import { encodeUrlPart } from "../../core/common/url.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { wayTo } from "../../core/host/paths.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Project } from "../../core/settings/project.js";
import { hasNix } from "../../nix/eval/session.js";
import { type FlakeReader, openFlake } from "../modules/index.js";
import { type Chapter, type List, type Plan, pathOf, planChapters } from "./chapters.js";
import { readFlakeText } from "./flake-text.js";
import { type Checkout, checkoutOf } from "./remote.js";
import { readmeIn } from "./repository.js";
import { SYSTEMS, singularOf } from "./systems.js";

const MOST_NAMED = 3;
const NO_NIX = { message: "there is no Nix on PATH", hint: "install it from https://nixos.org/download/" };

export interface StarterManual {
  /** The manual's files, by name. Absent if the flake has neither modules nor a README. */
  files?: Record<string, string>;
  /** The lines that tell the user what was found and what was not. */
  summary: string[];
}

/** A manual in `folder` of a flake's modules and its README. Undefined if flake.nix cannot be read, which is reported. */
export async function startFromFlake(
  flake: string,
  folder: string,
  project: Project,
): Promise<StarterManual | undefined> {
  const origin = project.files.text(join(flake, "flake.nix"));
  if (!origin) return undefined;
  const text = readFlakeText(origin);
  if ("code" in text) throw new FatalError(text.code, text.message, origin.locate(text.at), text.hint);
  const reader = hasNix() ? await openFlake(flake, project) : undefined;
  const sets = SYSTEMS.flatMap((system) => system.sets);
  const attributes = await reader?.attributes(sets, sets.map(singularOf));
  const plan = await planChapters(
    attributes?.map((attribute) => text.outputAt(attribute)) ?? text.outputs,
    async (modules) => (attributes && reader?.probe(modules)) ?? [],
  );
  const checkout = checkoutOf(flake);
  const readme = readmeIn([flake, checkout?.root ?? flake]);
  const inputs: ManualInputs = {
    title: (checkout?.root === flake && checkout.forge?.name) || basename(flake),
    description: text.description,
    flake,
    isEvaluated: attributes !== undefined,
    readme: readme && isMarkdownName(readme) ? readme : undefined,
    checkout,
    chapters: plan.chapters,
  };
  const summary = [
    `Flake: ${displayPath(origin.file)}`,
    ...aboutNix(reader, inputs.isEvaluated),
    ...aboutModules(plan, flake),
    aboutReadme(readme),
  ];
  if (plan.chapters.length === 0 && !inputs.readme) return { summary };
  return { files: manualFiles(inputs, folder), summary: [...summary, aboutLinks(checkout)] };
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
  const outcome = isMarkdownName(readme) ? "included where it is" : "left out, since it is not Markdown";
  return `README: ${displayPath(readme)}, ${outcome}`;
}

function aboutLinks(checkout: Checkout | undefined): string {
  const forge = checkout?.forge;
  if (forge?.sourceUrl) return `Source links: ${forge.url}, branch ${checkout?.branch}`;
  const reason = forge ? `${new URL(forge.url).host} is no known forge` : "git names no remote on the web";
  return `Source links: none, since ${reason}; set sourceUrl in docbuild.json`;
}

/** The facts about a flake that its starter manual is written from. All paths are absolute. */
interface ManualInputs {
  title: string;
  description?: string;
  flake: string;
  /**
   * Whether the flake's outputs evaluated. If not, modules are included by their files, which may evaluate without the
   * flake's inputs.
   */
  isEvaluated: boolean;
  readme?: string;
  checkout?: Checkout;
  chapters: Chapter[];
}

const escaped = (words: string): string =>
  words
    .trim()
    .replace(/\s+/g, " ")
    .replace(/[\\`*_{}[\]<>#&~|]|^[-+:%(=]|(?<=^\d+)[.)]/g, "\\$&");

const code = (words: string): string => ticksAround(words) + words + ticksAround(words);

const include = (kind: string, ...lines: string[]): string => [`\`\`\`{=include=} ${kind}`, ...lines, "```"].join("\n");
const document = (...blocks: (string | undefined)[]): string => `${blocks.filter(Boolean).join("\n\n")}\n`;

const titleOf = ({ systems }: Chapter): string =>
  `${new Intl.ListFormat("en-GB").format(systems.map(({ title }) => title))} options`;

const stemOf = ({ systems: [{ key }] }: Chapter): string => `options-${key}`;

/** The files of a manual in `folder`, by their names. */
function manualFiles(inputs: ManualInputs, folder: string): Record<string, string> {
  const { title, description, readme, chapters } = inputs;
  const root = document(
    `# ${escaped(title)} {#book-manual}`,
    description && escaped(description),
    readme && include("chapters dialect=github label=Introduction", wayTo(folder, readme)),
    ...chapters.map(stemOf).map((stem) => include(`chapters html:into-file=//${stem}.html`, `${stem}.md`)),
  );
  return {
    "manual.md": root,
    ...Object.fromEntries(chapters.map((one) => [`${stemOf(one)}.md`, chapterFile(one, inputs, folder)])),
    "docbuild.json": `${JSON.stringify(settingsOf(inputs, folder), null, 2)}\n`,
  };
}

function chapterFile(chapter: Chapter, { flake, isEvaluated }: ManualInputs, folder: string): string {
  const stem = stemOf(chapter);
  const ids = new UniqueNames();
  const sourceOf = (list: List): string =>
    list.file && !isEvaluated ? wayTo(folder, list.file) || "." : `${wayTo(folder, flake) || "."}#${pathOf(list)}`;
  const blocksOf = (list: List): (string | undefined)[] => [
    chapter.lists.length > 1 ? `## ${escaped(list.name)} {#sec-${stem}-${ids.claim(safeStem(list.name))}}` : undefined,
    `These are the options of the flake's ${code(pathOf(list))}.`,
    include("options", `source: ${sourceOf(list)}`, `id-prefix: ${list.idPrefix}`),
  ];
  const sharing = chapter.systems.length > 1 ? "Each of these systems has the same modules." : undefined;
  return document(`# ${titleOf(chapter)} {#ch-${stem}}`, sharing, ...chapter.lists.flatMap(blocksOf));
}

function settingsOf({ checkout, flake }: ManualInputs, folder: string): Configuration {
  const { sourceUrl, editUrl } = checkout?.forge ?? {};
  const sourceRoot = wayTo(folder, checkout?.root ?? flake) || ".";
  // The edit URL names the branch itself, since a release's `{revision}` is a tag, which cannot be edited.
  const onBranch = editUrl?.replace("{revision}", () => encodeUrlPart(checkout?.branch ?? ""));
  return { sourceRoot, sourceUrl, editUrl: onBranch, revision: sourceUrl && checkout?.branch };
}
