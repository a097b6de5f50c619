import type { MarkdownIt, StateInline } from "markdown-it";
import { matchAt } from "../reading.js";

const SCHEME = /(?:^|[^a-z\d+])(https?)$/i;
const HOST = /^https?:\/\/[\p{L}\p{N}][\p{L}\p{N}_.:@-]*(?:[/?#]|$)/iu;
/** The characters that end a bare URL, and brackets, which end it when they are unbalanced. */
const BOUNDARY = /[\s<>`"“”‘’«»、。，；（）)\]}({]|\[\^?|\*\*|~~/g;

/** Where a URL in running text ends. The sentence's punctuation and the brackets around it are no part of it. */
function endOfUrl(text: string, start: number, max: number): number {
  let depth = 0;
  let found = matchAt(BOUNDARY, text, start);
  for (; found && found.index < max; found = BOUNDARY.exec(text)) {
    if (/^[([{]$/.test(found[0])) depth++;
    else if (!/^[)\]}]$/.test(found[0]) || --depth < 0) break;
  }
  let end = Math.min(found?.index ?? max, max);
  while (end > start && "?!.,:;*_~'\\(".includes(text.charAt(end - 1))) end--;
  return end;
}

/**
 * The rule for an http(s) URL in running text. It also runs where URLs stay text, so that typography leaves their `--`
 * alone.
 */
export const webUrl =
  (shownAs: "link" | "text") =>
  (state: StateInline, silent: boolean): boolean => {
    const { src, pos, posMax, md } = state;
    if (silent || !src.startsWith("://", pos)) return false;
    const scheme = SCHEME.exec(src.slice(Math.max(0, pos - 6), pos))?.[1];
    const end = scheme ? endOfUrl(src, pos + 3, posMax) : pos;
    if (!scheme || end <= pos + 3) return false;
    const url = scheme + md.utils.unescapeAll(src.slice(pos, end));
    if (shownAs === "link" && state.linkLevel <= 0 && HOST.test(url) && URL.canParse(url)) {
      state.pending = state.pending.slice(0, -scheme.length);
      const opener = Object.assign(state.push("link_open", "a", 1), { markup: "linkify", info: "auto" });
      opener.attrs = [["href", md.normalizeLink(url)]];
      state.push("text_special", "", 0).content = url;
      Object.assign(state.push("link_close", "a", -1), { markup: "linkify", info: "auto" });
    } else state.push("text_special", "", 0).content = url.slice(scheme.length);
    state.pos = end;
    return true;
  };

/** As on GitHub: of names without a scheme only `www.` is a link, since `default.nix` could be a domain too. */
export function otherBareUrls(md: MarkdownIt): void {
  md.set({ linkify: true });
  md.linkify.set({ fuzzyLink: false }).add("www.", {
    validate(text, at) {
      const rest = text.slice(at, at + 2000);
      const length = endOfUrl(rest, 0, rest.length);
      return /^[\w-]+\../.test(rest.slice(0, length)) ? length : 0;
    },
    normalize: (match) => {
      match.url = `http://${match.url}`;
    },
  });
}
