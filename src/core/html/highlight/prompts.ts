// Tells the prompts of a terminal session from its comments and its output.

const anyOf = (...patterns: RegExp[]): RegExp => new RegExp(`^(?:${patterns.map(({ source }) => source).join("|")})`);

/** Any Unix shell's prompt except root's bare `# `, which could also start a comment. */
const SHELL_PROMPT = anyOf(
  /(?:\([\w.-]+\) ?)?(?:(?:\[[^\]\n]{1,80}\] ?|[a-z~/][\w.~/-]{0,20})[$#]|(?:[~/][\w.~/-]{0,60} )?\$)(?: |$)/,
  /(?:\([\w.-]+\) ?)?[\w.-]{1,40}@[\w.-]{1,60}(?::[^\s$#]{0,80}| [\w.~/-]{1,80}(?: \([^()\n]{1,40}\))?)? ?[$#%>](?: |$)/,
  /[\w.-]{1,40}:[\w.~/-]{1,60} [a-z][\w-]{0,30}\$ /,
  /(?:[a-z][\w-]{0,20})?% (?! |Total)|(?:[~/][\w.~/-]{0,60} ?)?[❯λ] |~[\w./-]{0,60}> /,
);
const WINDOWS_PROMPT = /^(?:PS(?: [^>\n]{1,120})?|[A-Z]:\\[^>\n]{0,120})> ?/;
const NIX_PROMPT = /^nix-repl> ?/;
/** Python, IPython, irb, psql, MariaDB and debuggers. */
const PROGRAM_PROMPT =
  /^(?:>>>|In \[\d+\]:|irb\(\w+\)[:\d]+>|\w+=[#>]|MariaDB \[[^\]\n]+\]>|\((?:gdb|lldb|Pdb)\))(?: |$)/;
/** Such as `sqlite> `. Nix starts each line of a build's log in the same way. */
const NAMED_PROMPT = /^(?!std(?:err|out)>)[A-Za-z][\w-]{0,20}>(?: |$)/;
const PRINTS_LOGS = /\bnix.*(?:build|\s(?:-L|log|check)\b)/;
/** A program that is given nothing to do may ask for it with a bare `> `, or with Lisp's `* `. */
const OPENS_PROGRAM = /^(?:sudo )?\S+(?: -\S+)*\s*$/;

/** Programs that are often run as root, and whose names are no English words. */
const ADMIN_PROGRAM = anyOf(
  /(?:nix(?:-.+)?|(?:nixos|darwin)-.+|home-manager|[a-z]+ctl|mkfs.*|(?:user|group)(?:add|mod|del)|[lpv][vg]create)$/,
  /(?:sudo|su|cd|ls|cp|mv|rm|ln|dd|mkdir|chown|chmod|chroot|passwd|umount|swapon|mkswap|fdisk|parted|cryptsetup)$/,
  /(?:zfs|zpool|btrfs|modprobe|insmod|rmmod|ip|iptables|nft|apt|apt-get|dnf|pacman|git|curl|ssh|vim?|nano|poweroff)$/,
);
/** Arguments that a comment would not start with: a flag, a path or a quotation. */
const ARGUMENTS = /^(?: [a-z-]+)? --?[a-z]|^ [~.]?\/|^ ['"$]/;
const SENTENCE_START = anyOf(
  /[A-Z][a-z]*(?:[ ,:.]|$)|\w+: /,
  /(?:or|and|then|now|first|if|in|on|for|to|with|without|use|see|edit|add|run|try|pass|same|optionally) /,
);

/** English filler before any quotation, flag or path. A lone `a` is often an argument, as in `ip a`. */
const FILLER = /^(?:(?! -)[^'"#/])* (?:the|an|of|your|this|is|(?<!^ip )a(?= [a-z]{3})) /;

const isProse = (words: string): boolean => SENTENCE_START.test(words) || FILLER.test(words);

/** Whether words read as a command, where they could as well be a comment or output. */
function isCommand(words: string): boolean {
  const [, program = "", rest = ""] = /^(?:[A-Z_]+=\S* )*([a-z~./][\w.~/-]*)( .*|)$/.exec(words) ?? [];
  if (!program || isProse(words)) return false;
  if (/^\.{1,2}\/|\/s?bin\/./.test(program) || words === "reboot") return true;
  return ADMIN_PROGRAM.test(program) || ARGUMENTS.test(rest);
}

const BARE_COMMAND = /^(?:sudo |\.\/|[a-z][\w-]* (?:[a-z-]+ )?--?[a-z])/;

/** Whether a listing uses `# ` as root's prompt. */
function hasRootPrompts(lines: string[]): boolean {
  const marked = lines.filter((line) => line.startsWith("# ")).map((line) => line.slice(2));
  const hasCommand = marked.some(isCommand);
  if (lines.some((line) => /^\s*(\$ |nix-repl>)/.test(line))) return hasCommand;
  const isScript = lines.some((line, index) => /^# .*[^\\]$/.test(line) && BARE_COMMAND.test(lines[index + 1] ?? ""));
  return !isScript && (hasCommand || !marked.some(isProse));
}

export const isComment = (line: string): boolean => /^\s*#/.test(line);

export interface Prompt {
  text: string;
  /** What reads the input. */
  reader: "shell" | "windows" | "nix" | "program";
}

/** Finds a line's prompt. `command` is the last that a shell was given, and undefined before the first. */
export type PromptFinder = (line: string, command?: string) => Prompt | undefined;

/** Prompts are aligned, so one that is indented further than the first line does not count. */
export function promptFinder(lines: string[], isRepl: boolean): PromptFinder {
  const hasRoot = !isRepl && hasRootPrompts(lines);
  const indent = /^[ \t]*/.exec(lines.find((line) => line.trim()) ?? "")?.[0] ?? "";
  const opensWithAngle = lines[0]?.startsWith("> ");
  return (line, command) => {
    if (isComment(line))
      return hasRoot && line.startsWith("# ") && !isProse(line.slice(2)) ? { text: "# ", reader: "shell" } : undefined;
    const start = line.startsWith(indent) ? indent : "";
    const find = (pattern: RegExp, reader: Prompt["reader"]): Prompt | undefined => {
      const text = pattern.exec(line.slice(start.length))?.[0];
      return text ? { text: start + text, reader } : undefined;
    };
    return (
      find(NIX_PROMPT, "nix") ??
      find(SHELL_PROMPT, "shell") ??
      find(WINDOWS_PROMPT, "windows") ??
      find(PROGRAM_PROMPT, "program") ??
      (PRINTS_LOGS.test(command ?? "") ? undefined : find(NAMED_PROMPT, "program")) ??
      (opensWithAngle ? find(/^> /, "shell") : undefined) ??
      (OPENS_PROGRAM.test(command ?? "") ? find(/^> |^\* (?=\()/, "program") : undefined)
    );
  };
}

/** Whether a listing that does not say it is a session starts as only a session does. */
export function startsWithPrompt(code: string, isNix: boolean): boolean {
  const line = /^[^\S\n]*[^\s#].*/m.exec(code)?.[0] ?? "";
  if (line.startsWith("$ ") || NIX_PROMPT.test(line)) return true;
  if (isNix) return false;
  // These signs also start a quotation, a comment of TeX and a function.
  if (/^[>%λ] /.test(line)) return isCommand(line.slice(2));
  return [SHELL_PROMPT, WINDOWS_PROMPT, PROGRAM_PROMPT].some((prompt) => prompt.test(line));
}
