import { wordsInSlugOf } from "../addresses/slugs.js";
import { loadBundle } from "../host/bundles.js";
import type { Node } from "../model/nodes.js";
import { walk } from "../model/walk.js";

const SHORTCODE = /:([a-z\d_+-]+):/g;
/** One name or several in a row. They touch no word and no other colon, unlike the `:thread:` of `std::thread::spawn`. */
const SHORTCODES = new RegExp(`(?<![\\w:])(?:${SHORTCODE.source})+(?![\\w:])`, "g");
const WHOLE_URL = /^(\w+:\/\/|www\.)\S+$/;

export function emojiNamed(name: string): string | undefined {
  const { nameToEmoji } = loadBundle<typeof import("gemoji")>("rare/gemoji");
  return Object.hasOwn(nameToEmoji, name) ? nameToEmoji[name] : undefined;
}

export const mayNameEmoji = (text: string): boolean => text.search(SHORTCODES) >= 0;

const withEmoji = (text: string): string =>
  text.replace(SHORTCODES, (row) => row.replace(SHORTCODE, (written, name: string) => emojiNamed(name) ?? written));

/** Replaces `:rocket:` by its emoji. As on GitHub, a heading's slug keeps the name. */
export function showEmoji(nodes: readonly Node[]): void {
  walk(nodes, (node) => {
    if (node.type === "heading") {
      const words = wordsInSlugOf(node);
      if (mayNameEmoji(words)) node.typed ??= words;
    } else if (node.type === "text" && !WHOLE_URL.test(node.value)) node.value = withEmoji(node.value);
  });
}
