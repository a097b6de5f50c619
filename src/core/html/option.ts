import { append } from "../common/collections.js";
import { encodeUrlPart } from "../common/url.js";
import type { Section } from "../model/book.js";
import { blocksOfProse, FILE_FIELDS, type Option, type Prose, type SourceFile, VALUE_FIELDS } from "../model/option.js";
import { titleOf } from "../model/sections.js";
import { classed, element, type Hast, type HtmlContext, plain, toHast } from "./hast.js";
import { marksToHast } from "./marks.js";

/** An option as a term and its description. `contextIn` gives the context for one of its texts. */
export function optionToHast(option: Option, context: HtmlContext, contextIn: (prose: Prose) => HtmlContext): Hast[] {
  const { id, name, description, type, isReadOnly } = option;
  const { style, resolution } = context;
  const { words } = resolution;
  const written = (prose: Prose): Hast[] =>
    // Plugins want the positions that only a tree has.
    prose.bareWords === undefined || context.onPosition
      ? toHast(blocksOfProse(prose), contextIn(prose))
      : [element("p", {}, [plain(prose.bareWords)])];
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
  const users = style.showsUsers ? resolution.users.get(option) : undefined;
  if (users) fields.push([words.usedIn, linksTo(users, context)]);
  for (const field of FILE_FIELDS)
    if (option[field].length > 0) fields.push([words[field], namesOnLines(option[field], "filename")]);
  const content = description ? written(description) : [];
  append(content, marksToHast(option, context));
  if (fields.length > 0) append(content, style.optionFields(fields));
  const shown = element("code", classed("option"), [plain(name)]);
  const link = element("a", { className: ["term"], href: `#${encodeUrlPart(id)}` }, [shown]);
  return [element("dt", { id }, [link]), element("dd", {}, content), plain("\n")];
}

const USERS_IN_VIEW = 5;

/** A section is named with its file's title, since "Configuration" alone says little. */
function linksTo(sections: Section[], { resolution, hrefOf }: HtmlContext): Hast[] {
  const items = sections.map((section) => {
    let top = section;
    while (!top.opensFile && top.kind === "section" && top.parent) top = top.parent;
    const label = [...new Set([top, section])].map((one) => titleOf(one, resolution)).join(" › ");
    const href = hrefOf({ page: section.page, id: resolution.idOf(section) ?? "" });
    return element("li", {}, [element("a", { href }, [plain(label)])]);
  });
  const rest = items.length > USERS_IN_VIEW + 1 ? items.splice(USERS_IN_VIEW) : [];
  const summary = element("summary", {}, [plain(resolution.words.more.replace("{}", String(rest.length)))]);
  const more =
    rest.length > 0 ? [element("details", classed("users"), [summary, element("ul", classed("users"), rest)])] : [];
  return [element("ul", classed("users"), items), ...more];
}

function namesOnLines(files: readonly SourceFile[], className: string): Hast[] {
  const result: Hast[] = [];
  for (const { name, url } of files) {
    const shown = element("code", classed(className), [plain(name)]);
    if (result.length > 0) result.push(element("br", {}));
    result.push(url ? element("a", { href: url }, [shown]) : shown);
  }
  return result;
}
