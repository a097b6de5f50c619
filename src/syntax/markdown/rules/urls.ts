import type { MarkdownIt } from "markdown-it";

/** As on GitHub: of names without a scheme only `www.` is a link, since `default.nix` could be a domain too. */
export function bareUrls(md: MarkdownIt): void {
  md.set({ linkify: true });
  md.linkify.set({ fuzzyLink: false }).add("www.", {
    validate: (text, at) => /^[\w-]+\.(?:[^\s<]*[\w/])/.exec(text.slice(at, at + 2000))?.[0].length ?? 0,
    normalize: (match) => {
      match.url = `http://${match.url}`;
    },
  });
}

const ORDINARY_URL = /^(?:https?:\/\/(?:[a-z\d-]{1,63}\.){1,3}[a-z]{2,20}(?=\/|$)|#|[\w.-]+\.x?html#)[\w./#?=&+~-]*$/;

/** Normalising a URL takes it apart and puts it together again. Most have nothing that this would change. */
export function skipOrdinaryUrls(md: MarkdownIt): void {
  const { normalizeLink, normalizeLinkText } = md;
  const isOrdinary = (url: string): boolean => ORDINARY_URL.test(url) && !url.includes("xn--");
  md.normalizeLink = (url) => (isOrdinary(url) ? url : normalizeLink.call(md, url));
  md.normalizeLinkText = (url) => (isOrdinary(url) ? url : normalizeLinkText.call(md, url));
}
