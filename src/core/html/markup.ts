const SPECIAL = /[&<>"]/g;

const entityFor = (mark: string | undefined): string =>
  mark === '"' ? "&quot;" : mark === "<" ? "&lt;" : mark === ">" ? "&gt;" : "&amp;";

/** Escapes text for element content and for attributes in double quotes. */
export function escapeHtml(text: string): string {
  let escaped = "";
  let done = 0;
  for (; SPECIAL.test(text); done = SPECIAL.lastIndex)
    escaped += text.slice(done, SPECIAL.lastIndex - 1) + entityFor(text[SPECIAL.lastIndex - 1]);
  return done === 0 ? text : escaped + text.slice(done);
}

const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Replaces the characters that XML forbids, even as references. */
export const legalInXml = (text: string): string => text.replace(NOT_IN_XML, "\ufffd");

/** HTML that is safe as it is. */
export class Markup {
  constructor(readonly html: string) {}
}

type Part = Markup | string | number | false | undefined | readonly Part[];

function print(part: Part): string {
  if (typeof part === "string") return escapeHtml(part);
  if (part instanceof Markup) return part.html;
  if (part === false || part === undefined) return "";
  return typeof part === "object" ? part.map(print).join("") : String(part);
}

/** A template tag that escapes every interpolated value, unless it is `Markup`. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  let result = strings[0] as string;
  for (let index = 0; index < parts.length; index++) result += print(parts[index]) + strings[index + 1];
  return new Markup(result);
}
