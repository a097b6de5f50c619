import { safeStem, UniqueNames } from "../../core/common/names.js";
import { ticksAround } from "../../core/common/strings.js";
import { encodeUrlPart } from "../../core/common/url.js";
import { wayTo } from "../../core/host/paths.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import { type Chapter, type List, pathOf } from "./chapters.js";
import type { Checkout } from "./remote.js";

/** What a manual is made of. All paths are absolute. */
export interface Findings {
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

export const titleOf = ({ systems }: Chapter): string =>
  `${new Intl.ListFormat("en-GB").format(systems.map(({ title }) => title))} options`;

const stemOf = ({ systems: [{ key }] }: Chapter): string => `options-${key}`;

/** The files of a manual in `folder`, by their names. */
export function manualFiles(findings: Findings, folder: string): Record<string, string> {
  const { title, description, readme, chapters } = findings;
  const root = document(
    `# ${escaped(title)} {#book-manual}`,
    description && escaped(description),
    readme && include("chapters dialect=github label=Introduction", wayTo(folder, readme)),
    ...chapters.map(stemOf).map((stem) => include(`chapters html:into-file=//${stem}.html`, `${stem}.md`)),
  );
  return {
    "manual.md": root,
    ...Object.fromEntries(chapters.map((one) => [`${stemOf(one)}.md`, chapterFile(one, findings, folder)])),
    "docbuild.json": `${JSON.stringify(settingsOf(findings, folder), null, 2)}\n`,
  };
}

function chapterFile(chapter: Chapter, { flake, isEvaluated }: Findings, folder: string): string {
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

function settingsOf({ checkout, flake }: Findings, folder: string): Configuration {
  const { sourceUrl, editUrl } = checkout?.forge ?? {};
  const sourceRoot = wayTo(folder, checkout?.root ?? flake) || ".";
  // The edit URL names the branch itself, since a release's `{revision}` is a tag, which cannot be edited.
  const onBranch = editUrl?.replace("{revision}", () => encodeUrlPart(checkout?.branch ?? ""));
  return { sourceRoot, sourceUrl, editUrl: onBranch, revision: sourceUrl && checkout?.branch };
}
