import { toHast } from "../../src/core/html/hast.js";
import { printOwnHast } from "../../src/core/html/print.js";
import { THEME_STYLE } from "../../src/core/html/styles.js";
import { NIXPKGS } from "../../src/core/markdown/dialects.js";
import { readMarkdown } from "../../src/core/markdown/index.js";
import { blocksIn } from "../../src/core/model/nodes.js";
import { AS_WRITTEN } from "../../src/core/model/resolution.js";

export function read(markdown, dialect = NIXPKGS) {
  const { tree, faults } = readMarkdown(markdown, dialect);
  return { tree, faults, blocks: blocksIn(tree) };
}

export const hastOf = (blocks, style = THEME_STYLE) =>
  toHast(blocks, { style, resolution: AS_WRITTEN, level: 0, hrefOf: ({ id }) => `#${id}` });

export const htmlOf = (blocks) => printOwnHast(hastOf(blocks));
