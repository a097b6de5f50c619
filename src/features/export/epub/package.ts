// The EPUB's container and package documents, which hold its metadata and list its files.
import { createHash } from "node:crypto";
import { FatalError } from "../../../core/diagnostics/collector.js";
import { printXmlDocument, xmlElement } from "../../../core/html/xml.js";
import type { Direction } from "../../../core/model/language.js";

export const FOLDER = "EPUB/";
export const PACKAGE = "package.opf";
export const XHTML = "application/xhtml+xml";

export interface BookMetadata {
  title: string;
  language: string;
  direction: Direction;
  baseUrl?: string;
  modified: string;
}

/** A file of the book. */
export interface ManifestItem {
  name: string;
  type: string;
  bytes: Buffer;
  /** The item's manifest properties, such as `mathml`. */
  properties?: string[];
}

export const CONTAINER = Buffer.from(
  printXmlDocument(
    xmlElement("container", { xmlns: "urn:oasis:names:tc:opendocument:xmlns:container", version: "1.0" }, [
      xmlElement("rootfiles", {}, [
        xmlElement("rootfile", { "full-path": FOLDER + PACKAGE, "media-type": "application/oebps-package+xml" }),
      ]),
    ]),
  ),
);

/**
 * The modification time that EPUB requires. It comes from SOURCE_DATE_EPOCH and not the clock, so that exports are
 * reproducible.
 */
export function modifiedTime(epoch: string | undefined): string {
  if (!epoch) return "1980-01-01T00:00:00Z";
  if (/^\d{1,11}$/.test(epoch)) return new Date(Number(epoch) * 1000).toISOString().replace(".000", "");
  const hint = "set it to the seconds since 1970, or unset it";
  throw new FatalError("invalid-config", `SOURCE_DATE_EPOCH is "${epoch}", which is no time`, undefined, hint);
}

/**
 * A UUID that stays the same across editions. Without a base URL, the first page's content tells books of one title
 * apart.
 */
function identifierOf({ title, language, baseUrl }: BookMetadata, first: ManifestItem | undefined): string {
  const hash = createHash("sha256").update(`${title}\n${language}\n`);
  const digits = hash.update(baseUrl ?? first?.bytes ?? "").digest("hex");
  return digits.replace(/^(.{8})(.{4})(.{3})(.{3})(.{12}).*/, "urn:uuid:$1-$2-8$3-8$4-$5");
}

export function packageDocument(facts: BookMetadata, chapters: ManifestItem[], resources: ManifestItem[]): Buffer {
  const { title, language, direction, modified } = facts;
  const metadata = xmlElement("metadata", { "xmlns:dc": "http://purl.org/dc/elements/1.1/" }, [
    xmlElement("dc:identifier", { id: "identifier" }, identifierOf(facts, chapters[0])),
    xmlElement("dc:title", {}, title),
    xmlElement("dc:language", {}, language),
    xmlElement("meta", { property: "dcterms:modified" }, modified),
  ]);
  const items = [...chapters, ...resources].map(({ name, type, properties }) =>
    xmlElement("item", { id: name, href: name, "media-type": type, properties: properties?.join(" ") || undefined }),
  );
  const order = chapters.map(({ name }) => xmlElement("itemref", { idref: name }));
  const attributes = {
    xmlns: "http://www.idpf.org/2007/opf",
    version: "3.0",
    "unique-identifier": "identifier",
    "xml:lang": language,
    dir: direction,
  };
  const spine = xmlElement("spine", { "page-progression-direction": direction }, order);
  return Buffer.from(
    printXmlDocument(xmlElement("package", attributes, [metadata, xmlElement("manifest", {}, items), spine])),
  );
}
