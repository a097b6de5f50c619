import { appendFileSync } from "node:fs";
import { inert, plural } from "../core/common/strings.js";
import { type Diagnostics, systemReason } from "../core/diagnostics/collector.js";
import type { Diagnostic } from "../core/diagnostics/diagnostic.js";
import { formatJson, formatText, type ReportFormat } from "../core/diagnostics/format.js";
import { formatAnnotation, formatStepSummary, withoutCommands } from "../core/diagnostics/github.js";
import type { Totals } from "../pipeline.js";

export const EXIT = { faults: 1, wrongCall: 2 } as const;

const isTerminal = (): boolean => Boolean(process.stderr.isTTY) && process.env.TERM !== "dumb";

/** A reader such as `head` may leave early. That is no fault, and the work goes on. */
export function guardStreams(): void {
  process.stderr.on("error", () => {});
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    process.stderr.write(`docbuild: error[write-failed]: cannot write to standard output: ${error.message}\n`);
    process.exitCode = EXIT.faults;
  });
}

const PROGRESS_DELAY_MS = 500;
const PROGRESS_INTERVAL_MS = 80;
const CLEAR_LINE = "\r\x1b[K";
let nextProgressTime = PROGRESS_DELAY_MS;
let isProgressShown = false;

/** Shows the current step of a long run, on a terminal. */
export function showProgress(step: string): void {
  if (elapsedMs() < nextProgressTime || !isTerminal()) return;
  nextProgressTime = elapsedMs() + PROGRESS_INTERVAL_MS;
  isProgressShown = true;
  process.stderr.write(`${CLEAR_LINE}${step}`);
}

/** Writes to standard error. */
export function say(text: string): void {
  process.stderr.write((isProgressShown ? CLEAR_LINE : "") + text);
  isProgressShown = false;
}

function printDiagnostics(list: readonly Diagnostic[]): void {
  const hasColour = isTerminal() && !process.env.NO_COLOR;
  say(list.map((diagnostic) => formatText(diagnostic, hasColour)).join(""));
}

/** GitHub shows only ten annotations of a kind for each step, so the whole report goes to the log and the summary too. */
function printForGithub(diagnostics: Diagnostics): void {
  const list = diagnostics.list();
  const plain = list.map((diagnostic) => formatText(diagnostic)).join("");
  process.stdout.write(list.map(formatAnnotation).join(""));
  say(withoutCommands(plain));
  const file = process.env.GITHUB_STEP_SUMMARY;
  try {
    if (file) appendFileSync(file, formatStepSummary(faultCounts(diagnostics), plain));
  } catch (error) {
    const message = `cannot write the step's summary to ${file}: ${systemReason(error)}`;
    printDiagnostics([
      { severity: "error", code: "write-failed", message, hint: "correct or unset GITHUB_STEP_SUMMARY" },
    ]);
    process.exitCode = EXIT.faults;
  }
}

/** Prints what was found, and sets the exit status by it. */
export function report(diagnostics: Diagnostics, format?: ReportFormat, moreJson?: object): void {
  if (format === "json") process.stdout.write(formatJson(diagnostics.all(), moreJson));
  else if (format === "github") printForGithub(diagnostics);
  else printDiagnostics(diagnostics.list());
  if (diagnostics.hasErrors) process.exitCode = EXIT.faults;
}

export function faultCounts(diagnostics: Diagnostics): string {
  const all = diagnostics.all();
  const errors = all.filter(({ severity }) => severity === "error").length;
  return `${errors > 0 ? `${plural(errors, "error")}, ` : ""}${plural(all.length - errors, "warning")}`;
}

/** The last line of a run: pages or the one file, the kind of source, options, what was left out, warnings, time. */
export function summary(
  verb: string,
  totals: Totals | (Totals & { file: string }) | undefined,
  diagnostics: Diagnostics,
  startTime = 0,
): string {
  const time = `${((elapsedMs() - startTime) / 1000).toFixed(2)} s`;
  if (!totals || diagnostics.hasErrors) return `Failed: ${faultCounts(diagnostics)}, ${time}\n`;
  const made = "file" in totals ? totals.file : plural(totals.pages, "page");
  const leftOut = totals.leftOut.length > 0 ? `${plural(totals.leftOut.length, "path")} left out, ` : "";
  // A rebuild does not repeat what was found.
  const found = startTime === 0 ? totals.summary.map((line) => `${inert(line)}\n`).join("") : "";
  return `${found}${verb} ${made} from ${totals.kind}, ${plural(totals.options, "option")}, ${leftOut}${faultCounts(diagnostics)}, ${time}\n`;
}

/** For runs that repeat: every error each time, and a warning only when it is new. */
export function repeatReporter(): (diagnostics: Diagnostics, lastLine: string | undefined) => void {
  let known = new Set<string>();
  const keyOf = ({ file, message, excerpt }: Diagnostic): string => `${file} ${message} ${excerpt?.text}`;
  return (diagnostics, lastLine) => {
    const list = diagnostics.list();
    printDiagnostics(list.filter((diagnostic) => diagnostic.severity === "error" || !known.has(keyOf(diagnostic))));
    known = new Set(list.map(keyOf));
    if (lastLine) say(lastLine);
  };
}

/** Since the process started. `performance` would load nine of Node's modules for it. */
export const elapsedMs = (): number => 1000 * process.uptime();
