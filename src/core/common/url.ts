const SCHEME = /^[a-z][a-z\d+.-]*:/i;

/** Whether a URL leaves the site's folder by itself: it has a scheme, or starts at a host or its root. */
export const isAbsoluteUrl = (url: string): boolean => url.startsWith("/") || SCHEME.test(url);

/** Whether following a URL could run code. Browsers skip white space and control characters in a scheme. */
export function isScriptUrl(url: string): boolean {
  if (url.startsWith("https://")) return false;
  return /^(javascript|vbscript|data):/i.test(url.replace(/[\p{Cc}\s]/gu, ""));
}

export function decodeUrlPart(part: string): string {
  if (!part.includes("%")) return part;
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

/** Percent-encodes an id, or a path with its slashes. */
export function encodeUrlPart(part: string): string {
  if (/^[\w./-]*$/.test(part)) return part;
  return encodeURIComponent(part.replace(/\p{Cs}/gu, "\ufffd")).replaceAll("%2F", "/");
}

/** A relative URL's decoded path and anchor, and its query as written. */
export function splitUrl(url: string): { path: string; query: string; anchor: string } {
  const [, path = "", query = "", anchor = ""] = /^([^?#]*)(\?[^#]*)?(?:#(.*))?$/s.exec(url) ?? [];
  return { path: decodeUrlPart(path), query, anchor: decodeUrlPart(anchor) };
}

/** A URL's anchor as it is written, with its `#`. */
export const fragmentOf = (url: string): string => /#.*/s.exec(url)?.[0] ?? "";

export const pageUrl = (page: string, id = ""): string => encodeUrlPart(page) + (id && `#${encodeUrlPart(id)}`);

/** `a/b/` for `a/b/c.html`. */
export const folderOf = (page: string): string => page.slice(0, page.lastIndexOf("/") + 1);

/** The relative path from a page to its site's root, such as `../../`. */
export const topFrom = (page: string): string => folderOf(page).replace(/[^/]*\//g, "../");

/** Rewrites a URL that is relative to the site's root so that it is relative to `page`. */
export const seenFrom = (page: string, url: string): string =>
  !page.includes("/") || isAbsoluteUrl(url) || url.startsWith("#") ? url : topFrom(page) + url;

export const isHtmlName = (name: string): boolean => /\.x?html?$/i.test(name);

/** Whether a path stays inside the site's folder on every system, and is no hidden file. */
export function isSitePath(path: string): boolean {
  return !/[\\:*?"<>|#\p{Cc}]/u.test(path) && path.split("/").every((part) => part !== "" && !part.startsWith("."));
}

/** Whether a declared page can have this name. */
export const isPageName = (name: string): boolean => isSitePath(name) && !/^assets\//i.test(name) && name.length <= 200;

/** Where a site is published. Both end with a slash, and are fit to have a page's name appended. */
export interface SiteLocation {
  url: string;
  /** The URL's path from the root of the host. */
  path: string;
}

export function locationOf(baseUrl: string): SiteLocation {
  const { origin, pathname } = new URL(baseUrl);
  // In `_redirects`, a colon starts a placeholder and a star is a wildcard. Two slashes would start a host's name.
  const path = `${pathname}/`.replace(/\/+/g, "/").replaceAll(":", "%3A").replaceAll("*", "%2A");
  return { url: origin + path, path };
}
