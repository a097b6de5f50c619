import type { Diagnostic } from "./diagnostic.js";

export const REPORT_FORMATS = ["text", "json", "github"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** Users' text must not steer the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\t]/gu, "\ufffd");

/** One diagnostic for people to read. */
export function formatText(diagnostic: Diagnostic, hasColour = false): string {
  const { severity, code, message, file, line, column, excerpt, hint } = diagnostic;
  const paint = (style: number, text: string): string => (hasColour ? `\x1b[${style}m${text}\x1b[0m` : text);
  const colour = severity === "error" ? 31 : 33;
  const place = [file, line, column].filter((part) => part !== undefined).join(":") || "docbuild";
  const lines = [`${paint(1, printable(place))}: ${paint(colour, `${severity}[${code}]`)}: ${printable(message)}`];
  if (excerpt?.text.trim()) {
    const indent = excerpt.text.slice(0, excerpt.start).replace(/[^\t\u2e80-\ud7af\uff00-\uff60]/gu, " ");
    const marker = indent.replace(/[^\t ]/g, "  ") + paint(colour, "^".repeat(excerpt.length || 1));
    lines.push(`  ${line} | ${printable(excerpt.text)}`, `  ${" ".repeat(String(line).length)} | ${marker}`);
  }
  for (const part of hint?.split("\n") ?? []) lines.push(`  ${paint(36, printable(part))}`);
  return `${lines.join("\n")}\n`;
}

/** A workflow command, which GitHub shows on the line in a pull request. */
export function formatGithub({ severity, code, message, file, line, column, hint }: Diagnostic): string {
  const properties = Object.entries({ file, line, col: column, title: code })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${key}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`);
  const text = hint ? `${message}\n${hint}` : message;
  return `::${severity} ${properties.join(",")}::${text.replace(/[%\r\n]/g, encodeURIComponent)}\n`;
}

export const formatJson = (diagnostics: readonly Diagnostic[]): string =>
  `${JSON.stringify({ diagnostics }, null, 2)}\n`;
