import { LIMITS } from "../core/common/limits.js";
import type { Fault } from "../core/diagnostics/collector.js";
import { lexNix, type Token } from "./lexer.js";
import type { Binding, Container, Expression, Parameter, ParsedNix } from "./syntax.js";

/** A token other than space or a comment, with the comments before it. */
interface Lexeme extends Token {
  comments: Token[];
}

const OTHER: Expression = { type: "other" };
const OPERATORS = new Set("+ - * / ++ // == != < > <= >= && || -> |> <|".split(" "));
const INTERPOLATION = "$".concat("{");

const CONTROL_ESCAPES: Record<string, string> = { n: "\n", r: "\r", t: "\t" };

/** What an escape stands for, in either kind of string. */
const unescaped = (written: string): string =>
  written === "'''" ? "''" : (CONTROL_ESCAPES[written.slice(-1)] ?? written.slice(-1));

class SyntaxFault extends Error {
  constructor(readonly fault: Fault) {
    super(fault.message);
  }
}

export function parseNix(source: string): ParsedNix | Fault {
  try {
    return new Parser(source).file();
  } catch (error) {
    if (error instanceof SyntaxFault) return error.fault;
    throw error;
  }
}

class Parser {
  readonly #lexemes: Lexeme[] = [];
  readonly #containers: Container[] = [];
  #index = 0;
  #depth = 0;

  constructor(source: string) {
    let comments: Token[] = [];
    for (const { type, text, offset } of lexNix(source)) {
      const previous = this.#lexemes.at(-1);
      // Drop a comment at the end of a binding's line, so that it is not taken to document the next binding.
      const trails =
        type === "comment" &&
        previous?.text === ";" &&
        /^;[ \t]*$/.test(source.slice(previous.offset, Math.min(offset, previous.offset + 100))) &&
        source[offset + text.length] === "\n";
      if (trails) continue;
      if (type === "comment") comments.push({ type, text, offset });
      else if (type !== "space") {
        this.#lexemes.push({ type, text, offset, comments });
        comments = [];
      }
    }
    this.#lexemes.push({ type: "invalid", text: "", offset: source.trimEnd().length, comments });
  }

  file(): ParsedNix {
    const { comments } = this.#peek();
    const expression = this.#expression();
    if (this.#peek().text !== "") this.#fail("the end of the file");
    return { expression, comments, containers: this.#containers };
  }

  #peek(ahead = 0): Lexeme {
    return (this.#lexemes[this.#index + ahead] ?? this.#lexemes.at(-1)) as Lexeme;
  }

  /** Whether a keyword or a symbol comes next. */
  #is(text: string, ahead = 0): boolean {
    const { type, text: found } = this.#peek(ahead);
    return found === text && (type === "symbol" || type === "keyword");
  }

  #accept(text: string): boolean {
    const isNext = this.#is(text);
    if (isNext) this.#index++;
    return isNext;
  }

  #expect(text: string): void {
    if (!this.#accept(text)) this.#fail(`"${text}"`);
  }

  #name(): Lexeme {
    if (this.#peek().type !== "name") this.#fail("a name");
    return this.#lexemes[this.#index++] as Lexeme;
  }

