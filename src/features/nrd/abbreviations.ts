import type { Command } from "commander";

/** Expands each flag that is an unambiguous prefix of a real one, as Python's argparse allows. */
export function expandAbbreviations(program: Command, args: readonly string[]): string[] {
  let command = program;
  let isValue = false;
  let hasEnded = false;
  return args.map((arg) => {
    const wasValue = isValue;
    isValue = false;
    hasEnded ||= arg === "--";
    if (wasValue || hasEnded) return arg;
    const [, flag, value] = /^(--[^=]+)(=.*)?$/s.exec(arg) ?? [];
    if (!flag) {
      command = command.commands.find((child) => child.name() === arg) ?? command;
      isValue = arg === "-j";
      return arg;
    }
    const options = [...command.createHelp().visibleOptions(command), ...(command === program ? [] : program.options)];
    const exact = options.filter(({ long }) => long === flag);
    const matches = exact.length > 0 ? exact : options.filter(({ long }) => long?.startsWith(flag));
    if (matches.length > 1) command.error(`error: ${flag} could mean ${matches.map(({ long }) => long).join(" or ")}`);
    isValue = Boolean(matches[0]?.required) && value === undefined;
    return (matches[0]?.long ?? flag) + (value ?? "");
  });
}
