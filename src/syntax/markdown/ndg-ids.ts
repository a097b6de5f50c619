import { idFromName } from "../../model/option-id.js";

const ENTITY_NAMES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt" };

/** ndg makes it from the heading's HTML, and puts a hyphen for each mark that GitHub would drop. */
export const ndgSlug = (words: string): string =>
  words
    .toLowerCase()
    .replace(/[&<>]/g, (mark) => `-${ENTITY_NAMES[mark]}-`)
    .replace(/[^\p{Alphabetic}\p{N}_-]/gu, "-")
    .replace(/^-+|(?<!-)-+$/g, "");

/** As ndg writes them today, and as its older releases did. */
export function ndgOptionIds(name: string): string[] {
  const id = idFromName(`option-${name}`);
  return [id, id.replaceAll(".", "_")];
}
