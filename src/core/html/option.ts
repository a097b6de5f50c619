import { groupBy } from "../common/collections.js";
import { encodeUrlPart } from "../common/url.js";
import type { Address } from "../model/address.js";
import type { Section } from "../model/book.js";
import { blocksOfProse, FILE_FIELDS, type Option, type Prose, type SourceFile, VALUE_FIELDS } from "../model/option.js";
import { titleOf } from "../model/sections.js";
import { classed, element, type Hast, type HtmlContext, plain, toHast } from "./hast.js";
import { marksToHast } from "./marks.js";
import { escapeHtml } from "./markup.js";

/** Makes one part of an option's entry from one value. */
export type PartHandler<Value> = (value: Value, context: HtmlContext) => Hast[];

/** What an entry says of the options that siblings have in common. */
export interface Sharing {
  /** The options that differ from this one only in their names. They have no entries, so their ids lead here. */
  equals: Option[];
  /** The options below this one that are shown under the sibling `like`. */
  common: { name: string; like: string; address: Address }[];
}

type Label =
  "type" | "alsoHas" | "formerNames" | "usedIn" | (typeof VALUE_FIELDS)[number] | (typeof FILE_FIELDS)[number];

const field =
  <Value>(label: Label, handler: PartHandler<Value>): PartHandler<Value> =>
  (value, context) =>
    context.style.optionField(context.resolution.words[label], handler(value, context));

const bareParagraph: PartHandler<string> = (words) => [element("p", {}, [plain(words)])];

const prose: PartHandler<Prose> = (text, context) => toHast(blocksOfProse(text), context.within?.(text) ?? context);

const TYPE = field<string>("type", (type) => [plain(type)]);

const READ_ONLY_TYPE = field<string>("type", (type, { resolution }) => [
  plain(type),
  plain(" "),
  element("em", classed("read-only"), [plain(resolution.words.readOnly)]),
]);

const AS_CODE = {
  default: field<string>("default", (code, { style }) => [style.nixValue(code, false)]),
  example: field<string>("example", (code, { style }) => [style.nixValue(code, true)]),
};

const AS_PROSE = {
  default: field("default", prose),
  example: field("example", prose),
  relatedPackages: field("relatedPackages", prose),
};

const FORMER_NAMES = field<string[]>("formerNames", (names) =>
  namesOnLines(
    names.map((name) => ({ name })),
    "option",
  ),
);

const USERS = field("usedIn", linksTo);

const COMMON = field<Sharing["common"]>("alsoHas", (common, { resolution, hrefOf }) => {
  const [before = "", after = ""] = resolution.words.asIn.split("{}");
  return Array.from(
    groupBy(common, ({ like }) => like),
    ([like, some]) =>
      element("p", classed("common"), [
        ...some.flatMap(({ name, address }, index) => [
          element("a", { href: hrefOf(address) }, [plain(name)]),
          plain(index < some.length - 1 ? ", " : ` ${before}`),
        ]),
        element("code", {}, [plain(like)]),
        plain(after),
      ]),
  );
});

function withoutIds(nodes: Hast[]): Hast[] {
  return nodes.map((node) =>
    node.type === "element"
      ? { ...node, properties: { ...node.properties, id: undefined }, children: withoutIds(node.children) }
      : node,
  );
}

/** Makes the parts of a copy. The ids in its texts stay with the original, so links to those lead there. */
const forCopy = <Part>({ shared, own }: PartMaker<Part>, original: Address): PartMaker<Part> => ({
  shared,
  own: (handler, value) =>
    own((_, context) => {
      const hrefOf = (address: Address): string => context.hrefOf(address.page ? address : original);
      return withoutIds(handler(value, { ...context, hrefOf, within: undefined, onPosition: undefined }));
    }, value),
});

const files: PartHandler<readonly SourceFile[]> = (sources) => namesOnLines(sources, "filename");

const FILES = { declarations: field("declarations", files), definitions: field("definitions", files) };

/** Turns the parts of an entry into trees or records. */
export interface PartMaker<Part> {
  /** For a value that looks the same in any book, and mostly recurs: NixOS has one type for twenty options. */
  shared<Value>(handler: PartHandler<Value>, value: Value): Part;
  own<Value>(handler: PartHandler<Value>, value: Value): Part;
}

/** What stands under an option's name: its description, and then its fields. */
export function partsOfOption<Part>(
  option: Option,
  context: HtmlContext,
  make: PartMaker<Part>,
  sharing?: Sharing,
): { content: Part[]; fields: Part[] } {
  if (option.original) {
    const { option: original, page } = option.original;
    return partsOfOption(original, context, forCopy(make, { page, id: original.id }), sharing);
  }
  const { description, type = "", isReadOnly, formerNames } = option;
  const { style, resolution } = context;
  const content: Part[] = [];
  // Plugins want the positions that only a tree has.
  if (description?.bareWords !== undefined && !context.onPosition)
    content.push(make.shared(bareParagraph, description.bareWords));
  else if (description) content.push(make.own(prose, description));
  if (resolution.marks.has(option)) content.push(make.own(marksToHast, option));
  const fields: Part[] = [];
  if (type || isReadOnly) fields.push(make.shared(isReadOnly ? READ_ONLY_TYPE : TYPE, type));
  for (const name of VALUE_FIELDS) {
    const value = option[name];
    if (typeof value === "string")
      fields.push(make.shared(name === "example" ? AS_CODE.example : AS_CODE.default, value));
    else if (value) fields.push(make.own(AS_PROSE[name], value));
  }
  if (sharing?.common.length) fields.push(make.own(COMMON, sharing.common));
  if (formerNames) fields.push(make.own(FORMER_NAMES, formerNames));
  const users = style.showsUsers ? resolution.users.get(option) : undefined;
  if (users) fields.push(make.own(USERS, users));
  for (const name of FILE_FIELDS) if (option[name].length > 0) fields.push(make.shared(FILES[name], option[name]));
  return { content, fields };
}

/** An option as a term and its description. */
export function optionToHast(option: Option, context: HtmlContext, sharing?: Sharing): Hast[] {
  const { id, name } = option;
  const made = <Value>(handler: PartHandler<Value>, value: Value): Hast[] => handler(value, context);
  const { content, fields } = partsOfOption(option, context, { shared: made, own: made }, sharing);
  if (fields.length > 0) content.push(context.style.optionFields(([] as Hast[]).concat(...fields)));
  const shown = element("code", classed("option"), [plain(name)]);
  const link = element("a", { className: ["term"], href: `#${encodeUrlPart(id)}` }, [shown]);
  const anchors = (sharing?.equals ?? []).map((equal) => element("span", { id: equal.id, dataName: equal.name }));
  return [element("dt", { id }, [...anchors, link]), element("dd", {}, ([] as Hast[]).concat(...content)), plain("\n")];
}

/** What `optionToHast` puts before and after an option's parts, as HTML. */
export const openingOfOption = ({ id, name }: Option, sharing?: Sharing): string =>
  `<dt id="${escapeHtml(id)}">${sharing ? sharing.equals.map(anchorOf).join("") : ""}<a class="term" href="#${encodeUrlPart(id)}"><code class="option">${escapeHtml(name)}</code></a></dt><dd>`;

const anchorOf = ({ id, name }: Option): string =>
  `<span id="${escapeHtml(id)}" data-name="${escapeHtml(name)}"></span>`;

export const CLOSING_OF_OPTION = "</dd>\n";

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
