import { encodeUrlPart, locationOf, pageUrl, topFrom } from "../../core/common/url.js";
import { html } from "../../core/html/markup.js";
import type { OutputFile } from "../../core/site/output.js";
import { stubPage } from "../../core/site/stub.js";

export const STUB_SCRIPT = "docbuild-to-release.js";

interface StubTarget {
  name: string;
  front: string;
  pages(): ReadonlySet<string>;
}

interface StubLocation {
  /** The stubs' folder, relative to the site's root and with a trailing slash. */
  folder: string;
  baseUrl?: string;
}

/**
 * Redirect stubs to the same pages in a release, or to its front page for those that it lacks. They have no words, so
 * their language is `zxx`.
 */
export function stubsTo(release: StubTarget, pages: string[], { folder, baseUrl }: StubLocation): OutputFile[] {
  const siteUrl = baseUrl && locationOf(baseUrl).url;
  // Keep one stub for names that differ only in case, with the release's spelling, since some file systems cannot hold
  // both.
  const names = new Map([...pages, "index.html"].map((name) => [name.toLowerCase(), name]));
  for (const name of release.pages()) if (names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
  return Array.from(names.values(), (path) => ({
    path,
    yields: "quietly",
    render: () => {
      const top = topFrom(folder + path);
      const address = `${encodeUrlPart(release.name)}/${pageUrl(release.pages().has(path) ? path : release.front)}`;
      const href = top + address;
      // Page names come from ids, so the front page can look a missing page up, or else say that there is none.
      const isLost = !release.pages().has(path) && path !== "index.html";
      const anchor = isLost && pageUrl("", path.replace(/(\/index)?\.x?html?$/, "").replace(/.*\//, ""));
      return stubPage({
        language: "zxx",
        title: release.name,
        head: html`${siteUrl && html`<link rel="canonical" href="${siteUrl}${address}"/>\n`}<script src="${top}assets/${STUB_SCRIPT}" data-to="${href}"${anchor && html` data-anchor="${anchor}"`}></script>`,
        href,
        body: html`<p>→ <a href="${href}">${release.name}/${path}</a></p>`,
      });
    },
  }));
}
