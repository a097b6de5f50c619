import { expandAbbreviations, nrdProgram } from "../features/nrd/index.js";
import { FEATURES } from "../features.js";
import { runProgram } from "./flags.js";

const program = nrdProgram(FEATURES);
void runProgram(program, () => expandAbbreviations(program, process.argv.slice(2)));
