const ESCAPES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };
const SPECIAL = /[&<>"]/;

/** For text and for attributes in double quotes. */
export const escapeHtml = (text: string): string =>
  SPECIAL.test(text) ? text.replace(/[&<>"]/g, (mark) => ESCAPES[mark] as string) : text;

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

/** A template for the frame of a page. Whatever is put into it is text, unless it is `Markup`. */
export function html(strings: TemplateStringsArray, ...parts: Part[]): Markup {
  return new Markup(strings.reduce((result, string, index) => result + print(parts[index - 1]) + string));
}
