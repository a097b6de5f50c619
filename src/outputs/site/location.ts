/** Where a site is published. Both end with a slash, and are fit to have a page's name appended. */
export interface SiteLocation {
  url: string;
  /** From the root of the host. */
  path: string;
}

export function locationOf(baseUrl: string): SiteLocation {
  const { origin, pathname } = new URL(baseUrl);
  // In `_redirects`, a colon starts a placeholder and a star is a wildcard. Two slashes would start a host's name.
  const path = `${pathname}/`.replace(/\/+/g, "/").replaceAll(":", "%3A").replaceAll("*", "%2A");
  return { url: origin + path, path };
}
