import type { MarkdownIt, StateInline, Token } from "markdown-it";

/** The delimiter code of a single `~`. It is negated so that it never pairs with markdown-it's `~~`. */
const MARKER = -0x7e;

/** GitHub also strikes through `~text~`. */
export function singleTilde(md: MarkdownIt): void {
  md.inline.ruler.after("strikethrough", "single_tilde", noteTilde);
  md.inline.ruler2.after("strikethrough", "single_tilde", (state) => {
    strikePairs(state, state.delimiters);
    for (const meta of state.tokens_meta) if (meta?.delimiters) strikePairs(state, meta.delimiters);
    return false;
  });
}

function noteTilde(state: StateInline, silent: boolean): boolean {
  if (silent || state.src[state.pos] !== "~") return false;
  const { can_open: open, can_close: close } = state.scanDelims(state.pos, true);
  // `~/` is a home folder, also in `~/a:~/b`.
  if (state.src[state.pos + 1] === "/") return false;
  state.push("text", "", 0).content = "~";
  state.delimiters.push({ marker: MARKER, length: 0, token: state.tokens.length - 1, end: -1, open, close });
  state.pos++;
  return true;
}

function strikePairs({ tokens }: StateInline, delimiters: StateInline["delimiters"]): void {
  for (const { marker, token, end } of delimiters) {
    const closer = marker === MARKER && delimiters[end];
    if (!closer) continue;
    const common = { tag: "s", markup: "~", content: "" };
    Object.assign(tokens[token] as Token, common, { type: "s_open", nesting: 1 });
    Object.assign(tokens[closer.token] as Token, common, { type: "s_close", nesting: -1 });
  }
}
