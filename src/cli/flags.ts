import { type Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { CATALOGUE, flagOf, SETTINGS, type Setting } from "../config/catalogue.js";
import type { Configuration, PluginChoice } from "../config/configuration.js";
import { TOPICS } from "../config/topics.js";
import { REPORT_FORMATS } from "../diagnostics/format.js";
import { chooseFrom } from "../diagnostics/suggest.js";
import { tuneEngine } from "./engine.js";
import { EXIT, guardStreams } from "./terminal.js";

export type SettingKey = keyof Configuration;

const ALL_KEYS = SETTINGS.map(([key]) => key);
export const allSettingsBut = (...left: SettingKey[]): SettingKey[] => ALL_KEYS.filter((key) => !left.includes(key));

export const POLICY_KEYS: SettingKey[] = ["strict", "lenient", "ignore"];

/** Those that decide what a manual says, and not how its site looks. */
export const SOURCE_KEYS: SettingKey[] = [
  "sourceKind",
  "define",
  "defineFile",
  "nixpkgs",
  "external",
  "rawHtml",
  "remarkPlugin",
  "confine",
  "quiet",
  ...POLICY_KEYS,
];

export const SOURCE_HELP = "a folder, a root .md file, an options .json file, a module, or a flake's output";

/** A longer list of flags has headings in `--help`. */
const MOST_UNGROUPED = 14;

const SHORT_FLAGS: Partial<Record<SettingKey, string>> = { output: "-o, ", jobs: "-j, ", quiet: "-q, " };

export function wholeNumber(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

function pluginChoice(text: string): PluginChoice {
  if (!text) throw new InvalidArgumentError("It is empty; perhaps a variable is not set.");
  if (!text.startsWith("[")) return text;
  try {
    const choice = JSON.parse(text);
    if (choice.length === 2 && typeof choice[0] === "string") return choice;
  } catch {
    // The same advice serves.
  }
  throw new InvalidArgumentError(`With options, write it as JSON: '["name", {"key": "value"}]'.`);
}

function parserOf({
  shape,
  argument,
  choices,
  refuse,
  refuseName,
  path,
}: Setting): (text: string, earlier: unknown) => unknown {
  const checked = (value: string): string => {
    const complaint = choices && !choices.includes(value) ? chooseFrom(value, choices) : refuse?.(value);
    if (path && !value) throw new InvalidArgumentError("It is empty; perhaps a variable is not set.");
    if (complaint) throw new InvalidArgumentError(`\n  ${complaint}`);
    return value;
  };
  return (text, earlier) => {
    if (shape === "count") return wholeNumber(text);
    if (shape === "list") return [...((earlier as string[] | undefined) ?? []), checked(text)];
    if (shape === "plugins") return [...((earlier as PluginChoice[] | undefined) ?? []), pluginChoice(text)];
    if (shape !== "pairs") return checked(text);
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
    if (name === undefined || value === undefined) throw new InvalidArgumentError(`Write it as ${argument}.`);
    const complaint = refuseName?.(name);
    if (complaint) throw new InvalidArgumentError(`\n  ${complaint}`);
    return { ...(earlier as object), [name]: checked(value) };
  };
}

/** Gives a command the flags of some settings. */
export function addSettings(command: Command, keys: readonly SettingKey[]): Command {
  const grouped = Object.entries(TOPICS).flatMap(([topic, all]) =>
    all.filter((key) => keys.includes(key)).map((key) => ({ key, topic })),
  );
  for (const { key, topic } of grouped) {
    if (keys.length > MOST_UNGROUPED) command.optionsGroup(`${topic}:`);
    const setting = CATALOGUE[key];
    const { shape, argument, description, fallback } = setting;
    const notes = [
      description,
      fallback && shape !== "switch" && `Default: ${fallback}.`,
      /list|pairs|plugins/.test(shape) && "Repeatable.",
    ];
    const flags = `${SHORT_FLAGS[key] ?? ""}${flagOf(key)}${argument ? ` <${argument}>` : ""}`;
    const option = new Option(flags, notes.filter(Boolean).join(" ").replaceAll("`", ""));
    command.addOption(
      shape === "switch" ? option.conflicts(key === "strict" ? ["lenient"] : []) : option.argParser(parserOf(setting)),
    );
    if (key === "search") command.option("--no-search", "Leaves the search out.");
    if (key === "rawHtml") command.option("--no-raw-html", "Shows raw HTML as text.");
  }
  return command.optionsGroup("Options:");
}

export const formatOption = (): Option =>
  new Option("--format <FORMAT>", "How to report faults. json and github go to standard output.")
    .choices(REPORT_FORMATS)
    .default("text");

/** The settings among a command's parsed flags. */
export const settingsIn = (flags: object): Configuration =>
  Object.fromEntries(Object.entries(flags).filter(([key]) => Object.hasOwn(CATALOGUE, key)));

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}\n`).join("")}`.trimEnd();

/** Runs a program. A wrong call ends with status 2. */
export async function runProgram(program: Command, args: () => string[]): Promise<void> {
  tuneEngine();
  guardStreams();
  try {
    await program.parseAsync(args(), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.wrongCall;
  }
}
