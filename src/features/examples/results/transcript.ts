// Cuts a listing into what `nix repl` would be given, and what it is said to answer.
import { lexNix, type Token } from "../../../nix/lexer.js";
import { parseNix } from "../../../nix/parser.js";

/**
 * A part of the listing. Markers that are not Nix, such as the `#` before a result, are replaced by spaces to keep
 * offsets.
 */
export interface Piece {
  text: string;
  offset: number;
}

/** An expression with a result, a binding, or both. */
export interface Statement {
  /** What `name = …` binds. */
  name?: string;
  code: Piece;
  result?: Piece;
  /** Whether the layout leaves no doubt about where the code starts and ends. */
  isClear: boolean;
}

const PROMPT = /^\s*nix-repl>(\s*:p(rint)?\b)?/;
const ARROW = /^\s*(#+\s*)?=>/;
const PRINTED = /^\s*(trace|(evaluation )?warning): /;
const BINDING = /^([A-Za-z_][\w'-]*)((?:\.[\w'-]+)*)\s*=(?![=>])\s*/;
const OPERATOR = /^\s*(\+|\/\/|==|!=|&&|\|\||\|>|in\b|then\b|else\b)/;
/** Limits a statement's length, since each added line lexes the whole statement again. */
const MOST_LINES = 150;

export const isNix = (text: string): boolean => !("code" in parseNix(text));

const indentOf = (text: string): number => text.search(/\S/);
const blanked = (text: string, mark: RegExp): string => text.replace(mark, (found) => " ".repeat(found.length));
const isCode = ({ type }: Token): boolean => type !== "space" && type !== "comment";

