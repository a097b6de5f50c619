import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { FatalError } from "../../core/diagnostics/collector.js";
import { packageFile } from "../../core/host/package-files.js";
import { statOf } from "../../core/host/paths.js";
import { programOnPath } from "../../core/host/programs.js";
import { accessOf, type FetchedTree, type NixAccess, PrivateStore } from "./access.js";
import { failureOf, type NixFailure, NOTE_PREFIX } from "./failure.js";
import { NixProcess } from "./process.js";
import { settingsWithFlakes, settingsWithoutFlakes } from "./settings.js";

interface NixSetup {
  /** Nix code for a function, which each `ask` calls with its question. */
  definition: string;
  /** If given, Nix may read only these paths and has no network. Environment variables are always hidden. */
  allowedPaths?: string[];
  /** Lets a flake's inputs be fetched in spite of `allowedPaths`. */
  fetchesInputs?: boolean;
  /**
   * Set when many questions will fail. The session then starts with the repl, so that nothing is evaluated twice, and
   * skips the slow traces.
   */
  expectsFailures?: boolean;
  /** How long Nix may go on without sending anything. */
  seconds: number;
  /** Gets the JSON that the function sends with `builtins.trace "docbuild:…"`. */
  onData(data: unknown): void;
  /** The question with which a restarted Nix continues after the last message. The default repeats the original one. */
  resume?(): unknown;
  /** Gets other traces, and Nix's log of the files that it evaluates and copies. These do not reset the time limit. */
  onLog?(text: string): void;
}

const DATA_PREFIX = `trace: ${NOTE_PREFIX}`;
const NEEDS = "trace: docbuild needs:";
const FETCHED = "trace: docbuild fetched:";
const DONE = "docbuild is answered";
const READY = "docbuild may go on";
/** The error that the repl of Lix, and of Nix before 2.30, keeps to itself. */
const UNCLOSED = "error: syntax error, unexpected end of file";
/** Traces and warnings, which Nix logs at the same level as errors. */
const NO_ERROR = /^(trace|warning): /;
const OUT_OF_MEMORY = /^error: (out of memory|std::bad_alloc)$/;
/** The error of a read-only Nix that needs a path which it would have copied to the store. */
const MISSES_COPY = /[0-9a-z]{32}-.*(is not valid|does not exist|No such file|did not exist)/;

const OFFLINE = { "allow-import-from-derivation": "false", "extra-allowed-uris": "", "allowed-uris": "" };

/** A flake input as nix/reader/fetch.nix names it. */
interface NeededInput {
  key: string;
  reference: unknown;
}

export const hasNix = (): boolean => Boolean(programOnPath("nix-instantiate") ?? programOnPath("nix"));

/** Data as Nix code, on one line of ASCII. */
export function nixData(value: unknown): string {
  const json = JSON.stringify(value).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `(builtins.fromJSON "${json.replace(/["\\$]/g, "\\$&")}")`;
}

/**
 * Parses the JSON of one of docbuild's traces. Invalid JSON is ignored, since an author's trace may have the same
 * prefix.
 */
