import { codeFence } from "../common/strings.js";
import type { Diagnostic } from "./diagnostic.js";
import { printable } from "./format.js";

/** GitHub refuses a step's summary of more than 1 MiB, and a character takes up to three bytes. */
const LONGEST_SUMMARY = 300_000;

/** A workflow command, which GitHub shows on the line in a pull request. */
export function formatAnnotation({ severity, code, message, file, line, column, hint }: Diagnostic): string {
  const escaped = (text: string, marks: RegExp): string => printable(text.replace(marks, encodeURIComponent));
  const properties = Object.entries({ file, line, col: column, title: code })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${escaped(String(value), /[%\r\n:,]/g)}`);
  return `::${severity} ${properties.join(",")}::${escaped(hint ? `${message}\n${hint}` : message, /[%\r\n]/g)}\n`;
}

/** Breaks up `::` and `##[` with a zero-width space, since GitHub's runner would execute them as workflow commands. */
export const withoutCommands = (report: string): string =>
  report.replace(/^(\s*:)(?=:)/gm, "$1\u200b").replaceAll("##[", "##\u200b[");

/** The plain report as Markdown, for a step's summary. */
export function formatStepSummary(counts: string, report: string): string {
  const heading = `### docbuild: ${counts}\n\n`;
  if (!report) return heading;
  const shown = report.slice(0, report.lastIndexOf("\n", LONGEST_SUMMARY) + 1);
  return `${heading}${codeFence("text", shown.slice(0, -1))}\n\n${shown === report ? "" : "The rest is in the step's log.\n\n"}`;
}
