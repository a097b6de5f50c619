import { dirname, join } from "node:path";
import type { Preprocessor, SourceDialect } from "../../core/book/texts.js";
import { encodeUrlPart, splitUrl } from "../../core/common/url.js";
import { wayTo } from "../../core/host/paths.js";
import { betweenPasses, type FileDialect, GITHUB, IN_FILES, urlsAsLinks } from "../../core/markdown/dialects.js";
import { singleTilde } from "../../core/markdown/rules/single-tilde.js";
import type { Code } from "../../core/model/nodes.js";
import { walk } from "../../core/model/walk.js";
import type { BookToml } from "./book-toml.js";
import { directivesIn } from "./directives.js";
import { addIds } from "./ids.js";
import { headingAttributes, mdbookMaths, smartPunctuation, spacesAroundComments } from "./rules.js";

/** mdBook's Markdown, plus the Nixpkgs extensions. */
export const MDBOOK_MARKDOWN: FileDialect = {
  rules: [
    betweenPasses("heading_attributes", headingAttributes),
    betweenPasses("comment_spaces", spacesAroundComments),
    ...IN_FILES,
    urlsAsLinks,
    singleTilde,
  ],
  linkRoles: GITHUB.linkRoles,
  prefersRawHtml: true,
  expandedSyntax: /^\s*\{\{#/,
  htmlClasses: { hidden: "hidden", warning: "warning" },
  adviceOnElement: (name) =>
    /^(script|style)$/.test(name)
      ? `move it into a file, and name that as additional-${name === "style" ? "css" : "js"} in book.toml`
      : "show it as an image, or link to it",
  conventions: { isStandalone: true, toleratesRepeatedIds: true, topAnchors: ["top"] },
};

/** The dialect for a book.toml. Callers cache it, since the preview's parse cache compares dialects by identity. */
export function dialectOf(book: BookToml): SourceDialect {
  const preprocessor: Preprocessor = {
    insertionsIn: (text, read, { diagnostics }) => directivesIn(text, read, diagnostics),
    adjust(blocks, { text, file }) {
      addIds(blocks, text);
      walk(blocks, (node) => {
        if (node.type === "code") node.value = withoutHiddenLines(node, book.hiddenLines);
        else if (node.type === "link" || node.type === "image") node.url = fromChapter(node.url, file, book);
      });
    },
  };
  const rules = [...MDBOOK_MARKDOWN.rules, ...(book.hasSmartPunctuation ? [smartPunctuation] : [])];
  if (book.hasMaths) rules.push(mdbookMaths);
  if (!book.hasDefinitionLists) rules.push((md) => void md.block.ruler.disable("deflist"));
  return { ...MDBOOK_MARKDOWN, rules, preprocessor, lacksAlerts: !book.hasAlerts };
}

function withoutHiddenLines({ lang, meta, value }: Code, prefixes: BookToml["hiddenLines"]): string {
  if (lang === "rust") {
    const shown = value.split("\n").filter((line) => !/^\s*#( |$)/.test(line));
    return shown.map((line) => line.replace(/^(\s*)##/, "$1#")).join("\n");
  }
  const prefix = /(?:^|[\s,])hidelines=([^\s,]+)/.exec(meta ?? "")?.[1] ?? prefixes.get(lang ?? "");
  const isShown = (line: string): boolean => !line.trimStart().startsWith(prefix as string);
  return prefix ? value.split("\n").filter(isShown).join("\n") : value;
}

/** Makes a root-relative URL relative to its chapter, if it names a Markdown file or starts with the `site-url`. */
function fromChapter(url: string, file: string, { src, basePath }: BookToml): string {
  if (!/^\/[^/]/.test(url)) return url;
  const { path } = splitUrl(url);
  const top = basePath && basePath !== "/" && path.startsWith(basePath) ? basePath : path.endsWith(".md") && "/";
  if (!top) return url;
  const way = wayTo(dirname(file), join(src, path.slice(top.length))) || ".";
  return encodeUrlPart(way) + url.replace(/^[^?#]*/, "");
}
