import { pageUrl } from "../common/url.js";
import { html } from "../html/markup.js";
import type { OutputFile } from "./output.js";

export const SITEMAP = "sitemap.xml";

/** `url` is the URL of the folder that holds the pages. */
export function sitemapFile(url: string, pages: readonly string[]): OutputFile {
  const render = (): string => {
    const urls = pages.map((name) => html`<url><loc>${url}${pageUrl(name)}</loc></url>\n`);
    return html`<?xml version="1.0" encoding="UTF-8"?>\n<urlset xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">\n${urls}</urlset>\n`
      .html;
  };
  return { path: SITEMAP, yields: "quietly", render };
}