/** Whether a bracket, a string or a `let` is still to be closed. */
function isOpen(text: string): boolean {
  let [depth, quotes] = [0, 0];
  for (const { type, text: mark } of lexNix(text)) {
    if (type === "quote") quotes++;
    else if (type === "string" || type === "escape") continue;
    else if (/^([([{]|\$\{|let)$/.test(mark)) depth++;
    else if (/^([)\]}]|in)$/.test(mark)) depth--;
  }
  return depth > 0 || quotes % 2 === 1;
}

/** Whether what follows the text would be part of a string. */
const endsInString = (text: string): boolean => lexNix(`${text}\n;`).at(-1)?.type !== "symbol";

/** Strips leading space and comments, and a trailing `;`, full stop or `//`, from a piece of code. */
function trimmed({ text, offset }: Piece): Piece {
  const tokens = lexNix(text).filter(isCode);
  const [start, last] = [tokens[0]?.offset ?? 0, tokens.at(-1)];
  const end = last?.type === "symbol" && /^(;|\.|\/\/)$/.test(last.text) ? last.offset : undefined;
  return { text: text.slice(start, end).trimEnd(), offset: offset + start };
}

/** Where the first `=>` or `# =>` outside a string starts. */
function arrowIn(text: string): number | undefined {
  return lexNix(text).find(({ type, text: mark, offset }) =>
    type === "comment" ? ARROW.test(mark) : type === "symbol" && text.startsWith("=>", offset),
  )?.offset;
}

export const splitTranscript = (listing: string): Statement[] => new Splitter(listing).run();

class Splitter {
  readonly #lines: Piece[];
  #index = 0;

  constructor(listing: string) {
    let offset = 0;
    this.#lines = listing.split("\n").map((text) => {
      offset += text.length + 1;
      return { text, offset: offset - text.length - 1 };
    });
  }

  run(): Statement[] {
    const statements: Statement[] = [];
    while (this.#index < this.#lines.length) {
      if (/^\s*(#|$)/.test(this.#next) && !ARROW.test(this.#next)) this.#index++;
      else statements.push(this.#statement());
    }
    return statements.filter(({ name, result }) => name !== undefined || result);
  }

  get #next(): string {
    return this.#lines[this.#index]?.text ?? "";
  }

  #take(): Piece {
    return this.#lines[this.#index++] as Piece;
  }

  #statement(): Statement {
    const first = this.#take();
    const isPrompted = PROMPT.test(first.text);
    const end = Math.min(this.#lines.length, this.#index + MOST_LINES);
    let text = blanked(first.text, PROMPT);
    let isClear = true;
    let arrow = arrowIn(text);
    while (arrow === undefined && this.#index < end && !PROMPT.test(this.#next)) {
      const next = this.#next;
      const code = text.trim().replace(BINDING, "");
      const isRemark = !isOpen(text) && PRINTED.test(next);
      const isAside = isRemark || /^\s*#/.test(next) || ARROW.test(next);
      if (isPrompted && isNix(trimmed({ text: code, offset: 0 }).text) && !isAside) break;
      if (!isAside && !isOpen(text) && code !== "") {
        const goesOn = indentOf(next) > indentOf(first.text) || OPERATOR.test(next);
        const isWhole = isNix(trimmed({ text: code, offset: 0 }).text);
        if (next.trim() === "" ? !/\bin$/.test(code) : BINDING.test(next.trim()) && !goesOn) break;
        if (isWhole && !goesOn && BINDING.test(text.trim())) break;
        // The next line could be one more argument or a new expression, so the statement is ambiguous.
        if (!goesOn && !/(\bin|[:;])$/.test(code) && (isWhole || !isNix(`${text}\n${next}`))) isClear = false;
      }
      this.#index++;
      text += `\n${isRemark ? " ".repeat(next.length) : next}`;
      arrow = arrowIn(text);
      // A quote that is never closed must not swallow the examples after it.
      if (arrow === undefined && ARROW.test(next) && !text.includes("''"))
        arrow = text.length - next.trimStart().length;
    }
    const written = trimmed({ text: text.slice(0, arrow), offset: first.offset });
    const [head = "", name, deeper] = BINDING.exec(written.text) ?? [];
    // After `a.b = …` the whole value of `a` is unknown, so the binding gets no code.
    const code = { text: deeper ? "" : written.text.slice(head.length), offset: written.offset + head.length };
    if (arrow === undefined) {
      const isAnswered = isPrompted && !name && this.#next.trim() !== "" && !PROMPT.test(this.#next);
      return { name, code, isClear, result: isAnswered ? this.#result(this.#take(), false) : undefined };
    }
    const rest = text.slice(arrow);
    const before = text.slice(text.lastIndexOf("\n", arrow) + 1, arrow);
    const isComment = rest.startsWith("#");
    // Invalid code may be prose before an arrow, or an unfinished expression with a `# =>` comment inside, so it is
    // ambiguous.
    if (!isNix(code.text) && (before.trim() !== "" || (isComment && isOpen(code.text)))) isClear = false;
    const line = { text: blanked(rest, ARROW), offset: first.offset + arrow };
    return { name, code, isClear, result: this.#result(line, isComment, indentOf(before + rest)) };
  }

  #result(first: Piece, isComment: boolean, indent = indentOf(first.text)): Piece {
    const end = Math.min(this.#lines.length, this.#index + MOST_LINES);
    let { text } = first;
    while (this.#index < end && !PROMPT.test(this.#next) && !ARROW.test(this.#next)) {
      const next = this.#next;
      const isProse = /^\s*(error|trace)\b/.test(text);
      const isUnfinished = text.trim() === "" || (!isProse && isOpen(text));
      const goesOn = isComment
        ? isUnfinished && /^\s*#/.test(next)
        : next.trim() === ""
          ? isUnfinished && (endsInString(text) || indentOf(this.#lines[this.#index + 1]?.text ?? "") > indent)
          : isUnfinished || indentOf(next) > indent;
      if (!goesOn) break;
      this.#index++;
      text += `\n${isComment ? blanked(next, /^\s*#+/) : next}`;
    }
    return trimmed({ text, offset: first.offset });
  }
}
