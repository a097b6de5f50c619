// Speeds up markdown-it through its own hooks, which saves a tenth of a build that is mostly Markdown. No result
// changes: a property test parses with and without these.

import createMarkdownIt, { type MarkdownIt, type StateInline, type Token } from "markdown-it";
import { contextOf, lineStart } from "../reading.js";

export function lean(md: MarkdownIt): void {
  useCheapTokens(md);
  md.inline.ruler.at("text", text);
  skipPlainTexts(md);
  // The tree's builder joins texts by itself.
  md.disable("text_join");
  skipAbsentUnderlines(md);
  skipOrdinaryUrls(md);
  skipRulesForWords(md);
}

/** Where some inline rule may begin, or a link's text may end. A rule that begins elsewhere must be added here. */
const MARKUP = /[\\`*_[\]<&{~$]|!(?=\[)|:(?=::|\/\/)|\n(?:(?<=[ >]\n)|(?=[ \t]))/g;

/**
 * A faster text rule. markdown-it's own stops at every character that any plugin might want, and then tries each rule.
 */
function text(state: StateInline, silent: boolean): boolean {
  const { src, pos, posMax } = state;
  MARKUP.lastIndex = pos;
  const end = Math.min(MARKUP.test(src) ? MARKUP.lastIndex - 1 : posMax, posMax);
  if (end === pos) return false;
  if (!silent) state.pending += src.slice(pos, end);
  state.pos = end;
  return true;
}

/** A text without markup needs no parser state, which is costly to make. */
function skipPlainTexts(md: MarkdownIt): void {
  const parse = md.inline.parse.bind(md.inline);
  md.inline.parse = (source, _, env, tokens) => {
    MARKUP.lastIndex = 0;
    if (MARKUP.test(source)) parse(source, md, env, tokens);
    else if (source) add({ tokens }, new CheapToken("text", "", 0, 0, false)).content = source;
  };
}

/** Skips the setext heading rule in a text without underlines, since that rule scans every paragraph to its end. */
function skipAbsentUnderlines(md: MarkdownIt): void {
  const underlined = md.block.ruler.getRules("").at(-2);
  md.block.ruler.at("lheading", (state, line, endLine, silent) => {
    const context = contextOf(state);
    context.hasUnderlines ??= /^[ \t>]*(?:=+|-+)[ \t]*$/m.test(state.src);
    return context.hasUnderlines && Boolean(underlined?.(state, line, endLine, silent));
  });
}

/** A line that starts with a letter. Any block rule that may begin there must be ruled out here, as tables are. */
const LINE_OF_WORDS = /[A-Za-z][^|\n]*(?:\n|$)/y;

/**
 * Skips the rules that could interrupt a paragraph on lines of plain words. markdown-it would try them all on each
 * line.
 */
function skipRulesForWords(md: MarkdownIt): void {
  const { ruler } = md.block;
  const getRules = ruler.getRules.bind(ruler);
  const interrupters: ReturnType<typeof getRules> = [
    (state, line, endLine, silent) => {
      LINE_OF_WORDS.lastIndex = lineStart(state, line);
      return !LINE_OF_WORDS.test(state.src) && getRules("paragraph").some((rule) => rule(state, line, endLine, silent));
    },
  ];
  ruler.getRules = (chain) => (chain === "paragraph" ? interrupters : getRules(chain));
}

const ORDINARY_URL = /^(?:https?:\/\/(?:[a-z\d-]{1,63}\.){1,3}[a-z]{2,20}(?=\/|$)|#|[\w.-]+\.x?html#)[\w./#?=&+~-]*$/;

/** Skips markdown-it's slow URL normalisation for URLs that it would not change. */
function skipOrdinaryUrls(md: MarkdownIt): void {
  const { normalizeLink, normalizeLinkText } = md;
  const isOrdinary = (url: string): boolean => ORDINARY_URL.test(url) && !url.includes("xn--");
  md.normalizeLink = (url) => (isOrdinary(url) ? url : normalizeLink.call(md, url));
  md.normalizeLinkText = (url) => (isOrdinary(url) ? url : normalizeLinkText.call(md, url));
}

type Nesting = Token["nesting"];

/** A token with the same fields as markdown-it's, whose own constructor sets each through a slow, generic helper. */
class CheapToken {
  map = null;
  children = null;
  attrs = null;
  meta = null;
  content = "";
  markup = "";
  info = "";
  hidden = false;
  from = undefined;
  to = undefined;

  constructor(
    public type: string,
    public tag: string,
    public nesting: Nesting,
    public level: number,
    public block: boolean,
  ) {}
}
Object.setPrototypeOf(CheapToken.prototype, createMarkdownIt.Token.prototype);

function add(state: { tokens: Token[] }, token: CheapToken): Token {
  state.tokens.push(token as unknown as Token);
  return token as unknown as Token;
}

function useCheapTokens(md: MarkdownIt): void {
  md.block.State = class extends md.block.State {
    override push(type: string, tag: string, nesting: Nesting): Token {
      this.level += nesting;
      return add(this, new CheapToken(type, tag, nesting, nesting > 0 ? this.level - 1 : this.level, true));
    }
  };

  md.inline.State = class extends md.inline.State {
    override pushPending(): Token {
      const token = add(this, new CheapToken("text", "", 0, this.pendingLevel, false));
      token.content = this.pending;
      this.pending = "";
      return token;
    }

    override push(type: string, tag: string, nesting: Nesting): Token {
      if (this.pending) this.pushPending();
      // Emphasis cannot cross a link's edge, so each nesting level has its own list of delimiters.
      if (nesting < 0) this.delimiters = this._prev_delimiters.pop() ?? [];
      else if (nesting > 0) {
        this._prev_delimiters.push(this.delimiters);
        this.delimiters = [];
      }
      this.tokens_meta.push(nesting > 0 ? { delimiters: this.delimiters } : undefined);
      this.level += nesting;
      this.pendingLevel = this.level;
      return add(this, new CheapToken(type, tag, nesting, nesting > 0 ? this.level - 1 : this.level, false));
    }
  };
}
