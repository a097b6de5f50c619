// `docbuild-nrd`: nixos-render-docs's command line and plain pages, as a thin layer over the same pipeline.
export { expandAbbreviations } from "./abbreviations.js";
export { nrdProgram } from "./command.js";
