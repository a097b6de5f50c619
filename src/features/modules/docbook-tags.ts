// Many modules still have a few of DocBook's tags in descriptions that are otherwise Markdown, and seldom valid XML.
import { codeSpan, collapseSpace } from "../../core/common/strings.js";

const ROLES: Record<string, string> = {
  literal: "",
  option: "{option}",
  filename: "{file}",
  command: "{command}",
  envar: "{env}",
  varname: "{var}",
};

/** Code comes first, since tags in it are meant as text. */
const CODE_OR_TAG = new RegExp(
  [
    "(?<!`)(`+)[^`][^]*?(?<!`)\\1(?!`)",
    `<(${Object.keys(ROLES).join("|")})>((?:(?!</?\\2>)[^\`]){1,300})</\\2>`,
    '<link\\s+xlink:href="(https?://[^"\\s<>()]+)"\\s*(?:/>|>([^<>[\\]]{1,300})</link>)',
  ].join("|"),
  "g",
);

const ENTITIES: Record<string, string> = { lt: "<", gt: ">", amp: "&", quot: '"' };

const unescaped = (text: string): string =>
  text.replace(/&(lt|gt|amp|quot);/g, (_, name: string) => ENTITIES[name] as string);

/** Rewrites the tags for code and for links as Markdown. */
export function withoutDocBookTags(description: string): string {
  if (!description.includes("</") && !description.includes("xlink:")) return description;
  return description.replace(CODE_OR_TAG, (written, _, tag?: string, code?: string, url?: string, label?: string) => {
    if (tag && code) return ROLES[tag] + codeSpan(unescaped(collapseSpace(code)));
    if (!url) return written;
    return label ? `[${label}](${url})` : `<${unescaped(url)}>`;
  });
}
