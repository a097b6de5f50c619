import { DerivedText, type FileOrigin, type TextOrigin } from "../diagnostics/origin.js";

/** Puts each defined value in place of its `@NAME@`. Faults still point at the file as it is written. */
export function fillPlaceholders(origin: FileOrigin, values: ReadonlyMap<string, string>): TextOrigin {
  if (values.size === 0) return origin;
  const filled = new DerivedText(origin);
  let from = 0;
  // The closing @ is a lookahead, since after an undefined name it may open the next placeholder.
  for (const { 1: name = "", index } of origin.text.matchAll(/@([\w.-]+)(?=@)/g)) {
    const value = values.get(name);
    if (value === undefined || index < from) continue;
    filled.add(origin.text.slice(from, index), from);
    filled.add(value, index, 0);
    from = index + name.length + 2;
  }
  filled.add(origin.text.slice(from), from);
  return filled;
}
