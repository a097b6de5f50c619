import { readFileSync } from "node:fs";
import { DATA_CALLBACK, dataPath } from "../../browser/protocol.js";
import { packageFile } from "../../host/package-files.js";
import type { OutputFile } from "../output.js";

/** A file of the bundled theme, as the site has it. */
export const themeFile = (name: string): OutputFile => ({
  path: `assets/${name}`,
  render: () => readFileSync(packageFile(`theme/${name}`)),
});

/** Data comes as a classic script, since that is all that a page may load from `file://`. */
export const dataFile = (name: string, value: () => unknown): OutputFile => ({
  path: dataPath(name),
  render: () => `${DATA_CALLBACK}(${JSON.stringify(name)},${JSON.stringify(value())});\n`,
});

/** The value in a data file's text. */
export const dataIn = (script: string): unknown =>
  JSON.parse(script.slice(script.indexOf(",") + 1, script.lastIndexOf(")")));
