// What the search calls a book, the inputs of its flake and its systems.

import { safeStem } from "../../core/common/names.js";
import type { Section } from "../../core/model/book.js";
import type { Manual } from "../../core/model/manual.js";
import { titleOf } from "../../core/model/sections.js";
import type { NameList, NamesFile } from "./engine/format.js";

export const isFileName = (title: string): boolean => /^\S+\.(nix|json|md|x?html)$/i.test(title);

/** The input that a section documents. Its part is known by its id, so that it stays a scope after `docbuild init`. */
function inputOf(section: Section | undefined, manual: Manual): string | undefined {
  if (!section?.parent) return undefined;
  if (section.id?.startsWith("ch-input-")) {
    const title = titleOf(section, manual.resolution);
    if (section.id.startsWith(`ch-input-${safeStem(title)}`)) return inputOf(section.parent, manual) ?? title;
  }
  return inputOf(section.parent, manual);
}

export function inputsIn(sections: Section[], manual: Manual): NamesFile["inputs"] {
  const inputs: NonNullable<NamesFile["inputs"]> = [];
  for (const [index, section] of sections.entries()) {
    const [name, last] = [inputOf(section, manual), inputs.at(-1)];
    if (last && last.name === name && last.first + last.count === index) last.count++;
    else if (name) inputs.push({ name, first: index, count: 1 });
  }
  return inputs.length > 0 ? inputs : undefined;
}

/** Whether a heading names one of the modules in a flake's chapter of options, such as `default`. */
const isModuleHeading = ({ id, parent }: Section): boolean =>
  /^ch-(input-.*-)?options-/.test(parent?.id ?? "") && Boolean(id?.startsWith(`sec-${parent?.id?.slice(3)}-`));

/** The scope of a section's lists of options: the nearest title that names neither a file nor a module. */
export function scopeOfList(section: Section, manual: Manual): Pick<NameList, "input" | "system"> {
  const input = inputOf(section, manual);
  for (let above = section; above.parent; above = above.parent) {
    const titles = isModuleHeading(above) ? [] : [above.label, titleOf(above, manual.resolution)];
    const title = titles.find((one) => one && !isFileName(one));
    if (title) return { input, system: input ? title.replace(`${input}: `, "") : title };
  }
  return { input, system: manual.resolution.words.options };
}
