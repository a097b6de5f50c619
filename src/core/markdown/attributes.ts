import { getAttrs } from "markdown-it-attrs/utils.js";

export interface Attributes {
  id?: string;
  classes: string[];
}

const HEADING_ITEM = /^(#[\p{L}\p{N}\p{M}_.-]+|\.[a-zA-Z][\w-]*)$/u;
// nixos-render-docs lets the id of a span or a div hold anything but spaces and braces.
const ANY_ITEM = /^(#[^\s{}]+|\.[a-zA-Z][\w-]*)$/;
const BRACES = { leftDelimiter: "{", rightDelimiter: "}", allowedAttributes: [], allowedAttributeValues: [] };

/** Reads what stands between braces, if it is only classes and at most one id. All else is text. */
export function parseAttributes(inside: string, owner: "heading" | "other"): Attributes | undefined {
  const lone = /^#([\w.-]+)$/.exec(inside);
  if (lone) return { id: lone[1], classes: [] };
  const items = inside.trim().split(/\s+/);
  const isValid = items.every((item) => (owner === "heading" ? HEADING_ITEM : ANY_ITEM).test(item));
  const ids = items.filter((item) => item.startsWith("#"));
  if (!isValid || ids.length > 1) return undefined;
  // markdown-it-attrs would take a quote or an equals sign in an id for syntax, so such an id bypasses it.
  const isUnusual = /["=]/.test(inside);
  const pairs = getAttrs(`{${(isUnusual ? items.filter((item) => item !== ids[0]) : items).join(" ")}}`, 0, BRACES);
  return {
    id: isUnusual ? ids[0]?.slice(1) : pairs.find(([key]) => key === "id")?.[1],
    classes: pairs.filter(([key]) => key === "class").map(([, name]) => name.toLowerCase()),
  };
}
