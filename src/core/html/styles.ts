import type { Block, Node, Paragraph } from "../model/nodes.js";
import { BLOCK_HANDLERS } from "./blocks.js";
import { highlighted, listing } from "./code.js";
import { classed, element, type HtmlStyle, plain, toHast } from "./hast.js";
import { INLINE_HANDLERS } from "./inlines.js";

/** docbuild's own HTML. */
export const THEME_STYLE: HtmlStyle = {
  handlers: { ...INLINE_HANDLERS, ...BLOCK_HANDLERS },

  item(blocks, isTight, context) {
    // Two bare paragraphs would run together.
    const isBare = (block: Block, index: number): block is Paragraph =>
      block.type === "paragraph" && !block.data && blocks[index - 1]?.type !== "paragraph";
    const nodes = isTight
      ? blocks.flatMap((block, index): Node[] => (isBare(block, index) ? block.children : [block]))
      : blocks;
    return toHast(nodes, context);
  },

  nixValue(code, isExample) {
    if (code.includes("\n")) return listing(code, "nix");
    return element("code", isExample ? classed("sample") : {}, highlighted(code, "nix"));
  },

  showsUsers: true,

  optionField: (label, value) => [element("dt", {}, [plain(label)]), element("dd", {}, value)],

  optionFields: (fields) => [element("dl", classed("fields"), fields)],
};
