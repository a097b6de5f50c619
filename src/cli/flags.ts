import { type Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { REPORT_FORMATS } from "../core/diagnostics/format.js";
import { chooseFrom } from "../core/diagnostics/suggest.js";
import type { Configuration } from "../core/settings/catalogue.js";
import type { PluginChoice, Setting, SettingStage } from "../core/settings/setting.js";
import { flagOf, TOPICS } from "../core/settings/setting.js";
import type { Feature } from "../feature.js";
import { catalogueOf } from "../feature.js";
import { EXIT } from "./terminal.js";

export const SOURCE_HELP =
  "a flake.nix, a folder, a root .md file, an options .json file, a module, or a flake's output";

/** A longer list of flags has headings in `--help`. */
const MOST_UNGROUPED = 14;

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

/** Chooses settings for a command: whole stages, single keys, and keys that it does without. */
export interface SettingChoice {
  stages?: readonly SettingStage[];
  keys?: readonly string[];
  except?: readonly string[];
}

export const ALL_SETTINGS: SettingChoice = { stages: ["source", "site", "check"] };

/** What every command takes that reads a source. */
export const SOURCE_SETTINGS: SettingChoice = { stages: ["source", "check"] };

/** The settings that each command has flags for. */
const chosenKeys = new WeakMap<Command, string[]>();

/** Gives a command the flags of some settings. */
export function addSettings(
  command: Command,
  features: readonly Feature[],
  { stages = [], keys = [], except = [] }: SettingChoice,
): Command {
  const chosen = Object.entries(catalogueOf(features))
    .filter(([key, { stage }]) => (stages.includes(stage) || keys.includes(key)) && !except.includes(key))
    .sort(([, a], [, b]) => TOPICS.indexOf(a.topic) - TOPICS.indexOf(b.topic));
  chosenKeys.set(
    command,
    chosen.map(([key]) => key),
  );
  for (const [key, setting] of chosen) {
    const { shape, argument, description, fallback, short, negation, topic, choices } = setting;
    if (chosen.length > MOST_UNGROUPED) command.optionsGroup(`${topic}:`);
    const notes = [
      description,
      choices && !fallback && `One of: ${choices.join(", ")}.`,
      fallback && shape !== "switch" && `Default: ${fallback}.`,
      /list|pairs|plugins/.test(shape) && "Repeatable.",
    ];
    const flags = `${short ? `${short}, ` : ""}${flagOf(key)}${argument ? ` <${argument}>` : ""}`;
    const option = new Option(flags, notes.filter(Boolean).join(" ").replaceAll("`", ""));
    command.addOption(
      shape === "switch" ? option.conflicts(key === "strict" ? ["lenient"] : []) : option.argParser(parserOf(setting)),
    );
    if (negation) command.option(flagOf(key).replace("--", "--no-"), negation);
  }
  return command.optionsGroup("Options:");
}

export const formatOption = (): Option =>
  new Option("--format <FORMAT>", "How to report faults. json and github go to standard output.")
    .choices(REPORT_FORMATS)
    .default("text");

/** The settings among a command's parsed flags. */
export const settingsIn = (command: Command): Configuration =>
  Object.fromEntries(Object.entries(command.opts()).filter(([key]) => chosenKeys.get(command)?.includes(key)));

export const examples = (...lines: string[]): string =>
  `\nExamples:\n${lines.map((line) => `  ${line}\n`).join("")}`.trimEnd();

/** Runs a program. A wrong call ends with status 2. */
export async function runProgram(program: Command, args: () => string[] | Promise<string[]>): Promise<void> {
  try {
    await program.parseAsync(await args(), { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.wrongCall;
  }
}
