import { append } from "../common/collections.js";
import { encodeUrlPart } from "../common/url.js";
import type { Section } from "../model/book.js";
import { blocksOfProse, FILE_FIELDS, type Option, type Prose, type SourceFile, VALUE_FIELDS } from "../model/option.js";
import { titleOf } from "../model/sections.js";
import { classed, element, type Hast, type HtmlContext, plain, toHast } from "./hast.js";
import { marksToHast } from "./marks.js";

/** A field that depends on its value alone. Most values recur: NixOS has one type for twenty options. */
type Field<Value> = (value: Value, context: HtmlContext) => Hast[];

const typeField: Field<string> = (type, { style, resolution: { words } }) =>
  style.optionField(words.type, [plain(type)]);

const readOnlyTypeField: Field<string> = (type, { style, resolution: { words } }) =>
  style.optionField(words.type, [
    plain(type),
    plain(" "),
    element("em", classed("read-only"), [plain(words.readOnly)]),
  ]);

const defaultField: Field<string> = (code, { style, resolution: { words } }) =>
  style.optionField(words.default, [style.nixValue(code, false)]);

const exampleField: Field<string> = (code, { style, resolution: { words } }) =>
  style.optionField(words.example, [style.nixValue(code, true)]);

const filesField =
  (name: (typeof FILE_FIELDS)[number]): Field<readonly SourceFile[]> =>
  (files, { style, resolution: { words } }) =>
    style.optionField(words[name], namesOnLines(files, "filename"));

const FIELDS_OF_FILES = { declarations: filesField("declarations"), definitions: filesField("definitions") };

/** An option as a term and its description. `contextIn` gives the context for one of its texts. */
export function optionToHast(option: Option, context: HtmlContext, contextIn: (prose: Prose) => HtmlContext): Hast[] {
  const { id, name, description, type = "", isReadOnly, formerNames } = option;
  const { style, resolution, share = (make, value) => make(value, context) } = context;
  const { words } = resolution;
  const written = (prose: Prose): Hast[] =>
    // Plugins want the positions that only a tree has.
    prose.bareWords === undefined || context.onPosition
      ? toHast(blocksOfProse(prose), contextIn(prose))
      : [element("p", {}, [plain(prose.bareWords)])];
  const fields: Hast[] = [];
  if (type || isReadOnly) append(fields, share(isReadOnly ? readOnlyTypeField : typeField, type, context));
  for (const field of VALUE_FIELDS) {
    const value = option[field];
    if (typeof value === "string")
      append(fields, share(field === "example" ? exampleField : defaultField, value, context));
    else if (value) append(fields, style.optionField(words[field], written(value)));
  }
  if (formerNames)
    append(
      fields,
      style.optionField(
        words.formerNames,
        namesOnLines(
          formerNames.map((name) => ({ name })),
          "option",
        ),
      ),
    );
  const users = style.showsUsers ? resolution.users.get(option) : undefined;
  if (users) append(fields, style.optionField(words.usedIn, linksTo(users, context)));
  for (const field of FILE_FIELDS)
    if (option[field].length > 0) append(fields, share(FIELDS_OF_FILES[field], option[field], context));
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
