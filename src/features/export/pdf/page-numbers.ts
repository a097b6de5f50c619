import { decodeUrlPart } from "../../../core/common/url.js";

/**
 * The page of each id that a link in a PDF leads to, counted from 1. This reads only what Chromium writes, which leaves
 * its dictionaries uncompressed. Of any other PDF it finds nothing.
 */
export function pageNumbersIn(pdf: Buffer): Map<string, number> {
  const objects = new Map<string | undefined, string>();
  const source = pdf.toString("latin1");
  for (const [, name, body = ""] of source.matchAll(/^(\d+) 0 obj\n(<<.*?>>)(?:\nendobj| stream\n)/gms))
    objects.set(name, body);
  const catalogue = objects.get(/\/Root (\d+)/.exec(source.slice(source.lastIndexOf("trailer")))?.[1]) ?? "";
  const pagesUnder = (name: string | undefined): (string | undefined)[] => {
    const kids = /\/Kids \[(.*?)\]/s.exec(objects.get(name) ?? "")?.[1];
    return kids ? (kids.match(/\d+(?= 0 R)/g) ?? []).flatMap(pagesUnder) : [name];
  };
  const numbers = new Map(pagesUnder(/\/Pages (\d+)/.exec(catalogue)?.[1]).map((name, index) => [name, index + 1]));
  const destinations = objects.get(/\/Dests (\d+)/.exec(catalogue)?.[1]) ?? "";
  const found = new Map<string, number>();
  for (const [, name = "", page] of destinations.matchAll(/\/(\S+) \[(\d+) 0 R/g)) {
    const number = numbers.get(page);
    // Decode twice: the id is URL-encoded, and then escaped as a PDF name with `#xx`.
    if (number) found.set(decodeUrlPart(decodeUrlPart(name.replaceAll("#", "%"))), number);
  }
  return found;
}