  #fail(wanted: string): never {
    const { text, offset } = this.#peek();
    if (text.startsWith("/*")) this.#refuse("this comment never ends", offset, 2, "end it with */");
    const found = text === "" ? "the file ends" : `"${text.slice(0, 30)}" stands`;
    this.#refuse(
      `${found} where ${wanted} should be`,
      offset,
      text.length,
      "look for a missing ; or bracket here or just before",
    );
  }

  #refuse(cause: string, offset: number, length: number, hint: string): never {
    throw new SyntaxFault({
      code: "invalid-nix",
      message: `this is not valid Nix: ${cause}`,
      at: { offset, length },
      hint,
    });
  }

  #nested<T>(parse: () => T): T {
    if (++this.#depth > LIMITS.nixNesting) {
      const message = `this nests more than ${LIMITS.nixNesting} levels deep`;
      throw new SyntaxFault({
        code: "nesting-too-deep",
        message,
        at: { offset: this.#peek().offset, length: 1 },
        hint: "flatten it",
      });
    }
    const result = parse();
    this.#depth--;
    return result;
  }

  /** The offset after the last token that was read. */
  get #end(): number {
    const { offset, text } = this.#peek(-1);
    return offset + text.length;
  }

  #container(start: number, expression: Container["expression"]): Expression {
    this.#containers.push({ expression, start, end: this.#end });
    return expression;
  }

  #expression(): Expression {
    return this.#nested((): Expression => {
      if (this.#startsLambda()) return this.#lambda();
      if (this.#accept("with") || this.#accept("assert")) {
        this.#expression();
        this.#expect(";");
        return this.#expression();
      }
      if (this.#is("let") && !this.#is("{", 1)) {
        const { offset } = this.#peek();
        this.#index++;
        return this.#container(offset, { type: "let", bindings: this.#bindings("in"), body: this.#expression() });
      }
      if (!this.#accept("if")) return this.#operation();
      this.#expression();
      this.#expect("then");
      const consequence = this.#expression();
      this.#expect("else");
      // Treat `if` as a merge of both branches, since either may supply the exports.
      return { type: "update", operands: [this.#expression(), consequence] };
    });
  }

  #startsLambda(): boolean {
    const endsHead = (ahead: number): boolean => this.#is(":", ahead) || this.#is("@", ahead);
    if (this.#peek().type === "name") return endsHead(1);
    if (!this.#is("{")) return false;
    if (this.#is("}", 1)) return endsHead(2);
    return this.#is("...", 1) || (this.#peek(1).type === "name" && [",", "?", "}"].some((mark) => this.#is(mark, 2)));
  }

  #lambda(): Expression {
    const { comments, offset: start } = this.#peek();
    const parameters: Parameter[] = [];
    do {
      if (this.#accept("{")) this.#pattern(parameters);
      else parameters.push(parameterOf(this.#name()));
    } while (this.#accept("@"));
    this.#expect(":");
    const body = this.#expression();
    return this.#container(start, { type: "lambda", parameters, comments, body, start, end: this.#end });
  }

  #pattern(parameters: Parameter[]): void {
    let comments: Token[] = [];
    while (!this.#is("}") && !this.#accept("...")) {
      const name = this.#name();
      parameters.push({ name: name.text, comments: [...comments, ...name.comments] });
      if (this.#accept("?")) this.#expression();
      // Where commas start lines, a field's comment stands before its comma.
      ({ comments } = this.#peek());
      if (!this.#accept(",")) break;
    }
    this.#expect("}");
  }

  #operation(): Expression {
    const operands: Expression[] = [];
    let isUpdate = true;
    for (;;) {
      while (this.#accept("-") || this.#accept("!")) isUpdate = false;
      operands.push(this.#application());
      while (this.#accept("?")) {
        this.#attributePath();
        isUpdate = false;
      }
      const { type, text } = this.#peek();
      if (type !== "symbol" || !OPERATORS.has(text)) break;
      isUpdate &&= text === "//";
      this.#index++;
    }
    if (!isUpdate) return OTHER;
    return operands.length === 1 ? (operands[0] as Expression) : { type: "update", operands };
  }

  #application(): Expression {
    const head = this.#selection();
    if (!this.#startsOperand()) return head;
    const call: Expression = head.type === "call" ? head : { type: "call", callee: head, arguments: [] };
    while (this.#startsOperand()) {
      const argument = this.#selection();
      call.arguments.push(argument);
      if (argument.type === "path") call.file ??= argument.text;
    }
    return call;
  }

  #startsOperand(): boolean {
    return (
      /^(name|number|path|uri|quote)$/.test(this.#peek().type) || ["(", "[", "{", "rec"].some((text) => this.#is(text))
    );
  }

  #selection(): Expression {
    const base = this.#operand();
    if (!this.#accept(".")) return base;
    const path = this.#attributePath();
    if (this.#peek().text === "or") {
      this.#index++;
      this.#nested(() => this.#selection());
    }
    return path ? selected(base, path) : OTHER;
  }

  #operand(): Expression {
    const { type, text, offset } = this.#peek();
    if (type === "quote") {
      const written = this.#string();
      return written === undefined ? OTHER : { type: "string", text: written };
    }
    if (type === "path") return this.#path();
    if (type === "number" || type === "uri") this.#index++;
    else if (type === "name") return { type: "reference", path: [this.#name().text] };
    else if (this.#accept("(")) {
      const inner = this.#expression();
      this.#expect(")");
      return inner;
    } else if (this.#accept("[")) {
      while (this.#startsOperand()) this.#nested(() => this.#selection());
      this.#expect("]");
    } else {
      const isRecursive = this.#accept("rec") || this.#accept("let");
      if (text !== "{" && !isRecursive) this.#fail("a value");
      this.#expect("{");
      return this.#container(offset, { type: "set", isRecursive, bindings: this.#bindings("}") });
    }
    return OTHER;
  }

  #path(): Expression {
    const touches = (): boolean => this.#end === this.#peek().offset;
    const { text } = this.#peek();
    const second = ++this.#index;
    while (touches() && (this.#peek().type === "path" || this.#peek().text === INTERPOLATION)) {
      if (!this.#interpolation()) this.#index++;
    }
    return this.#index === second ? { type: "path", text } : OTHER;
  }

  #interpolation(): boolean {
    if (this.#peek().type !== "interpolation" || this.#peek().text !== INTERPOLATION) return false;
    this.#index++;
    this.#expression();
    if (this.#peek().text !== "}") this.#fail('"}"');
    this.#index++;
    return true;
  }

  /** Returns the string's text, unless part of it is computed. */
  #string(): string | undefined {
    const { offset, text: quote } = this.#peek();
    let value: string | undefined = "";
    for (this.#index++; this.#peek().type !== "quote"; ) {
      const { type, text } = this.#peek();
      if (text === "") this.#refuse("this string never ends", offset, quote.length, `end it with ${quote}`);
      if (this.#interpolation()) value = undefined;
      else {
        if (value !== undefined) value += type === "escape" ? unescaped(text) : text;
        this.#index++;
      }
    }
    this.#index++;
    return value;
  }

  #attribute(): string | undefined {
    if (this.#peek().type === "quote") return this.#string();
    return this.#interpolation() ? undefined : this.#name().text;
  }

  #attributePath(): string[] | undefined {
    const path = [this.#attribute()];
    while (this.#accept(".")) path.push(this.#attribute());
    return path.every((name) => name !== undefined) ? path : undefined;
  }

  #bindings(closer: string): Binding[] {
    const bindings: Binding[] = [];
    while (!this.#accept(closer)) {
      const { comments, offset: start, text } = this.#peek();
      if (text === "") this.#fail(`"${closer}"`);
      if (this.#accept("inherit")) this.#inherit(bindings, comments);
      else {
        const path = this.#attributePath();
        this.#expect("=");
        const value = this.#expression();
        const end = this.#peek().offset + 1;
        if (path) bindings.push({ path, value, looksOutside: false, isInherited: false, comments, start, end });
      }
      this.#expect(";");
    }
    return bindings;
  }

  #inherit(bindings: Binding[], commentsBefore: Token[]): void {
    const source = this.#is("(") ? this.#operand() : undefined;
    const first = this.#index;
    while (!this.#is(";")) {
      const { comments: own, offset: start, text } = this.#peek();
      // A comment before `inherit` only documents the name if there is just one.
      const comments = this.#index === first && this.#is(";", 1) ? [...commentsBefore, ...own] : own;
      const name = this.#attribute();
      if (name === undefined) continue;
      const value = selected(source ?? { type: "reference", path: [] }, [name]);
      bindings.push({
        path: [name],
        value,
        looksOutside: !source,
        isInherited: true,
        comments,
        start,
        end: start + text.length,
      });
    }
  }
}

const selected = (base: Expression, path: string[]): Expression =>
  base.type === "reference" || base.type === "selection"
    ? { ...base, path: [...base.path, ...path] }
    : { type: "selection", base, path };

const parameterOf = ({ text, comments }: Lexeme): Parameter => ({ name: text, comments });
