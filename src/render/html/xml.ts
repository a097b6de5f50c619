const TAG = /<[a-z][a-z\d]*(?: [^\s=>/"]+(?:="[^"]*")?)+/g;
const ATTRIBUTE = / ([^\s=]+)(?:="([^"]*)")?/g;
const NOT_IN_XML = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]|&#x(?:[0-8BCEF]|1[0-9A-F]);/gu;

/** Mends the few things that our own HTML may hold and XML forbids, for a page that browsers parse as XML. */
export function asXml(page: string): string {
  const mendTag = (tag: string): string =>
    tag.replace(ATTRIBUTE, (_, name: string, value = "") => ` ${name}="${value.replaceAll("<", "&lt;")}"`);
  return page.replace(TAG, mendTag).replaceAll("]]>", "]]&gt;").replace(NOT_IN_XML, "\ufffd");
}