function dataIn(text: string): unknown {
  try {
    return text.startsWith(DATA_PREFIX) ? JSON.parse(text.slice(DATA_PREFIX.length)) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Asks one function several questions. The first goes to `nix-instantiate`, which ends at any error, and copies
 * nothing to the store. Later ones go to one `nix repl`, which keeps what it has evaluated, so that a failure costs
 * almost nothing. The repl cannot be kept from copying, so it gets a private store.
 */
export class NixSession {
  readonly #instantiate = programOnPath("nix-instantiate");
  #nix = programOnPath("nix");
  #running?: NixProcess;
  #store?: PrivateStore;
  readonly #inputs = new Map<string, FetchedTree>();
  readonly #fetchFailures = new Map<string, NixFailure>();
  #needed?: NeededInput;
  /** The inputs that Nix has fetched but only mounted, as it does since 2.35. */
  readonly #mounted: NeededInput[] = [];
  #settings?: Record<string, string>;
  /** Whether the repl has finished with the question, and does not wait for more of it. */
  #isReady = true;
  #isFirst = true;
  #isOffline = false;
  #error?: string;
  #timer?: NodeJS.Timeout;
  #settle?: (outcome: NixFailure | FatalError | undefined) => void;

  /** A session that only fetches or copies an input runs no code of the project, and works on the machine's store. */
  constructor(
    private setup: NixSetup,
    private readonly job: "evaluate" | "fetch" | "copy" = "evaluate",
  ) {}

  /** Calls the function with a question. Resolves to the failure, or to undefined on success. */
  async ask(question: unknown): Promise<NixFailure | undefined> {
    const startsOnce = this.#isFirst && !this.setup.expectsFailures && this.#instantiate !== undefined;
    const isReadOnly = startsOnce && this.job !== "copy";
    this.#isFirst = false;
    let failure = await this.#answer(question, startsOnce || !this.#nix, isReadOnly);
    if (failure?.isUnplaced && this.#instantiate) failure = await this.#askBesideRepl(question);
    for (const input of this.#mounted.splice(0)) await this.#fetch(input, "copy");
    const needed = this.#needed;
    this.#needed = undefined;
    if (!failure || this.job !== "evaluate" || this.#isOffline) return failure;
    if (needed) {
      const fetchFailure = this.#fetchFailures.get(needed.key) ?? (await this.#fetch(needed, "fetch"));
      if (fetchFailure) return fetchFailure;
      // Restart Nix, since it reads the list of inputs only once.
      this.#stop();
    } else if (!isReadOnly || !MISSES_COPY.test(failure.message)) return failure;
    return this.ask(this.setup.resume?.() ?? question);
  }

  /**
   * Goes on with questions whose answers may be missing. Nix keeps the inputs that it has, but fetches and builds
   * nothing, and has only `seconds` for each answer.
   */
  goOffline(seconds: number): void {
    this.#stop();
    this.#isOffline = true;
    this.setup = { ...this.setup, seconds: Math.min(seconds, this.setup.seconds), expectsFailures: true };
  }

  close(): void {
    this.#stop();
    this.#store?.remove();
    this.#store = undefined;
  }

  #stop(): void {
    this.#running?.kill();
    this.#running = undefined;
  }

  /** Has `nix-instantiate` say which file is unclosed. The repl keeps what it has evaluated. */
  async #askBesideRepl(question: unknown): Promise<NixFailure | undefined> {
    const repl = this.#running;
    this.#running = undefined;
    return this.#answer(this.setup.resume?.() ?? question, true, false).finally(() => {
      this.#running = repl;
    });
  }

  async #answer(question: unknown, isOnce: boolean, isReadOnly: boolean): Promise<NixFailure | undefined> {
    const { seconds } = this.setup;
    this.#error = undefined;
    this.#isReady = isOnce;
    const outcome = await new Promise<NixFailure | FatalError | undefined>((settle) => {
      this.#settle = settle;
      this.#timer = setTimeout(() => this.#stall(`it does not end within ${seconds} seconds`), 1000 * seconds);
      if (isOnce) this.#askOnce(nixData(question), isReadOnly);
      else this.#askRepl(nixData(question));
    });
    clearTimeout(this.#timer);
    if (outcome instanceof FatalError) throw outcome;
    return outcome;
  }

  async #fetch({ key, reference }: NeededInput, job: "fetch" | "copy"): Promise<NixFailure | undefined> {
    const { fetchesInputs, seconds } = this.setup;
    const allowedPaths = fetchesInputs ? undefined : this.setup.allowedPaths;
    const fetch = `import (/. + ${nixData(join(packageFile("nix"), "fetch.nix"))})`;
    // Send `outPath` separately, since toJSON turns a set that has one into a string.
    const data = `builtins.toJSON (let tree = ${fetch} (reference // { isCopied = ${job === "copy"}; }); in [ tree.outPath (removeAttrs tree [ "outPath" ]) ])`;
    const definition = `reference: builtins.trace ("${NOTE_PREFIX}" + ${data}) null`;
    const onData = (tree: unknown): void => {
      const [outPath, rest] = tree as [string, object];
      this.#inputs.set(key, { ...rest, outPath });
    };
    const session = new NixSession({ definition, allowedPaths, seconds, onData }, job);
    const failure = await session.ask(reference).finally(() => session.close());
    if (failure) this.#fetchFailures.set(key, failure);
    return failure;
  }

  #askOnce(argument: string, isReadOnly: boolean): void {
    const call = `builtins.seq ((${this.setup.definition}) ${argument}) (builtins.trace "${DONE}" null)`;
    const args = ["--eval", "--expr", call];
    if (isReadOnly) this.#start(this.#instantiate as string, args);
    else this.#start(this.#instantiate as string, [...args, "--read-write-mode"], this.#privateAccess());
  }

  #askRepl(argument: string): void {
    if (!this.#running)
      this.#start(this.#nix as string, ["repl"], this.#privateAccess()).send(`answer = ${this.setup.definition}`);
    this.#running?.send(`builtins.seq (answer ${argument}) null`);
    // Some repls take an unclosed file for an unfinished question, and join the next line to it. `assert` makes that a
    // syntax error, so that the question is not answered twice.
    this.#running?.send(`assert true; builtins.trace "${READY}" null\nbuiltins.trace "${DONE}" null`);
  }

  #privateAccess(): NixAccess {
    this.#store ??= new PrivateStore();
    const access = this.#store.access(this.#inputs);
    return this.job !== "evaluate" ? { options: {}, searchPath: [], env: access.env } : access;
  }

  #start(program: string, args: string[], store?: NixAccess): NixProcess {
    const { allowedPaths, fetchesInputs, expectsFailures, onLog } = this.setup;
    const access = accessOf(allowedPaths);
    // This entry tells nix/reader/fetch.nix that no input can be had.
    if (allowedPaths && !fetchesInputs) access.searchPath.push(`docbuild-confined=${packageFile("nix")}`);
    // `getFlake`, and `fetchTree` in older versions, can fetch even in restricted mode.
    this.#settings ??= allowedPaths ? settingsWithoutFlakes(this.#nix) : settingsWithFlakes();
    const options = { ...this.#settings, ...access.options, ...store?.options, ...(this.#isOffline && OFFLINE) };
    const flags = [
      ...(expectsFailures ? [] : ["--show-trace"]),
      ...Object.entries(options).flatMap((option) => ["--option", ...option]),
      ...[...(store?.searchPath ?? []), ...access.searchPath].flatMap((entry) => ["-I", entry]),
      // Lix names the files that it evaluates only at the debug level.
      ...(onLog ? ["--debug"] : []),
    ];
    const env = { ...process.env, ...access.env, ...store?.env };
    const started: NixProcess = new NixProcess(program, [...args, ...flags], env, {
      onMessage: (text, level) => this.#running === started && this.#receive(text, level, args[0] === "repl"),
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

  #receive(text: string, level: number, isRepl: boolean): void {
    const data = dataIn(text);
    if (data !== undefined) {
      this.#timer?.refresh();
      this.setup.onData(data);
    } else if (text.startsWith(NEEDS)) this.#needed = JSON.parse(text.slice(NEEDS.length));
    else if (text.startsWith(FETCHED)) {
      const input: NeededInput & { path: string } = JSON.parse(text.slice(FETCHED.length));
      if (!statOf(input.path)) this.#mounted.push(input);
    } else if (text === `trace: ${READY}`) this.#isReady = true;
    else if (text === `trace: ${DONE}`) {
      if (!isRepl) this.#stop();
      if (!this.#isReady) this.#settle?.({ ...failureOf(UNCLOSED), isUnplaced: true });
      else this.#settle?.(this.#error === undefined ? undefined : failureOf(this.#error));
    } else if (level === 0 && OUT_OF_MEMORY.test(stripVTControlCharacters(text)))
      this.#stall("it needs more memory than Nix may take");
    else if (level === 0 && !NO_ERROR.test(stripVTControlCharacters(text))) this.#error = text;
    else this.setup.onLog?.(stripVTControlCharacters(text));
  }

  #stall(reason: string): void {
    this.#stop();
    this.#settle?.({ ...failureOf(`error: ${reason}`), hasStalled: true });
  }
}
