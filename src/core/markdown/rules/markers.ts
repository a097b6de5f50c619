import type { StateCore, Token } from "markdown-it";
import { isOneOf } from "../../common/strings.js";
import { ADMONITIONS } from "../../model/nodes.js";
import { parseAttributes } from "../attributes.js";
import { contextOf } from "../reading.js";

const HEADING_CLASSES = ["unnumbered", "unlisted"];

/** Takes the markers that belong to a block off its text, before that is parsed: `{#__x__}` must not become bold. */
export function blockMarkers(state: StateCore): void {
  const { tokens } = state;
  const { lacksAlerts } = contextOf(state).dialect;
  for (let index = 0; index + 2 < tokens.length; index++) {
    const token = tokens[index] as Token;
    const next = tokens[index + 1] as Token;
    if (token.type === "heading_open") takeHeadingId(token, next);
    else if (next.type !== "paragraph_open") continue;
    else if (token.type === "blockquote_open" && !lacksAlerts) takeAlert(token, tokens[index + 2] as Token);
    else if (token.type === "list_item_open") takeCheckbox(token, tokens[index + 2] as Token);
  }
}

function takeHeadingId(heading: Token, inline: Token): void {
  const { content } = inline;
  const start = content.endsWith("}") ? content.lastIndexOf("{") : -1;
  // Braces after `]` belong to a span, and after `\` or `$` they are text.
  if (start < 0 || heading.meta || /[\]\\$]/.test(content.charAt(start - 1))) return;
  const attributes = parseAttributes(content.slice(start + 1, -1), "heading");
  if (!attributes) return;
  const unknownClass = attributes.classes.find((name) => !HEADING_CLASSES.includes(name));
  if (unknownClass && !attributes.id) return;
  heading.meta = { id: attributes.id, unknownClass };
  inline.content = content.slice(0, start).trimEnd();
}

/** GitHub's `> [!NOTE]`. */
function takeAlert(quote: Token, inline: Token): void {
  const [marker, name = ""] = /^\[!(\w+)\][ \t]*(?:\\?\n|$| )/.exec(inline.content) ?? [];
  const kind = name.toLowerCase();
  if (!marker || !isOneOf(ADMONITIONS, kind)) return;
  quote.meta = { kind };
  inline.content = inline.content.slice(marker.length);
  if (marker.endsWith("\n") && inline.map) inline.map = [inline.map[0] + 1, inline.map[1]];
}

function takeCheckbox(item: Token, inline: Token): void {
  const mark = /^\[([ xX])\]\s/.exec(inline.content)?.[1];
  if (!mark) return;
  item.meta = { checked: mark !== " " };
  inline.content = inline.content.slice(4);
}
