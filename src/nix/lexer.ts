const TYPES = [
  "space",
  "comment",
  "keyword",
  "name",
  "number",
  "path",
  "uri",
  /** The quotes at either end of a string. */
  "quote",
  "string",
  "escape",
  /** The `${` and `}` around an interpolation. */
  "interpolation",
  "symbol",
  "invalid",
] as const;

export type TokenType = (typeof TYPES)[number];

export interface Token {
  type: TokenType;
  text: string;
  offset: number;
}

const KEYWORDS = new Set(["assert", "else", "if", "in", "inherit", "let", "rec", "then", "with"]);

export const isPlainName = (name: string): boolean => /^[A-Za-z_][\w'-]*$/.test(name) && !KEYWORDS.has(name);

const SPACE = /\s+/y;
const LINE_COMMENT = /#.*/y;
const NAME = /[A-Za-z_][\w'-]*/y;
const NUMBER = /(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?|\d+/y;
const WORD_RUN = /[\w.+-]*/y;
const PATH = /(?:~|[\w.+-]*)\/(?:[\w.+-][\w.+/-]*|(?=\$\{))/y;
const PATH_REST = /[\w.+/-]+/y;
const SEARCH_PATH = /<[\w.+-][\w.+/-]*>/y;
const URI = /[A-Za-z][A-Za-z\d+.-]*:[\w%/?:@&=+$,.!~*'-]+/y;
const SYMBOL = /\.\.\.|==|!=|<=|>=|&&|\|\||->|\/\/|\+\+|\|>|<\||[-+*/!<>=?@:;,.()[\]]/y;
const STRING_ESCAPE = /\\[\s\S]?/y;
const STRING_END = /["\\]|\$\$|\$\{/g;
const INDENTED_ESCAPE = /''(?:['$]|\\[\s\S]?)/y;
const INDENTED_END = /''|\$\$|\$\{/g;

/** Whether a character code is an ASCII letter or `_`. */
const startsName = (code: number): boolean => ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;

/** The construct that the lexer is in. A brace and an interpolation both hold code. */
type Mode = "brace" | "interpolation" | "string" | "indented" | "path";

/** Cuts any text into tokens that join back into it. It never fails: most listings are only fragments of Nix. */
export const lexNix = (source: string): Token[] => new Lexer(source).run();

/** Tokens as numbers, each its end and its type, for keeping: as objects they take twenty times the memory. */
export function packTokens(tokens: readonly Token[]): Uint32Array {
  const packed = new Uint32Array(tokens.length);
  for (let index = 0; index < tokens.length; index++) {
    const { type, text, offset } = tokens[index] as Token;
    packed[index] = ((offset + text.length) << TYPE_BITS) | TYPES.indexOf(type);
  }
  return packed;
}

const TYPE_BITS = 4;

export function unpackTokens(packed: Uint32Array, source: string): Token[] {
  const tokens: Token[] = [];
  for (let index = 0, offset = 0; index < packed.length; index++) {
    const number = packed[index] as number;
    const end = number >>> TYPE_BITS;
    tokens.push({ type: TYPES[number % 2 ** TYPE_BITS] as TokenType, text: source.slice(offset, end), offset });
    offset = end;
  }
  return tokens;
}

class Lexer {
  readonly #tokens: Token[] = [];
  readonly #modes: Mode[] = [];
  #at = 0;
  /** The end of the run of word characters that was last scanned; scanning it for each token would be quadratic. */
  #runEnd = -1;

  constructor(private readonly source: string) {}

  run(): Token[] {
    while (this.#at < this.source.length) {
      const mode = this.#modes.at(-1);
      if (mode === "string") this.#inString('"', STRING_ESCAPE, STRING_END);
      else if (mode === "indented") this.#inString("''", INDENTED_ESCAPE, INDENTED_END);
      else if (mode === "path") this.#inPath();
      else this.#inCode();
    }
    return this.#tokens;
  }

  #push(type: TokenType, length: number): true {
    this.#tokens.push({ type, text: this.source.slice(this.#at, this.#at + length), offset: this.#at });
    this.#at += length;
    return true;
  }

  #match(type: TokenType, pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    return pattern.test(this.source) && this.#push(type, pattern.lastIndex - this.#at);
  }

  #enter(mode: Mode, type: TokenType, mark: string): boolean {
    if (!this.source.startsWith(mark, this.#at)) return false;
    this.#modes.push(mode);
    return this.#push(type, mark.length);
  }

  #interpolation(): boolean {
    return this.source[this.#at] === "$" && this.#enter("interpolation", "interpolation", "$".concat("{"));
  }

  #inString(quote: string, escapePattern: RegExp, end: RegExp): void {
    if (this.#match("escape", escapePattern) || this.#interpolation()) return;
    if (this.source.startsWith(quote, this.#at)) {
      this.#modes.pop();
      this.#push("quote", quote.length);
      return;
    }
    end.lastIndex = this.#at;
    let found = end.exec(this.source);
    // A doubled dollar never starts an interpolation.
    while (found?.[0] === "$$") found = end.exec(this.source);
    this.#push("string", (found?.index ?? this.source.length) - this.#at);
  }

  #inPath(): void {
    if (!this.#interpolation() && !this.#match("path", PATH_REST)) this.#modes.pop();
  }

  #inCode(): boolean {
    switch (this.source[this.#at]) {
      case "#":
        return this.#match("comment", LINE_COMMENT) || this.#push("comment", 1);
      case '"':
        return this.#enter("string", "quote", '"');
      case "{":
        return this.#enter("brace", "symbol", "{");
      case "}":
        return this.#push(this.#modes.pop() === "interpolation" ? "interpolation" : "symbol", 1);
      case " ":
      case "\n":
        return this.#match("space", SPACE);
      case ";":
      case "(":
      case ")":
      case "[":
      case "]":
      case ",":
        return this.#push("symbol", 1);
      case "=":
        return this.#match("symbol", SYMBOL);
      default:
        if (startsName(this.source.charCodeAt(this.#at))) return this.#pathOrUri() || this.#name();
        return (
          this.#match("space", SPACE) ||
          this.#blockComment() ||
          this.#enter("indented", "quote", "''") ||
          this.#interpolation() ||
          this.#pathOrUri() ||
          this.#match("number", NUMBER) ||
          this.#match("path", SEARCH_PATH) ||
          this.#match("symbol", SYMBOL) ||
          this.#push("invalid", (this.source.codePointAt(this.#at) as number) > 0xffff ? 2 : 1)
        );
    }
  }

  #blockComment(): boolean {
    if (!this.source.startsWith("/*", this.#at)) return false;
    const end = this.source.indexOf("*/", this.#at + 2);
    return end < 0 ? this.#push("invalid", this.source.length - this.#at) : this.#push("comment", end + 2 - this.#at);
  }

  #pathOrUri(): boolean {
    if (this.#at < this.#runEnd) return false;
    WORD_RUN.lastIndex = this.#at;
    WORD_RUN.test(this.source);
    this.#runEnd = WORD_RUN.lastIndex;
    const next = this.source[this.#runEnd];
    if (next === ":") return this.#match("uri", URI);
    if ((next !== "/" && next !== "~") || !this.#match("path", PATH)) return false;
    this.#modes.push("path");
    return true;
  }

  #name(): boolean {
    if (!this.#match("name", NAME)) return false;
    const token = this.#tokens.at(-1) as Token;
    if (KEYWORDS.has(token.text)) token.type = "keyword";
    return true;
  }
}
