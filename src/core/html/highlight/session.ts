// Highlights terminal sessions. Prompts and output are left out when a listing is copied, so a doubtful listing is not
// treated as a session, and is copied whole.
import { lexNix } from "../../../nix/lexer.js";
import { highlightNix } from "./nix.js";
import { addSegment, type Segment } from "./segments.js";
import { lengthOfCommand } from "./shell-command.js";

/** Any shell prompt except root's bare `# `, which could also start a comment. */
const SHELL_PROMPT =
  /^(?:\([\w.-]+\) ?)?(?:(?:\[[^\]\n]{1,80}\]|[\w.-]{1,40}@[^\s$#]{1,80} ?|[a-z~/][\w.~/-]{0,20})[$#]|\$)(?: |$)|^[%❯] /;
const ROOT_PROMPT = /^# /;
const REPL_PROMPT = /^nix-repl> ?/;
/** Input for some other program, such as `>>> 1` or `:l <nixpkgs>`, or the `=>` that follows a bare expression. */
const OTHER_INPUT = /^(?:[a-z]*>|>>>|=>) +\S|^\* \(|^:[a-z]+ /;
const SENTENCE = /^# (?:[A-Z][a-z]*(?:[ ,:.]|$)|[^'"#]* (?:the|an?|of|your|this|is) )/;
const COMMAND = /^(?:sudo |\.\/|[a-z][\w-]* (?:[a-z-]+ )?--?[a-z])/;

const isComment = (line: string): boolean => /^\s*#/.test(line);
const isBlankOrComment = (line: string): boolean => line.trim() === "" || isComment(line);

export const startsWithPrompt = (code: string): boolean => /^(?:[^\S\n]*(?:#[^\n]*)?\n)*(?:\$ |nix-repl>)/.test(code);

function hasRootPrompts(lines: string[]): boolean {
  const hasOtherPrompts = lines.some((line) => /^\s*(\$ |nix-repl>)/.test(line));
  const explains = (line: string, index: number): boolean =>
    ROOT_PROMPT.test(line) && (SENTENCE.test(line) || COMMAND.test(lines[index + 1] ?? ""));
  return !hasOtherPrompts && !lines.some(explains);
}

/** Returns a function that finds a line's prompt. Prompts are aligned, so one indented further does not count. */
function promptFinder(lines: string[], isRepl: boolean): (line: string) => string | undefined {
  const patterns = [REPL_PROMPT, SHELL_PROMPT, ...(!isRepl && hasRootPrompts(lines) ? [ROOT_PROMPT] : [])];
  const indent = /^[ \t]*/.exec(lines.find((line) => line.trim()) ?? "")?.[0] ?? "";
  return (line) => {
    const start = line.startsWith(indent) && !isComment(line) ? indent : "";
    const rest = line.slice(start.length);
    const prompt = patterns.map((pattern) => pattern.exec(rest)?.[0]).find(Boolean);
    return prompt && start + prompt;
  };
}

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

/** A terminal session: prompts, what is typed after them, comments, and output. Undefined if it may be something else. */
export function highlightSession(code: string, isRepl: boolean): Segment[] | undefined {
  const lines = code.split("\n");
  const promptOf = promptFinder(lines, isRepl);
  const opening = lines.find((line) => promptOf(line) || !isBlankOrComment(line));
  if (!opening || !promptOf(opening)) return undefined;
  const segments: Segment[] = [];
  let rest = code;
  const take = (length: number): string => {
    const taken = rest.slice(0, length);
    rest = rest.slice(length);
    return taken;
  };
  while (rest) {
    const [line = ""] = rest.split("\n", 1);
    const prompt = promptOf(line);
    if (!prompt) {
      if (OTHER_INPUT.test(line)) return undefined;
      addSegment(segments, take(line.length + 1), /^\s*# /.test(line) ? "comment" : "output");
      continue;
    }
    addSegment(segments, take(prompt.length), "prompt");
    if (REPL_PROMPT.test(prompt.trimStart())) {
      const [untilNextPrompt = ""] = rest.split(/(?<=\n)(?=[ \t]*nix-repl>)/, 1);
      for (const { text, kind } of highlightNix(take(lengthOfExpression(untilNextPrompt))))
        addSegment(segments, text, kind ?? "input");
      continue;
    }
    const length = lengthOfCommand(rest);
    // A `>` may be the shell asking for more, or a redirection.
    if (length === undefined || rest.slice(0, length).includes("\n> ")) return undefined;
    addSegment(segments, take(length), "input");
  }
  return segments;
}
