import { highlightNix } from "./nix.js";
import { addSegment, type Segment } from "./segments.js";

const SHELL_PROMPT =
  /^[ \t]*(?:\([\w.-]+\) ?)?(?:\[[^\]\n]{1,80}\]|[\w.-]{1,40}@[^\s$#]{1,80} ?|[\w~/-]{0,20})[$#](?: |$)|^[%❯] /;
const REPL_PROMPT = /^nix-repl> ?/;

export const startsWithPrompt = (code: string): boolean => /^(\$ |nix-repl>)/.test(code);

/** A terminal session: prompts, what is typed after them, and output. */
export function highlightSession(code: string, isRepl: boolean): Segment[] {
  const lines = code.split(/(?<=\n)/);
  const promptOf = (line: string): string | undefined =>
    REPL_PROMPT.exec(line)?.[0] ?? SHELL_PROMPT.exec(line.replace(/\n$/, ""))?.[0];
  // Without any prompt, these are bare commands, not output.
  if (!lines.some(promptOf)) return isRepl ? highlightNix(code) : [{ text: code }];
  const segments: Segment[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = lines[index] as string;
    const prompt = promptOf(line);
    if (!prompt) {
      addSegment(segments, line, "output");
      continue;
    }
    addSegment(segments, prompt, "prompt");
    const isNix = REPL_PROMPT.test(prompt);
    let input = line.slice(prompt.length);
    const continues = (last: string, next: string): boolean =>
      isNix ? /^\s+\S/.test(next) : /(\\|&&|\|)\n$/.test(last);
    while (index + 1 < lines.length && continues(lines[index] as string, lines[index + 1] as string))
      input += lines[++index];
    for (const { text, kind } of isNix ? highlightNix(input) : [{ text: input }])
      addSegment(segments, text, kind ?? "input");
  }
  return segments;
}
