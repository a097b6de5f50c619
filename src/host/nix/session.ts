import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { FatalError } from "../../diagnostics/collector.js";
import { programOnPath } from "../programs.js";
import { failureOf, type NixFailure, NOTE_PREFIX } from "./failure.js";
import { NixProcess } from "./process.js";

export interface NixSetup {
  /** Nix code for a function. Each question is an argument for it. */
  definition: string;
  /** If given, Nix may read only these, and has neither the environment nor the network. */
  allowedPaths?: string[];
  /** Takes `builtins.getFlake` away, which a restricted Nix still lets fetch. */
  isWithoutFlakes?: boolean;
  /** Starts with the repl, so that nothing is evaluated twice, and does without traces, which are slow to print. */
  expectsFailures?: boolean;
  /** How long Nix may go on without sending anything. */
  seconds: number;
  /** Gets the JSON that the function sends with `builtins.trace "docbuild:…"`. */
  onNews(news: unknown): void;
  /** Gets other traces, and what Nix says of the files that it evaluates and copies. They do not put off the time limit. */
  onRemark?(text: string): void;
}

const NEWS = `trace: ${NOTE_PREFIX}`;
const DONE = "docbuild is answered";
/** Nix logs these at the level of its errors. */
const NO_ERROR = /^(trace|warning): /;
const OUT_OF_MEMORY = /^error: (out of memory|std::bad_alloc)$/;

export const hasNix = (): boolean => Boolean(programOnPath("nix-instantiate") ?? programOnPath("nix"));

/** Data as Nix code, on one line of ASCII. */
export function nixData(value: unknown): string {
  const json = JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `(builtins.fromJSON "${json.replace(/["\\$]/g, "\\$&")}")`;
}

/** The author's own traces may start like ours. */
function newsIn(text: string): unknown {
  try {
    return text.startsWith(NEWS) ? JSON.parse(text.slice(NEWS.length)) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Asks one function several questions. The first goes to `nix-instantiate`, which ends at any error.
 * Later ones go to one `nix repl`, which keeps what it has evaluated, so that a failure costs almost nothing.
 */
export class NixSession {
  readonly #instantiate = programOnPath("nix-instantiate");
  #nix = programOnPath("nix");
  #running?: NixProcess;
  #scratch?: string;
  #isFirst = true;
  #error?: string;
  #timer?: NodeJS.Timeout;
  #settle?: (outcome: NixFailure | FatalError | undefined) => void;

  constructor(private readonly setup: NixSetup) {}

  /** Resolves to how it failed, if it did. */
  async ask(question: unknown): Promise<NixFailure | undefined> {
    const { seconds, expectsFailures } = this.setup;
    const usesRepl = this.#nix !== undefined && (expectsFailures || !(this.#isFirst && this.#instantiate));
    this.#isFirst = false;
    this.#error = undefined;
    const outcome = await new Promise<NixFailure | FatalError | undefined>((settle) => {
      this.#settle = settle;
      this.#timer = setTimeout(() => this.#stall(`it does not end within ${seconds} seconds`), 1000 * seconds);
      if (usesRepl) this.#askRepl(nixData(question));
      else this.#askOnce(nixData(question));
    });
    clearTimeout(this.#timer);
    if (outcome instanceof FatalError) throw outcome;
    return outcome;
  }

  close(): void {
    this.#running?.kill();
    this.#running = undefined;
    if (this.#scratch) rmSync(this.#scratch, { recursive: true, force: true });
  }

  #askOnce(argument: string): void {
    const call = `builtins.seq ((${this.setup.definition}) ${argument}) (builtins.trace "${DONE}" null)`;
    // A flake's inputs are fetched into the store.
    this.#start(this.#instantiate as string, ["--eval", "--read-write-mode", "--expr", call]);
  }

  #askRepl(argument: string): void {
    if (!this.#running) {
      // Or else these lines would land in the user's history.
      this.#scratch ??= mkdtempSync(join(tmpdir(), "docbuild-nix-"));
      const home = { XDG_DATA_HOME: this.#scratch, NIX_DATA_HOME: this.#scratch };
      this.#start(this.#nix as string, ["repl"], home).send(`answer = ${this.setup.definition}`);
    }
    this.#running?.send(`builtins.seq (answer ${argument}) null\nbuiltins.trace "${DONE}" null`);
  }

  #start(program: string, args: string[], moreEnv: NodeJS.ProcessEnv = {}): NixProcess {
    const { allowedPaths, isWithoutFlakes, expectsFailures, onRemark } = this.setup;
    const options = {
      ...(isWithoutFlakes
        ? { "experimental-features": "nix-command" }
        : { "extra-experimental-features": "nix-command flakes" }),
      "allow-import-from-derivation": "false",
      "connect-timeout": "10",
      "download-attempts": "2",
      ...(allowedPaths && { "restrict-eval": "true", "allowed-uris": "", "nix-path": "" }),
    };
    const flags = [
      ...(expectsFailures ? [] : ["--show-trace"]),
      ...Object.entries(options).flatMap((option) => ["--option", ...option]),
      ...(allowedPaths ?? []).flatMap((path) => ["-I", path]),
      ...(onRemark ? ["--verbose", "--verbose"] : []),
    ];
    const env = { ...process.env, ...moreEnv, ...(allowedPaths && { NIX_PATH: "" }) };
    const started: NixProcess = new NixProcess(program, [...args, ...flags], env, {
      onMessage: (text, level) => this.#running === started && this.#hear(text, level, args[0] === "repl"),
      onProgress: () => this.#timer?.refresh(),
      onEnd: (rest) => {
        if (this.#running !== started) return;
        this.#running = undefined;
        if (this.#error || rest) this.#settle?.(failureOf(this.#error ?? rest));
        else this.#stall("Nix ended without a word, perhaps out of memory");
      },
      onInterrupt: () => {
        this.close();
        this.#settle?.(new FatalError("nix-unavailable", "Nix was interrupted"));
      },
    });
    this.#running = started;
    return started;
  }

  #hear(text: string, level: number, isRepl: boolean): void {
    const news = newsIn(text);
    if (news !== undefined) {
      this.#timer?.refresh();
      this.setup.onNews(news);
    } else if (text === `trace: ${DONE}`) {
      if (!isRepl) this.close();
      this.#settle?.(this.#error === undefined ? undefined : failureOf(this.#error));
    } else if (level === 0 && OUT_OF_MEMORY.test(stripVTControlCharacters(text)))
      this.#stall("it needs more memory than Nix may take");
    else if (level === 0 && !NO_ERROR.test(stripVTControlCharacters(text))) this.#error = text;
    else this.setup.onRemark?.(stripVTControlCharacters(text));
  }

  #stall(reason: string): void {
    this.#running?.kill();
    this.#running = undefined;
    this.#settle?.({ ...failureOf(`error: ${reason}`), hasStalled: true });
  }
}
