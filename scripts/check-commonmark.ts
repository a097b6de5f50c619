// node --import tsx scripts/check-commonmark.ts EXAMPLES.json
// Puts the examples of the CommonMark specification through the reader and the HTML writer.

import { readFileSync } from "node:fs";
import type { Nodes } from "hast";
import { raw } from "hast-util-raw";
import createMarkdownIt from "markdown-it";
import { type HtmlContext, toHast } from "../src/core/html/hast.js";
import { printOwnHast } from "../src/core/html/print.js";
import { THEME_STYLE } from "../src/core/html/styles.js";
import { FRAGMENT, typography, urlsAsLinks } from "../src/core/markdown/dialects.js";
import { readMarkdown } from "../src/core/markdown/index.js";
import type { Dialect, Rule } from "../src/core/markdown/reading.js";
import { blocksIn } from "../src/core/model/nodes.js";
import { AS_WRITTEN } from "../src/core/model/resolution.js";

import { EXCEPTIONS } from "./commonmark-exceptions.js";

interface Example {
  markdown: string;
  html: string;
}

const BLOCK = /^(p|h\d|ul|ol|li|blockquote|pre|hr)$/;
const COMPARED = ["href", "src", "alt", "title", "start"];

/** Elements, text and the attributes that the specification speaks of, without the white space around blocks. */
function shapeOf(html: string): string {
  const print = (node: Nodes, isInListing: boolean): string => {
    if (node.type === "text" || node.type === "raw") return node.value.replaceAll("<", "&lt;");
    if (node.type === "comment") return `<!--${node.value}-->`;
    if (node.type === "doctype") return "<!doctype>";
    const tag = node.type === "element" ? node.tagName : "";
    const content = node.children.map((child) => print(child, isInListing || tag === "pre")).join("");
    // Spans in a listing are its colours.
    if (node.type === "root" || (isInListing && tag === "span")) return content;
    const { className, ...properties } = node.properties;
    const language = tag === "code" && Array.isArray(className) ? className.join(" ") : "";
    const attributes = [
      language,
      ...COMPARED.map((name) => (properties[name] === undefined ? "" : `${name}=${properties[name]}`)),
    ];
    const opening = `<${[tag, ...attributes.filter(Boolean)].join(" ")}>`;
    if (isInListing && tag === "code") return `${opening}${content.replace(/\n$/, "")}</code>`;
    return BLOCK.test(tag) ? `\0${opening}\0${content}\0</${tag}>\0` : `${opening}${content}</${tag}>`;
  };
  const tree = raw({ type: "root", children: [{ type: "raw", value: html }] });
  return print(tree, false)
    .replace(/\n*\0[\n\0]*/g, "")
    .replaceAll("<br></br>\n", "<br></br>")
    .trim();
}

const without = (...rules: Rule[]): Dialect => ({
  ...FRAGMENT,
  rules: FRAGMENT.rules.filter((rule) => !rules.includes(rule)),
});
const AS_TYPED = without(typography);
const UNLINKED = without(urlsAsLinks);

const written = (markdown: string, dialect: Dialect): string => {
  const context: HtmlContext = { style: THEME_STYLE, resolution: AS_WRITTEN, level: 0, hrefOf: ({ id }) => `#${id}` };
  const html = printOwnHast(toHast(blocksIn(readMarkdown(markdown, dialect).tree), context));
  // A listing's last line break is implied, which must not be taken for an empty last line.
  return html.replaceAll("</code></pre>", "\n</code></pre>");
};

const withoutHtml = createMarkdownIt("commonmark", { html: false, typographer: true }).enable([
  "replacements",
  "smartquotes",
]);

const REASON_HOLDS: Record<string, (example: Example) => boolean> = {
  typography: ({ markdown, html }) => shapeOf(written(markdown, AS_TYPED)) === shapeOf(html),
  "raw HTML": ({ markdown }) => shapeOf(written(markdown, FRAGMENT)) === shapeOf(withoutHtml.render(markdown)),
  "bare URLs": ({ markdown, html }) => shapeOf(written(markdown, UNLINKED)) === shapeOf(html),
  comments: ({ markdown }) => markdown.includes("<!--"),
};

const examples: Example[] = JSON.parse(readFileSync(process.argv[2] as string, "utf8"));
const reasons = new Map(
  Object.entries(EXCEPTIONS).flatMap(([reason, numbers]) => numbers.map((number) => [number, reason] as const)),
);
let failed = 0;
for (const [index, { markdown, html }] of examples.entries()) {
  const reason = reasons.get(index + 1);
  const [wanted, found] = [shapeOf(html), shapeOf(written(markdown, FRAGMENT))];
  // An exception must be needed, and its reason must hold.
  const holds = reason !== undefined && REASON_HOLDS[reason]?.({ markdown, html });
  const fault =
    wanted === found
      ? reason && `passes, but is listed under ${reason}`
      : !holds && `gives\n  ${found}\nand not\n  ${wanted}`;
  if (!fault) continue;
  failed++;
  console.log(`example ${index + 1}, ${JSON.stringify(markdown)}, ${fault}`);
}
for (const [reason, numbers] of Object.entries(EXCEPTIONS))
  console.log(`${numbers.length} examples differ by ${reason}`);
console.log(`${examples.length - failed} passed, ${failed} failed`);
process.exitCode = failed > 0 ? 1 : 0;
