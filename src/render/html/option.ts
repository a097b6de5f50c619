import { append } from "../../common/collections.js";
import { encodeUrlPart } from "../../common/url.js";
import {
  blocksOfProse,
  FILE_FIELDS,
  type Option,
  type Prose,
  type SourceFile,
  VALUE_FIELDS,
} from "../../model/option.js";
import { classed, element, type Hast, type HtmlContext, plain, toHast } from "./hast.js";

/** An option as a term and its description. `contextIn` gives the context for one of its texts. */
export function optionToHast(option: Option, context: HtmlContext, contextIn: (prose: Prose) => HtmlContext): Hast[] {
  const { id, name, description, type, isReadOnly } = option;
  const { style, resolution } = context;
  const { words } = resolution;
  const written = (prose: Prose): Hast[] => toHast(blocksOfProse(prose), contextIn(prose));
  const fields: [label: string, value: Hast[]][] = [];
  if (type || isReadOnly) {
    const mark = isReadOnly ? [plain(" "), element("em", classed("read-only"), [plain(words.readOnly)])] : [];
    fields.push([words.type, [plain(type ?? ""), ...mark]]);
  }
  for (const field of VALUE_FIELDS) {
    const value = option[field];
    if (value !== undefined)
      fields.push([
        words[field],
        typeof value === "string" ? [style.nixValue(value, field === "example")] : written(value),
      ]);
  }
  if (option.formerNames)
    fields.push([
      words.formerNames,
      namesOnLines(
        option.formerNames.map((name) => ({ name })),
        "option",
      ),
    ]);
  for (const field of FILE_FIELDS)
    if (option[field].length > 0) fields.push([words[field], namesOnLines(option[field], "filename")]);
  const content = description ? written(description) : [];
  if (fields.length > 0) append(content, style.optionFields(fields));
  const shown = element("code", classed("option"), [plain(name)]);
  const link = element("a", { className: ["term"], href: `#${encodeUrlPart(id)}` }, [shown]);
  return [element("dt", { id }, [link]), element("dd", {}, content), plain("\n")];
}

function namesOnLines(files: SourceFile[], className: string): Hast[] {
  const result: Hast[] = [];
  for (const { name, url } of files) {
    const shown = element("code", classed(className), [plain(name)]);
    if (result.length > 0) result.push(element("br", {}));
    result.push(url ? element("a", { href: url }, [shown]) : shown);
  }
  return result;
}
