import type { Root } from "hast";
import rehypeStringify from "rehype-stringify";
import { unified } from "unified";

// Raw nodes come from plugins, which are trusted.
const processor = unified()
  .use(rehypeStringify, { allowDangerousHtml: true, closeSelfClosing: true, tightSelfClosing: true })
  .freeze();

export const stringify = (tree: Root): string => processor.stringify(tree);
