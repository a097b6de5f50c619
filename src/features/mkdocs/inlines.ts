// The inline syntax of MkDocs' extensions.
import type { StateCore, Token } from "markdown-it";
import { capitalised } from "../../core/common/strings.js";
import { emojiNamed } from "../../core/markdown/emoji.js";
import { contextOf } from "../../core/markdown/reading.js";
import type { Inline, Node } from "../../core/model/nodes.js";
import { attributesIn } from "./attributes.js";

const SHORTCODE =
  /(?<![\w:]):((?:(material|fontawesome|octicons|simple)-)?[a-z][a-z\d_+-]*|[+-]1|100):(?![\w:])(\{[^{}\n]*\})?/g;

/** Shows emoji. It warns once in each text of icons, which are left out, and of unknown names, which stay. */
export function shortcodes(state: StateCore): void {
  const context = contextOf(state);
  const reported = new Set<boolean>();
  for (const inline of state.tokens) {
    for (const token of (inline.children ?? []).filter(({ type }) => type === "text")) {
      token.content = token.content.replace(SHORTCODE, (written, name: string, family?: string) => {
        const isIcon = family !== undefined;
        const emoji = isIcon ? undefined : emojiNamed(name);
        if (emoji) return emoji;
        if (!reported.has(isIcon)) {
          context.inline = inline;
          const at = context.inlineRange(Math.max(0, inline.content.indexOf(`:${name}:`)), name.length + 2);
          const message = isIcon
            ? "docbuild has no icons, so those of this page are left out"
            : `docbuild does not know the emoji :${name}:, so its name is shown`;
          context.fault(
            "unknown-directive",
            message,
            at,
            isIcon ? "use a word or an image" : "write the character itself",
          );
        }
        reported.add(isIcon);
        return isIcon ? "" : written;
      });
    }
  }
}

const TAKES_ATTRIBUTES = ["link", "image", "inlineCode", "emphasis", "strong"];

/** Applies the `{ … }` after a link or an image. An id becomes an anchor, and an image keeps its size. */
export function withInlineAttributes(children: readonly Node[], source: string): Node[] {
  return children.flatMap((node, index): Node[] => {
    const before = children[index - 1];
    const found =
      node.type === "text" && TAKES_ATTRIBUTES.includes(before?.type ?? "") && /^\{:?([^{}\n]+)\}/.exec(node.value);
    const attributes = found && attributesIn(found[1] as string);
    // A brace that is written as an escape or an entity is text.
    if (!attributes || /[\\&]/.test(source.charAt(node.position?.start.offset ?? 0))) return [node];
    const sizes = [...attributes].filter(([key, value]) => /^(width|height)$/.test(key) && /^\d+(%|px)?$/.test(value));
    if (before?.type === "image" && sizes.length > 0)
      before.properties = { ...before.properties, ...Object.fromEntries(sizes) };
    const id = attributes.get("id");
    const anchors: Inline[] = id ? [{ type: "span", id, isLocal: true, position: node.position, children: [] }] : [];
    return [...anchors, { ...node, value: node.value.slice(found[0].length) }];
  });
}

const KEYS = /\+\+((?:[\w-]+|"[^"\n]+")(?:\+(?:[\w-]+|"[^"\n]+"))*)\+\+/;

const nameOfKey = (written: string): string =>
  written.startsWith('"') ? written.slice(1, -1) : written.split("-").map(capitalised).join(" ");

/** `++ctrl+c++` as keys. An escaped `+` is a token of its own, and so stays text. */
export function keys(state: StateCore): void {
  // These tokens have no place in the source, and `to` keeps them from moving that of the next.
  const token = (type: string, nesting: Token["nesting"], fields?: Partial<Token>): Token =>
    Object.assign(new state.Token(type, "", nesting), { to: 0 }, fields);
  const words = (content: string): Token => token("text", 0, { content });
  const key = (written: string, at: number): Token[] => [
    words(at > 0 ? "+" : ""),
    token("span_open", 1, { meta: { classes: ["keycap"] } }),
    words(nameOfKey(written)),
    token("span_close", -1),
  ];
  const withKeys = ({ content }: Token): Token[] =>
    content
      .split(KEYS)
      .flatMap((piece, index) =>
        index % 2 === 0 ? words(piece) : (piece.match(/[\w-]+|"[^"]+"/g) ?? []).flatMap(key),
      );
  for (const inline of state.tokens.filter(({ children, content }) => children && content.includes("++")))
    inline.children = (inline.children as Token[]).flatMap((child) =>
      child.type === "text" ? withKeys(child) : child,
    );
}
