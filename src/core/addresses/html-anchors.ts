// The addresses of a page that another tool built.
import { once } from "node:events";
import { SAXParser } from "parse5-sax-parser";

export interface HtmlAnchor {
  id: string;
  /** The text of the heading or the term that it marks. */
  title?: string;
}

const TITLE = /^(h[1-6]|dt)$/;
const LONGEST_TITLE = 500;

/**
 * Lists a page's anchors. If it has a `<main>`, ids outside that are the theme's and are skipped. The HTML is parsed as
 * a stream, since the options of NixOS are one page of 25 MB.
 */
export async function anchorsInHtml(html: string): Promise<HtmlAnchor[]> {
  const all: HtmlAnchor[] = [];
  let main: { from: number; to?: number } | undefined;

  /** The anchors that no text has followed yet. They belong to the title that comes next, if one does. */
  let waiting: HtmlAnchor[] = [];
  let title: { tagName: string; text: string } | undefined;

  const parser = new SAXParser();
  parser.on("startTag", ({ tagName, attrs }) => {
    const attribute = (wanted: string): string => attrs.find(({ name }) => name === wanted)?.value ?? "";
    for (const id of new Set([attribute("id"), tagName === "a" ? attribute("name") : ""].filter(Boolean))) {
      all.push({ id });
      waiting.push(all.at(-1) as HtmlAnchor);
    }
    if (tagName === "main") main ??= { from: all.length };
    else if (TITLE.test(tagName)) title ??= { tagName, text: "" };
  });
  parser.on("text", ({ text }) => {
    if (title) title.text += text;
    else if (text.trim()) waiting = [];
  });
  parser.on("endTag", ({ tagName }) => {
    if (tagName === "main" && main) main.to = all.length;
    if (tagName !== title?.tagName) return;
    const text = title.text
      .slice(0, LONGEST_TITLE)
      .replace(/\s+/g, " ")
      .replace(/^[\s¶#]+|[\s¶#]+$/g, "");
    for (const anchor of waiting) anchor.title = text || undefined;
    [title, waiting] = [undefined, []];
  });
  await once(parser.end(html).resume(), "finish");
  return all.slice(main?.from, main?.to);
}
