import { type ChildProcess, spawn } from "node:child_process";
import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { statOf } from "../paths.js";

export function programOnPath(name: string): string | undefined {
  const candidates = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name));
  return candidates.find((file) => {
    try {
      accessSync(file, constants.X_OK);
      return statOf(file)?.isFile();
    } catch {
      return false;
    }
  });
}

/** What a running Nix says. */
export interface NixListener {
  /** Level 0 is an error or a trace. */
  onMessage(text: string, level: number): void;
  /** A download or a copy has come further. */
  onProgress(): void;
  /** `rest` is what it printed outside its log, such as a complaint about its arguments. */
  onEnd(rest: string, wasInterrupted: boolean): void;
}

const LOG_PREFIX = "@nix ";
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** Nix writes each line by itself, and waking a reader for each slows it down. A paused stream would go on reading. */
function letLinesGather(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

/** One Nix, which never outlives docbuild. */
export class NixProcess {
  readonly #child: ChildProcess;
  #wasInterrupted = false;

  constructor(program: string, args: string[], env: NodeJS.ProcessEnv, listener: NixListener) {
    this.#child = spawn(program, [...args, "--log-format", "internal-json"], {
      env,
      stdio: ["pipe", "ignore", "pipe"],
    });
    let rest = "";
    this.#child.stdin?.on("error", () => {});
    this.#child.on("error", (error) => {
      rest += error.message;
    });
    createInterface({ input: this.#child.stderr as NodeJS.ReadableStream }).on("line", (line) => {
      const entry = logEntryIn(line);
      if (!entry) rest = `${rest}${stripVTControlCharacters(line)}\n`.slice(-10_000);
      else if (entry.action === "msg") listener.onMessage(entry.msg, entry.level);
      else if (entry.action === "result") listener.onProgress();
    });
    this.#child.stderr?.on("data", letLinesGather);
    process.on("exit", this.kill);
    for (const signal of SIGNALS) process.prependListener(signal, this.#interrupt);
    this.#child.on("close", () => {
      this.#release();
      listener.onEnd(rest.trim(), this.#wasInterrupted);
    });
  }

  send(line: string): void {
    this.#child.stdin?.write(`${line}\n`);
  }

  /** Nix only notices a gentler signal between some of its steps. What it started may still hold the pipe open. */
  readonly kill = (): void => {
    this.#child.kill("SIGKILL");
    this.#child.stderr?.destroy();
  };

  readonly #interrupt = (signal: NodeJS.Signals): void => {
    this.#wasInterrupted = true;
    this.kill();
    this.#release();
    // A listener switches off the signal's own effect.
    if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
  };

  #release(): void {
    process.off("exit", this.kill);
    for (const signal of SIGNALS) process.off(signal, this.#interrupt);
  }
}

function logEntryIn(line: string): { action: string; msg: string; level: number } | undefined {
  try {
    return line.startsWith(LOG_PREFIX) ? JSON.parse(line.slice(LOG_PREFIX.length)) : undefined;
  } catch {
    return undefined;
  }
}
