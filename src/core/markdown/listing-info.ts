/** The parsed info string of a code fence. */
interface ListingInfo {
  lang?: string;
  /** The text after the language, kept for plugins. */
  meta?: string;
  title?: string;
  /** The lines to highlight, as written, such as `1,3-5`. */
  marks?: string;
  isIgnored?: boolean;
}

/** The language of a listing, bare or in pandoc's form `{.nix}`. A leading `title=` or `{1,3}` is not a language. */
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
