import { isRecord } from "../../core/common/collections.js";
import type { ListedOption } from "../../core/options/list.js";

/** Descriptions are DocBook only in a file that shows its age, since today's have `<literal>` as text. */
export const hasDocBookDescriptions = (options: readonly ListedOption[]): boolean =>
  options.some(showsAge) && options.some(hasDocBookTags);

function showsAge({ fields }: ListedOption): boolean {
  const isOld = (value: unknown): boolean =>
    value !== undefined && !(isRecord(value) && (value._type === "literalExpression" || value._type === "literalMD"));
  return fields.loc === undefined || isOld(fields.default) || isOld(fields.example);
}

const DOCBOOK_TAG =
  /<\/(literal|option|filename|command|varname|envar|para|programlisting|emphasis|citerefentry|link|code|replaceable|function|package|uri|screen)>|<(xref linkend|link xlink:href)=/;

const hasDocBookTags = ({ fields: { description } }: ListedOption): boolean =>
  typeof description === "string" && DOCBOOK_TAG.test(description);
