/** An id that needs no escaping in a link, since readers differ in how they decode one. */
export const safeId = (id: string): string =>
  id.replace(/^[^A-Za-z_]|[^\w.-]/gu, (mark) => `_x${mark.codePointAt(0)?.toString(16)}_`);

const NOT_IN_URL = /[^\w.~:/?#@!$&'()*+,;=%-]|%(?![\da-f]{2})|(?<=#.*)#/gi;
const PLAIN_WEB_URL = /^https:\/\/[a-z\d]+(\.[a-z]+)+\/[\w./-]*$/;

/** A link that leaves the book, by the strict rules for URLs. Undefined if no reader could follow it. */
export function outsideUrl(written: string, base: string | undefined): string | undefined {
  if (PLAIN_WEB_URL.test(written)) return written;
  const absolute = written.startsWith("//") ? `https:${written}` : written;
  if (!URL.canParse(absolute, base)) return undefined;
  const { href, protocol, host } = new URL(absolute, base);
  if (/^(file|data|javascript):$/.test(protocol) || /^[^:]+:\/*(#|$)/.test(href)) return undefined;
  if (/[^\w.:[\]-]/.test(host)) return undefined;
  const pathStart = href.indexOf(host, protocol.length) + host.length;
  const escaped = (mark: string): string => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`;
  return href.slice(0, pathStart) + href.slice(pathStart).replace(NOT_IN_URL, escaped);
}
