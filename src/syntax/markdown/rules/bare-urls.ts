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
