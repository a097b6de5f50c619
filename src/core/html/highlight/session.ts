// Highlights terminal sessions. Prompts and output are left out when a listing is copied, so a doubtful listing is not
// treated as a session, and is copied whole.
import { lexNix } from "../../../nix/lexer.js";
import { highlightNix } from "./nix.js";
import { isComment, type Prompt, promptFinder } from "./prompts.js";
import { addSegment, type Segment } from "./segments.js";
import { lengthOfCommand } from "./shell-command.js";

/** Input without a prompt, such as `:l <nixpkgs>`, or the `=>` that follows a bare expression. */
const BARE_INPUT = /^=> +\S|^:[a-z]+ /;
/** The prompts with which each reader asks for the rest of an input. */
const CONTINUATION = {
  shell: /^(?:[a-z]*quote|heredoc|for|pipe)?>(?: |$)/,
  windows: /^(?:>>|More\?)(?: |$)/,
  program: /^(?:\.\.\.| +\.\.\.[>:]| +->|\w+[-('][#>])(?: |$)/,
};
/** A last line that is a redirection as likely as the shell asking for more. */
const DOUBTFUL_REDIRECTION = /^[^\n]*\\\n> [^\s-]\S*\n?$/;

/** The command is parsed again for each of these lines. */
const MOST_CONTINUED_LINES = 200;

const isBlankOrComment = (line: string): boolean => line.trim() === "" || isComment(line);

/** The length of the `nix repl` input that starts a text. It ends at a complete line with no indented one after it. */
function lengthOfExpression(source: string): number {
  let depth = 0;
  let isUnfinished = false;
  for (const { type, text, offset } of lexNix(source)) {
    if (type === "space") {
      const isIndented = /\n[ \t]+$/.test(text);
      if (text.includes("\n") && depth <= 0 && !isUnfinished && !isIndented) return offset + text.indexOf("\n") + 1;
    } else if (type !== "comment") {
      const isCode = type === "symbol" || type === "keyword";
      if (isCode && /^([[({]|let)$/.test(text)) depth++;
      if (isCode && /^([\])}]|in)$/.test(text)) depth--;
      isUnfinished = isCode && /^([=:;+]|\/\/|\+\+|[a-z]+)$/.test(text);
    }
  }
  return source.length;
}

/** PowerShell escapes with a backtick and cmd with a caret, so a backslash is an ordinary character in both. */
const lengthOfWindowsCommand = (text: string): number | undefined =>
  lengthOfCommand(text.replace(/\\|`|\^(?=\n)/g, (sign) => (sign === "\\" ? "/" : "\\")));

const firstLineOf = (text: string, start = 0): string => text.slice(start, text.indexOf("\n", start) + 1 || undefined);

/** The input that starts a text, with the prompts of its further lines. Undefined if it is in doubt. */
function inputOf(text: string, reader: Prompt["reader"]): Segment[] | undefined {
  if (reader === "nix") {
    const [untilNextPrompt = ""] = text.split(/(?<=\n)(?=[ \t]*nix-repl>)/, 1);
    const expression = text.slice(0, lengthOfExpression(untilNextPrompt));
    return highlightNix(expression).map(({ text, kind = "input" }) => ({ text, kind }));
  }
  const first = firstLineOf(text);
  const continued: Segment[] = [{ text: first, kind: "input" }];
  let typed = first;
  let end = first.length;
  const lengthOf = reader === "shell" ? lengthOfCommand : lengthOfWindowsCommand;
  // A command is complete if it would not take in another line.
  const isComplete = (): boolean => {
    const lines = typed.endsWith("\n") ? typed : `${typed}\n`;
    return reader !== "program" && (lengthOf(`${lines}.`) ?? Infinity) <= lines.length;
  };
  while (continued.length < 2 * MOST_CONTINUED_LINES) {
    const line = firstLineOf(text, end);
    const prompt = CONTINUATION[reader].exec(line.replace("\n", ""))?.[0];
    if (!prompt || isComplete()) break;
    continued.push({ text: prompt, kind: "prompt" }, { text: line.slice(prompt.length), kind: "input" });
    typed += line.slice(prompt.length);
    end += line.length;
  }
  if (reader === "program") return continued;
  if (continued.length > 1 && isComplete())
    return DOUBTFUL_REDIRECTION.test(text.slice(0, end)) ? undefined : continued;
  const length = lengthOf(text);
  return length === undefined ? undefined : [{ text: text.slice(0, length), kind: "input" }];
}

/** A terminal session: prompts, what is typed after them, comments, and output. Undefined if it may be something else. */
export function highlightSession(code: string, isRepl: boolean): Segment[] | undefined {
  const lines = code.split("\n");
  const promptOf = promptFinder(lines, isRepl);
  const opening = lines.find((line) => promptOf(line) || !isBlankOrComment(line));
  if (!opening || !promptOf(opening)) return undefined;
  const segments: Segment[] = [];
  let offset = 0;
  let command: string | undefined;
  /** The lines since the last input or output. They are comments only if no output follows them. */
  let remarks: string[] = [];
  const addRemarks = (areComments: boolean): void => {
    for (const line of remarks) addSegment(segments, line, areComments && /^\s*# /.test(line) ? "comment" : "output");
    remarks = [];
  };
  while (offset < code.length) {
    const line = firstLineOf(code, offset);
    const prompt = promptOf(line.replace("\n", ""), command);
    if (!prompt) {
      if (BARE_INPUT.test(line)) return undefined;
      remarks.push(line);
      if (!isBlankOrComment(line)) addRemarks(false);
      offset += line.length;
      continue;
    }
    addRemarks(true);
    const input = inputOf(code.slice(offset + prompt.text.length), prompt.reader);
    if (!input) return undefined;
    if (prompt.reader === "shell") command = input[0]?.text;
    for (const { text, kind } of [{ text: prompt.text, kind: "prompt" } as const, ...input]) {
      addSegment(segments, text, kind);
      offset += text.length;
    }
  }
  addRemarks(true);
  return segments;
}
