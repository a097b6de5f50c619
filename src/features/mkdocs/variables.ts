// `{{ name }}`, which the plugin `macros` fills from `extra` in mkdocs.yml.
import type { Insertion } from "../../core/book/excerpts/splicer.js";
import { DerivedText, type TextOrigin } from "../../core/diagnostics/origin.js";
import type { MkdocsYml } from "./mkdocs-yml.js";
import { recordIn, textIn } from "./yaml-file.js";

const VARIABLE = /\{\{ *([A-Za-z_]\w*(?:\.\w+)*) *\}\}/g;

/** Any other expression is a program, and stays as it is written. */
export function variablesIn(host: TextOrigin, { value, file }: MkdocsYml): Insertion[] {
  const scope = { ...recordIn(value.extra), extra: value.extra, config: value };
  return [...host.text.matchAll(VARIABLE)].flatMap(({ 0: written, 1: name = "", index }) => {
    const found = textIn(name.split(".").reduce<unknown>((outer, key) => recordIn(outer)[key], scope));
    if (found === undefined) return [];
    const text = new DerivedText(file.origin);
    text.add(found, file.rangeOf(["extra", ...name.split(".")])?.offset ?? 0, 0);
    return [{ at: { offset: index, length: written.length }, read: () => text }];
  });
}
