import type { Diagnostic } from "./diagnostic.js";

export const REPORT_FORMATS = ["text", "json", "github"] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

/** Replaces control characters, so that users' text cannot send escape sequences to the terminal. */
export const printable = (text: string): string => text.replace(/[^\P{Cc}\t]/gu, "\ufffd");

export const placeText = ({ file, line, column }: Diagnostic): string =>
  [file, line, column].filter((part) => part !== undefined).join(":") || "docbuild";

/** One diagnostic for people to read. */
export function formatText(diagnostic: Diagnostic, hasColour = false): string {
  const { severity, code, message, line, excerpt, hint } = diagnostic;
  const paint = (style: number, text: string): string => (hasColour ? `\x1b[${style}m${text}\x1b[0m` : text);
  const colour = severity === "error" ? 31 : 33;
  const place = placeText(diagnostic);
  const lines = [`${paint(1, printable(place))}: ${paint(colour, `${severity}[${code}]`)}: ${printable(message)}`];
  if (excerpt?.text.trim()) {
    const indent = excerpt.text.slice(0, excerpt.start).replace(/[^\t\u2e80-\ud7af\uff00-\uff60]/gu, " ");
    const marker = indent.replace(/[^\t ]/g, "  ") + paint(colour, "^".repeat(excerpt.length || 1));
    lines.push(`  ${line} | ${printable(excerpt.text)}`, `  ${" ".repeat(String(line).length)} | ${marker}`);
  }
  for (const part of hint?.split("\n") ?? []) lines.push(`  ${paint(36, printable(part))}`);
  return `${lines.join("\n")}\n`;
}

export const formatJson = (diagnostics: readonly Diagnostic[], more?: object): string =>
  `${JSON.stringify({ diagnostics, ...more }, null, 2)}\n`;
