import { readFileSync } from "node:fs";
import { DATA_CALLBACK, dataPath } from "../../addresses/protocol.js";
import { packageFile } from "../../host/package-files.js";
import { fileInPieces, type OutputFile } from "../output.js";

/** A file of the bundled theme, as the site has it. */
export const themeFile = (name: string): OutputFile => ({
  path: `assets/${name}`,
  render: () => readFileSync(packageFile(`theme/${name}`)),
});

/** Data comes as a classic script, since that is all that a page may load from `file://`. */
export const dataFileInPieces = (name: string, json: () => Iterable<string>): OutputFile =>
  fileInPieces(dataPath(name), function* () {
    yield `${DATA_CALLBACK}(${JSON.stringify(name)},`;
    yield* json();
    yield ");\n";
  });

export const dataFile = (name: string, value: () => unknown): OutputFile =>
  dataFileInPieces(name, () => [JSON.stringify(value())]);

/** The value in a data file's text. */
export const dataIn = (script: string): unknown =>
  JSON.parse(script.slice(script.indexOf(",") + 1, script.lastIndexOf(")")));
