import { element, type Hast, plain } from "../../../core/html/hast.js";
import { printXhtml } from "../../../core/html/xml.js";
import type { ContentTheme } from "../../../core/site/pages/theme.js";
import { BOOK_THEME } from "../book-theme.js";
import { contentsList } from "./navigation.js";
import type { BookMetadata } from "./package.js";

export const STYLESHEET = "style.css";

export const EPUB_THEME: ContentTheme = { ...BOOK_THEME, contents: (navs) => [contentsList(navs)] };

export function xhtmlDocument(title: string, body: Hast[], { language, direction }: BookMetadata): Buffer {
  const properties = {
    "xmlns:epub": "http://www.idpf.org/2007/ops",
    lang: language,
    xmlLang: language,
    dir: direction,
  };
  const head = element("head", {}, [
    element("title", {}, [plain(title)]),
    element("link", { rel: ["stylesheet"], href: STYLESHEET }),
  ]);
  const markup = printXhtml([element("html", properties, [head, element("body", {}, body)])]);
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n<!DOCTYPE html>\n${markup}\n`);
}
