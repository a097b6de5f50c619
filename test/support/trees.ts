import { blocksIn } from "../../src/model/nodes.js";
import { AS_WRITTEN } from "../../src/model/resolution.js";
import { toHast } from "../../src/render/html/hast.js";
import { printOwnHast } from "../../src/render/html/print.js";
import { THEME_STYLE } from "../../src/render/html/styles.js";
import { NIXPKGS } from "../../src/syntax/markdown/dialects.js";
import { readMarkdown } from "../../src/syntax/markdown/index.js";

export function read(markdown, dialect = NIXPKGS) {
  const { tree, faults } = readMarkdown(markdown, dialect);
  return { tree, faults, blocks: blocksIn(tree) };
}

export const hastOf = (blocks, style = THEME_STYLE) =>
  toHast(blocks, { style, resolution: AS_WRITTEN, level: 0, hrefOf: ({ id }) => `#${id}` });

export const htmlOf = (blocks) => printOwnHast(hastOf(blocks));
