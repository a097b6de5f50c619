import { tuneEngine } from "./engine.js";
import { main } from "./main-nrd.js";
import { guardStreams } from "./terminal.js";

tuneEngine();
guardStreams();
void main(process.argv.slice(2));
