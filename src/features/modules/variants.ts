import { groupBy } from "../../core/common/collections.js";
import { codeFence, codeSpan } from "../../core/common/strings.js";
import { textOfField } from "../../core/model/option.js";
import { nixName } from "../../nix/print.js";
import type { DeclaredOption } from "./declared-option.js";

/** The value of a submodule's own option by which a type chooses that submodule. */
export interface Condition {
  option: string;
  value: string;
}

/** The options of one of the submodules that a type takes. */
export interface Variant {
  options: DeclaredOption[];
  condition?: Condition;
}

interface Member {
  option: DeclaredOption;
  condition?: Condition;
}

/** Gives each name one entry, which says what differs between the variants that have it. */
export function mergeVariants(variants: Variant[], parent?: DeclaredOption): DeclaredOption[] {
  const members = variants.flatMap(({ options, condition }) =>
    // The option that a condition names is beside the variant's own options, and not beside those further in.
    options.map((option) => ({ option, condition: option.parent === parent ? condition : undefined })),
  );
  return Array.from(groupBy(members, ({ option }) => option.name).values(), (all) => {
    const current = all.filter(({ option }) => !option.deprecation);
    return current.length > 0 ? merged(current, current.length === variants.length) : (all[0] as Member).option;
  });
}

function merged(members: Member[], isInEach: boolean): DeclaredOption {
  const options = members.map(({ option }) => option);
  const first = options[0] as DeclaredOption;
  const groupsOf = (field: string): Member[][] => [
    ...groupBy(members, ({ option }) => JSON.stringify(option.fields[field])).values(),
  ];
  const fieldOf = (group: Member[], field: string): unknown => group[0]?.option.fields[field];
  const fields: DeclaredOption["fields"] = {
    ...first.fields,
    readOnly: options.every((one) => one.fields.readOnly),
  };

  if (groupsOf("defaultDigest").length > 1) fields.defaultDigest = undefined;

  const descriptions = groupsOf("description");
  if (descriptions.length > 1 || (!isInEach && members[0]?.condition))
    fields.description = paragraphs(
      descriptions.map((group) => labelled(group, textOfField(fieldOf(group, "description")))),
    );

  const types = groupsOf("type").flatMap((group) => fieldOf(group, "type") ?? []) as string[];
  if (types.length > 1) fields.type = types.map((type) => (type.includes(" ") ? `(${type})` : type)).join(" or ");

  for (const field of ["default", "example"]) {
    const groups = groupsOf(field);
    const texts = groups
      .filter((group) => fieldOf(group, field) !== undefined)
      .map((group) => labelled(group, asMarkdown(fieldOf(group, field))));
    if (groups.length > 1) fields[field] = { _type: "literalMD", text: paragraphs(texts) };
  }
  return {
    ...first,
    fields,
    sites: [...new Map(options.flatMap(({ sites }) => sites).map((site) => [site.file, site])).values()],
    modules: options.flatMap(({ modules }) => modules),
    faults: options.flatMap(({ faults }) => faults),
  };
}

const paragraphs = (texts: string[]): string => texts.filter(Boolean).join("\n\n");

function asMarkdown(value: unknown): string {
  const text = textOfField(value).trim();
  if ((value as { _type?: string })._type === "literalMD" || !text) return text;
  return text.includes("\n") ? codeFence("nix", text) : codeSpan(text);
}

/** Puts before a text for which variants it holds, if they have conditions. */
function labelled(group: Member[], text: string): string {
  const conditions = group.flatMap(({ condition }) => condition ?? []);
  const [first] = conditions;
  if (!first) return text.trim();
  const values = new Intl.ListFormat("en", { type: "disjunction" }).format(
    conditions.map(({ value }) => codeSpan(JSON.stringify(value))),
  );
  const label = `If ${codeSpan(nixName(first.option))} is ${values}`;
  if (!text.trim()) return `${label}.`;
  // Any other start may be that of a block.
  return `${label}:${/^(\p{L}|`(?!``))/u.test(text.trim()) ? " " : "\n\n"}${text.trim()}`;
}
