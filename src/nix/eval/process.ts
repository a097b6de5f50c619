import { type ChildProcess, spawn } from "node:child_process";
import { totalmem } from "node:os";
import { createInterface } from "node:readline";
import { stripVTControlCharacters } from "node:util";
import { LIMITS } from "../../core/common/limits.js";
import { endWithProcess } from "../../core/host/programs.js";

/** The callbacks for a Nix process's output and exit. */
interface NixListener {
  /** A log message. Level 0 is an error or a trace. */
  onMessage(text: string, level: number): void;
  /** Called when a download or a copy makes progress. */
  onProgress(): void;
  /** Nix has exited. `rest` is what it printed outside its log, such as a complaint about its arguments. */
  onEnd(rest: string): void;
  /** A signal has ended Nix, and is about to end docbuild. */
  onInterrupt(): void;
}

const LOG_PREFIX = "@nix ";
/** What Nix may print before its log starts, such as a warning about a setting that only other versions have. */
const WARNING = /^(GC Warning|warning): /;
/** The lowest heap limit. Nix starts with a heap of up to 384 MiB, and the repl of 2.8 crashes if the limit is lower. */
const SMALLEST_HEAP = 512 * 2 ** 20;

/** The heap limit for Nix, which otherwise grows until the system kills it or another program. */
function heapBytes(): number {
  const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
  return Math.max(SMALLEST_HEAP, Math.floor(memory * LIMITS.nixMemoryShare));
}

/**
 * Sleeps for 2 ms so that Nix's lines arrive in batches, since waking for each line slows Nix down. Pausing the stream
 * would not stop the reads.
 */
function letLinesGather(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
}

/** A child process of Nix, which never outlives docbuild. */
export class NixProcess {
  readonly #child: ChildProcess;

  constructor(program: string, args: string[], env: NodeJS.ProcessEnv, listener: NixListener) {
    // Register before spawning, or a signal that comes just as Nix starts would end only docbuild.
    const release = endWithProcess(this.kill, () => listener.onInterrupt());
    this.#child = spawn(program, [...args, "--log-format", "internal-json"], {
      env: { ...env, GC_MAXIMUM_HEAP_SIZE: env.GC_MAXIMUM_HEAP_SIZE || String(heapBytes()) },
      stdio: ["pipe", "ignore", "pipe"],
    });
    let rest = "";
    this.#child.stdin?.on("error", () => {});
    this.#child.on("error", (error) => {
      rest += error.message;
    });
    createInterface({ input: this.#child.stderr as NodeJS.ReadableStream }).on("line", (line) => {
      const entry = logEntryIn(line);
      if (entry?.action === "msg") listener.onMessage(entry.msg, entry.level);
      else if (entry?.action === "result") listener.onProgress();
      else if (!entry && !WARNING.test(stripVTControlCharacters(line)))
        rest = `${rest}${stripVTControlCharacters(line)}\n`.slice(-10_000);
    });
    this.#child.stderr?.on("data", letLinesGather);
    this.#child.on("close", () => {
      // Keep the signal handlers a little longer: a signal that came while docbuild was busy would otherwise be lost.
      setTimeout(release, 100).unref();
      listener.onEnd(rest.trim());
    });
  }

  send(line: string): void {
    this.#child.stdin?.write(`${line}\n`);
  }

  /**
   * Uses SIGKILL, since Nix only checks gentler signals now and then, and closes stderr, which Nix's children may hold
   * open.
   */
  readonly kill = (): void => {
    this.#child.kill("SIGKILL");
    this.#child.stderr?.destroy();
  };
}

function logEntryIn(line: string): { action: string; msg: string; level: number } | undefined {
  try {
    return line.startsWith(LOG_PREFIX) ? JSON.parse(line.slice(LOG_PREFIX.length)) : undefined;
  } catch {
    return undefined;
  }
}
