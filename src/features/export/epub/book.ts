// A manual as an EPUB 3 book. It has the pages of the split site, in one folder.

import { readFileSync } from "node:fs";
import { type Zippable, zipSync } from "fflate";
import { packageFile } from "../../../core/host/package-files.js";
import { directionOf } from "../../../core/model/language.js";
import type { Manual } from "../../../core/model/manual.js";
import { titleOf } from "../../../core/model/sections.js";
import type { Project } from "../../../core/settings/project.js";
import { paginate } from "../../../core/site/pages/paginate.js";
import { Records } from "../../../core/site/pages/records.js";
import { contentTree } from "../../../core/site/pages/xhtml.js";
import { footerOf } from "../book-theme.js";
import type { Format } from "../format.js";
import { Chapter } from "./chapter.js";
import { EPUB_THEME, STYLESHEET, xhtmlDocument } from "./document.js";
import { Images } from "./images.js";
import { navigation } from "./navigation.js";
import {
  type BookMetadata,
  CONTAINER,
  FOLDER,
  type ManifestItem,
  modifiedTime,
  PACKAGE,
  packageDocument,
  XHTML,
} from "./package.js";

export const epub: Format = (manual, project) => [{ path: "book.epub", render: () => writeBook(manual, project) }];

async function writeBook(manual: Manual, project: Project): Promise<Buffer> {
  const { settings, onProgress } = project;
  const { root, resolution } = manual;
  const facts: BookMetadata = {
    title: settings.title || root.label || titleOf(root, resolution),
    language: settings.language,
    direction: directionOf(settings.language, settings.textDirection),
    baseUrl: settings.baseUrl,
    modified: modifiedTime(process.env.SOURCE_DATE_EPOCH),
  };
  const layout = paginate(manual, "split", new Records(manual, EPUB_THEME.style));
  // Number the files: nothing outside links to them, and e-readers differ in the names that they can open.
  for (const [index, page] of layout.pages.entries()) page.name = `page-${index + 1}.xhtml`;
  const bookContext = { ...facts, pages: new Set(layout.pages.map(({ name }) => name)), images: new Images(manual) };

  const chapters: ManifestItem[] = [];
  for (const [index, page] of layout.pages.entries()) {
    onProgress?.(`writing chapters: ${index + 1} of ${layout.pages.length}`);
    const view = { page, layout };
    const content = await contentTree(view, EPUB_THEME, manual, project);
    const chapter = new Chapter(index === 0 ? [...content, ...footerOf(manual, view)] : content, page, bookContext);
    const bytes = xhtmlDocument(page.title, chapter.body, facts);
    chapters.push({ name: page.name, type: XHTML, bytes, properties: [...chapter.features] });
  }
  const contents = xhtmlDocument(facts.title, [navigation(manual, layout, facts.title)], facts);
  const resources: ManifestItem[] = [
    { name: "nav.xhtml", type: XHTML, bytes: contents, properties: ["nav"] },
    { name: STYLESHEET, type: "text/css", bytes: readFileSync(packageFile("theme/docbuild-epub.css")) },
    ...bookContext.images.items,
  ];
  onProgress?.("compressing");
  return zipped(packageDocument(facts, chapters, resources), [...chapters, ...resources]);
}

function zipped(packageBytes: Buffer, items: ManifestItem[]): Buffer {
  // EPUB requires `mimetype` to be the first file, and uncompressed.
  const files: Zippable = {
    mimetype: [Buffer.from("application/epub+zip"), { level: 0 }],
    "META-INF/container.xml": CONTAINER,
    [FOLDER + PACKAGE]: packageBytes,
  };
  for (const { name, bytes } of items) files[FOLDER + name] = bytes;
  // A fixed local time makes the zip the same in every time zone. The real date is in the package document.
  return Buffer.from(zipSync(files, { level: 3, mtime: new Date(1980, 0, 1, 12) }));
}
