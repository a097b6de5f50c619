/** What follows a listing's opening fence. */
export interface ListingInfo {
  lang?: string;
  /** All that follows the language, for plugins. */
  meta?: string;
  title?: string;
  /** A list of lines, as it is written. */
  marks?: string;
  isIgnored?: boolean;
}

/** Also in pandoc's form, `{.nix}`. A title or marked lines may stand in its place. */
const LANGUAGE = /^(?!title=|\{[\d\s,-]+\})(?:\{\s*(?:#\S+\s+)?\.?)?([^\s{}#][^\s{},]*)/;
const WORD = /title=(?:"([^"]*)"|'([^']*)'|([^\s,{}]+))|\{([\d\s,-]+)\}|(?:[^\s,"'{}]|"[^"]*"|'[^']*')+/g;

export function parseListingInfo(written: string): ListingInfo {
  const [opening = "", lang] = LANGUAGE.exec(written) ?? [];
  const rest = written.slice(opening.length);
  if (rest === "") return { lang };
  // In mdast, only a listing with a language has `meta`.
  const meta = lang && !rest.startsWith("}") ? rest.replace(/^,/, "").trim() : "";
  const info: ListingInfo = { lang, meta: meta || undefined };
  for (const [word, doubleQuoted, singleQuoted, bare, marks] of rest.matchAll(WORD)) {
    const title = doubleQuoted ?? singleQuoted ?? bare;
    if (title) info.title = title;
    else if (marks) info.marks = info.marks ? `${info.marks},${marks}` : marks;
    else if (word === "ignore") info.isIgnored = true;
  }
  return info;
}
