import { type FoldedDiagnostic, folded, unfolded } from "./causes.js";
import type { Severity } from "./codes.js";
import { type Code, isAboutAddresses, SEVERITIES } from "./codes.js";
import type { Diagnostic } from "./diagnostic.js";
import type { Range } from "./lines.js";
import { displayPath, type Origin, type Place } from "./origin.js";

/** A fault at an offset in a text. `reportFaults` adds the file and line from the text's `Origin`. */
export interface Fault {
  code: Code;
  message: string;
  at?: Range;
  hint?: string;
}

interface Policy {
  strict?: boolean;
  lenient?: boolean;
  ignore?: readonly string[];
  /** The codes of errors that count as warnings. */
  asWarnings?: readonly string[];
  /** Downgrades the errors about redirects and ids to warnings, for the preview. */
  isDrafting?: boolean;
  /** Keeps only the warnings with these codes. */
  keptWarnings?: readonly Code[];
}

/** Collects what all stages find, so that one run shows every fault. */
export class Diagnostics {
  readonly #found = new Map<string, Diagnostic>();
  /** The errors that `--lenient` or `--ignore` downgraded or hid. */
  readonly #waived = new Map<string, Diagnostic>();
  hasErrors = false;

  constructor(public policy: Policy = {}) {}

  report(code: Code, message: string, place?: Place, hint?: string): void {
    this.#add(
      this.policy.asWarnings?.includes(code) ? "warning" : (SEVERITIES.get(code) ?? "error"),
      code,
      message,
      place,
      hint,
    );
  }

  /** Reports a warning, even if the code is normally an error. */
  warn(code: Code, message: string, place?: Place, hint?: string): void {
    this.#add("warning", code, message, place, hint);
  }

  reportFaults(faults: readonly Fault[], origin: Origin): void {
    for (const { code, message, at, hint } of faults) this.report(code, message, origin.locate(at), hint);
  }

  /** Every diagnostic, unfolded, for machine-readable output. */
  all(): Diagnostic[] {
    return unfolded([...this.#found.values()]);
  }

  /** The diagnostics for people to read, with follow-on faults folded into counts. */
  list(): FoldedDiagnostic[] {
    return folded([...this.#found.values()]);
  }

  /** Turns waived errors back into errors. Call it when the command failed with no other error to show why. */
  withdrawLeniency(): void {
    if (this.hasErrors) return;
    for (const [key, diagnostic] of this.#waived) this.#found.set(key, { ...diagnostic, severity: "error" });
    this.hasErrors = this.#waived.size > 0;
  }

  #add(level: Severity, code: Code, text: string, place?: Place, hint?: string): void {
    const { strict, lenient, ignore, keptWarnings, isDrafting } = this.policy;
    if (level === "warning" && keptWarnings?.includes(code) === false) return;
    const isIgnored = level !== "fatal" && ignore?.includes(code);
    const isError =
      level === "fatal" ||
      (!lenient && !isIgnored && !(isDrafting && isAboutAddresses(code)) && (level !== "warning" || strict));
    const message = place?.subject ? `${text}, in ${place.subject}` : text;
    const { line, column, excerpt } = place ?? {};
    // Deduplicate, so that a file that is included twice reports its faults once.
    const key = `${place?.file}:${line}:${column}:${code}:${message}`;
    if (this.#found.has(key)) return;
    const file = place && displayPath(place.file);
    const diagnostic: Diagnostic = {
      severity: isError ? "error" : "warning",
      code,
      message,
      file,
      line,
      column,
      excerpt,
      hint,
    };
    if (!isIgnored) this.#found.set(key, diagnostic);
    if (level !== "warning" && !isError) this.#waived.set(key, diagnostic);
    if (isError) this.hasErrors = true;
  }
}

/** Ends a command at once. Its diagnostic is reported like any other. */
export class FatalError extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly place?: Place,
    readonly hint?: string,
  ) {
    super(message);
  }
}

/** Does some work, and turns whatever it throws into a diagnostic, since no input may end in a stack trace. */
export async function attempt<T>(diagnostics: Diagnostics, work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch (error) {
    reportThrown(error, diagnostics);
    return undefined;
  }
}

function reportThrown(error: unknown, diagnostics: Diagnostics): void {
  if (error instanceof FatalError) diagnostics.report(error.code, error.message, error.place, error.hint);
  else if (process.env.DOCBUILD_DEBUG) throw error;
  else {
    const hint = "this is a fault in docbuild; set DOCBUILD_DEBUG=1 to see where, and please report it";
    diagnostics.report("internal-error", error instanceof Error ? error.message : String(error), undefined, hint);
  }
}

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code;

const SYSTEM_REASONS = new Map([
  ["ENOENT", "there is no such file or folder"],
  ["EACCES", "permission denied"],
  ["EPERM", "permission denied"],
  ["EROFS", "the file system is read-only"],
  ["ENOSPC", "the disk is full"],
  ["EDQUOT", "the disk quota is used up"],
  ["EISDIR", "it is a folder"],
  ["ENOTDIR", "a part of the path is a file, not a folder"],
  ["EEXIST", "a file is in the way"],
  ["ELOOP", "its symbolic links form a loop"],
  ["ENAMETOOLONG", "the name is too long"],
  ["EFBIG", "the file would be larger than this system allows"],
]);

/** Why a system call failed, in plain words. */
export const systemReason = (error: unknown): string =>
  SYSTEM_REASONS.get(errorCode(error) ?? "") ?? (error as Error).message;
