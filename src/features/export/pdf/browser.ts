import { type ChildProcess, spawn } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Readable, Writable } from "node:stream";
import { FatalError, systemReason } from "../../../core/diagnostics/collector.js";
import { endWithProcess, isProgram, programOnPath } from "../../../core/host/programs.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"];

export function findBrowser(): string {
  const chosen = process.env.CHROMIUM;
  const candidates = chosen ? [programOnPath(chosen), resolve(chosen)] : NAMES.map(programOnPath);
  const found = candidates.find((file) => file && isProgram(file));
  if (found) return resolve(found);
  const reason = chosen ? `CHROMIUM names ${chosen}, which is no program` : "neither is on PATH";
  const hint = "install one of them, or set CHROMIUM to the path of its program";
  throw new FatalError("browser-unavailable", `a PDF needs Chromium or Chrome, and ${reason}`, undefined, hint);
}

const FLAGS = [
  "--headless",
  "--remote-debugging-pipe",
  // No name or address resolves, so the browser's own services stay off the network too.
  "--host-resolver-rules=MAP * ~NOTFOUND",
  "--no-proxy-server",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-extensions",
  "--disable-crash-reporter",
  "--disable-gpu",
  // A container's /dev/shm is too small for a long book.
  "--disable-dev-shm-usage",
  "--no-first-run",
  "--password-store=basic",
  "--use-mock-keychain",
  "--font-render-hinting=none",
];

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string };
}

/** One browser with a profile of its own, spoken to in the DevTools protocol. Neither outlives docbuild. */
export class BrowserProcess {
  /** The last 4,000 characters of the browser's stderr. */
  log = "";
  readonly #folder: string;
  readonly #child: ChildProcess;
  readonly #release: () => void;
  readonly #closed: Promise<void>;
  /** Rejects when the browser fails or exits. Every wait races against it. */
  readonly #failure: Promise<never>;
  readonly #answers = new Map<number, (message: Message) => void>();
  readonly #listeners = new Map<string, (params: never) => void>();
  #reject: (error: Error) => void = () => {};
  #lastId = 0;

  constructor(program: string, hasSandbox: boolean) {
    this.#folder = newFolder();
    this.#release = endWithProcess(() => {
      this.#kill();
      this.#removeFolder();
    });
    this.#failure = new Promise((_, reject) => {
      this.#reject = reject;
    });
    this.#failure.catch(() => {});
    const flags = [
      ...FLAGS,
      `--user-data-dir=${join(this.#folder, "profile")}`,
      ...(hasSandbox ? [] : ["--no-sandbox"]),
    ];
    this.#child = spawn(program, flags, {
      cwd: this.#folder,
      // TMPDIR is relative since the browser puts a socket there, whose path must be short.
      env: { ...process.env, TMPDIR: ".", CHROME_CONFIG_HOME: this.#folder },
      // Start a process group, so that all the browser's processes can be killed at once.
      detached: true,
      stdio: ["ignore", "ignore", "pipe", "pipe", "pipe"],
    });
    // Ignore broken pipes, since the "close" handler below reports that the browser ended.
    for (const stream of this.#child.stdio) stream?.on("error", () => {});
    this.#child.stderr?.on("data", (data) => {
      this.log = `${this.log}${data}`.slice(-4000);
    });
    this.#readMessages(this.#child.stdio[4] as Readable);
    this.#child.on("error", (error) => this.fail(`it cannot be started: ${systemReason(error)}`));
    this.#child.on("exit", () => this.#kill());
    this.#closed = new Promise((done) => {
      this.#child.on("close", (status, signal) => {
        this.fail(`it ended with ${signal ?? `status ${status}`}`, this.log.trim().split("\n").slice(-3).join("\n"));
        done();
      });
    });
  }

  async send<Result>(method: string, params: object = {}, sessionId?: string): Promise<Result> {
    const id = ++this.#lastId;
    const answer = new Promise<Message>((done) => this.#answers.set(id, done));
    (this.#child.stdio[3] as Writable).write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    const { result, error } = await Promise.race([answer, this.#failure]);
    if (error) throw printFailure(error.message);
    return result as Result;
  }

  /** Sets the listener for a DevTools event, replacing any earlier one. */
  on<Params>(event: string, listener: (params: Params) => void): void {
    this.#listeners.set(event, listener);
  }

  next(event: string): Promise<unknown> {
    return Promise.race([new Promise((done) => this.on(event, done)), this.#failure]);
  }

  /** Ends all waiting for the browser with an error. */
  fail(reason: string, hint?: string): void {
    this.#reject(printFailure(reason, hint));
  }

  async close(): Promise<void> {
    this.#kill();
    await this.#closed;
    this.#removeFolder();
    this.#release();
  }

  #readMessages(pipe: Readable): void {
    let unfinished = "";
    pipe.setEncoding("utf8").on("data", (data: string) => {
      const texts = data.split("\0");
      texts[0] = unfinished + texts[0];
      unfinished = texts.pop() as string;
      for (const message of texts.map((text): Message => JSON.parse(text))) {
        if (message.id === undefined) this.#listeners.get(message.method ?? "")?.(message.params as never);
        else this.#answers.get(message.id)?.(message);
      }
    });
  }

  #kill(): void {
    try {
      if (this.#child.pid) process.kill(-this.#child.pid, "SIGKILL");
    } catch {
      // The group has ended already, or the system has no groups.
      this.#child.kill("SIGKILL");
    }
  }

  /** Removes the profile folder, with retries because a dying browser may still write to it. */
  #removeFolder(): void {
    rmSync(this.#folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

function newFolder(): string {
  try {
    return mkdtempSync(resolve(tmpdir(), "docbuild-browser-"));
  } catch (error) {
    throw printFailure(`it needs a folder in ${tmpdir()}: ${systemReason(error)}`, "set TMPDIR to a writable folder");
  }
}

const printFailure = (reason: string, hint?: string): FatalError =>
  new FatalError(
    "print-failed",
    `the browser did not print the PDF: ${reason}`,
    undefined,
    hint || "check that it is Chromium or Chrome 131 or later, or set CHROMIUM to another",
  );
