import { dirname, join } from "node:path";
import { encodeUrlPart, splitUrl } from "../../common/url.js";
import type { BookToml } from "../../config/book-toml.js";
import { wayTo } from "../../host/paths.js";
import type { Code } from "../../model/nodes.js";
import { walk } from "../../model/walk.js";
import { MDBOOK_MARKDOWN } from "../../syntax/markdown/dialects.js";
import { mdbookMaths } from "../../syntax/markdown/rules/maths.js";
import { smartPunctuation } from "../../syntax/markdown/rules/mdbook.js";
import type { Preprocessor, SourceDialect } from "../texts.js";
import { directivesIn } from "./directives.js";
import { addIds } from "./ids.js";

/** The same value for as long as book.toml stays the same, since a preview keeps what it has parsed with it. */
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
  return { ...MDBOOK_MARKDOWN, rules, preprocessor };
}

function withoutHiddenLines({ lang = "", meta, value }: Code, prefixes: BookToml["hiddenLines"]): string {
  if (lang === "rust") {
    const shown = value.split("\n").filter((line) => !/^\s*#( |$)/.test(line));
    return shown.map((line) => line.replace(/^(\s*)##/, "$1#")).join("\n");
  }
  const prefix = /(?:^|[\s,])hidelines=([^\s,]+)/.exec(meta ?? "")?.[1] ?? prefixes.get(lang ?? "");
  const isShown = (line: string): boolean => !line.trimStart().startsWith(prefix as string);
  return prefix ? value.split("\n").filter(isShown).join("\n") : value;
}

/** A path from the top of the site becomes relative, if it names a source or `site-url` says where the top is. */
function fromChapter(url: string, file: string, { src, basePath }: BookToml): string {
  if (!/^\/[^/]/.test(url)) return url;
  const { path } = splitUrl(url);
  const top = basePath && basePath !== "/" && path.startsWith(basePath) ? basePath : path.endsWith(".md") && "/";
  if (!top) return url;
  const way = wayTo(dirname(file), join(src, path.slice(top.length))) || ".";
  return encodeUrlPart(way) + url.replace(/^[^?#]*/, "");
}
