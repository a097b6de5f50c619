import type { Token } from "../../../nix/lexer.js";
import { highlightWithGrammar } from "./grammars.js";
import { highlightNix } from "./nix.js";
import { startsWithPrompt } from "./prompts.js";
import type { Segment } from "./segments.js";
import { highlightSession } from "./session.js";

const SESSIONS = /^(shellsession|(shell|sh|bash|pwsh|powershell)-session|console|terminal|pycon|doscon)$/;
const SHELLS = /^(shell|sh|bash|zsh|fish|powershell|pwsh|ps1?|cmd|bat|python|py|nix|)$/;

/** Splits code into highlighted segments. Passing `tokens` avoids lexing Nix again. */
export function highlight(code: string, lang = "", tokens?: readonly Token[]): Segment[] {
  // Other tools put a file name or flags right after the language: `nix:flake.nix`, `js=`.
  const language = lang.toLowerCase().replace(/(?<=.)[:;=].*/, "");
  const plain = [{ text: code }];
  const isRepl = language === "nix-repl";
  const mayBeSession =
    isRepl || SESSIONS.test(language) || (SHELLS.test(language) && startsWithPrompt(code, language === "nix"));
  const session = mayBeSession ? highlightSession(code, isRepl) : undefined;
  if (session) return session;
  if (isRepl || language === "nix") return highlightNix(code, tokens);
  if (mayBeSession || !language) return plain;
  return highlightWithGrammar(code, language) ?? plain;
}
