import { append } from "../../common/collections.js";
import { encodeUrlPart } from "../../common/url.js";
import { type Section, titleOf } from "../../model/book.js";
import {
  blocksOfProse,
  FILE_FIELDS,
  type Option,
  type Prose,
  type SourceFile,
  VALUE_FIELDS,
} from "../../model/option.js";
import { classed, element, type Hast, type HtmlContext, plain, toHast } from "./hast.js";
import { marksToHast } from "./marks.js";

/** An option as a term and its description. `contextIn` gives the context for one of its texts. */
export function optionToHast(option: Option, context: HtmlContext, contextIn: (prose: Prose) => HtmlContext): Hast[] {
  const { id, name, description } = option;
  const written = (prose: Prose): Hast[] =>
    // Plugins want the positions that only a tree has.
    prose.bareWords === undefined || context.onPosition
      ? toHast(blocksOfProse(prose), contextIn(prose))
      : [element("p", {}, [plain(prose.bareWords)])];
  const fields = fieldsOf(option, context, written);
  const content = description ? written(description) : [];
  append(content, marksToHast(option, context));
  if (fields.length > 0) append(content, context.style.optionFields(fields));
  const shown = element("code", classed("option"), [plain(name)]);
  const link = element("a", { className: ["term"], href: `#${encodeUrlPart(id)}` }, [shown]);
  return [element("dt", { id }, [link]), element("dd", {}, content), plain("\n")];
}

/** Most types, values and files are also those of other options, and are made only once. */
function fieldsOf(option: Option, context: HtmlContext, written: (prose: Prose) => Hast[]): Hast[] {
  const { type = "", isReadOnly } = option;
  const formerNames = option.formerNames?.map((name) => ({ name }));
  const { style, resolution, reuse = makeAnew } = context;
  const { words } = resolution;
  const fields: Hast[] = [];
  const add = (label: string, value: Hast[]): void => append(fields, style.optionField(label, value));
  const addCommon = (field: CommonField, value: unknown, make: () => Hast[]): void => {
    const made = reuse(field, value, () => style.optionField(words[field], make()));
    append(fields, made);
  };

  if (isReadOnly)
    add(words.type, [plain(type), plain(" "), element("em", classed("read-only"), [plain(words.readOnly)])]);
  else if (type) addCommon("type", type, () => [plain(type)]);
  for (const field of VALUE_FIELDS) {
    const value = option[field];
    if (typeof value === "string") addCommon(field, value, () => [style.nixValue(value, field === "example")]);
    else if (value) add(words[field], written(value));
  }
  if (formerNames) add(words.formerNames, namesOnLines(formerNames, "option"));
  const users = style.showsUsers ? resolution.users.get(option) : undefined;
  if (users) add(words.usedIn, linksTo(users, context));
  for (const field of FILE_FIELDS) {
    const files = option[field];
    if (files.length > 0) addCommon(field, files, () => namesOnLines(files, "filename"));
  }
  return fields;
}

type CommonField = "type" | (typeof VALUE_FIELDS | typeof FILE_FIELDS)[number];

const makeAnew: NonNullable<HtmlContext["reuse"]> = (_kind, _value, make) => make();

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
