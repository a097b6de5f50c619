import { expandAbbreviations, nrdProgram } from "../features/nrd/index.js";
import { FEATURES } from "../features.js";
import { runProgram } from "./flags.js";

/** Runs `docbuild-nrd` with these arguments. */
export function main(args: string[]): Promise<void> {
  const program = nrdProgram(FEATURES);
  return runProgram(program, () => expandAbbreviations(program, args));
}
