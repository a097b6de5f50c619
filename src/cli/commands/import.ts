import { resolve } from "node:path";
import type { Command } from "commander";
import { createFiles } from "../../publish/single-file.js";
import { shellWord } from "../../redirects/commands.js";
import { attempt } from "../../session.js";
import { plural } from "../../tree/text.js";
import { examples } from "../flags.js";
import { report, say } from "../terminal.js";

export function addImport(program: Command): void {
  program
    .command("import")
    .summary("turn DocBook into Markdown")
    .description("Turns a DocBook 5 file, and all that it includes, into a manual. It overwrites nothing.")
    .argument("<FILE>", "the outermost .xml file")
    .requiredOption("-o, --output <DIR>", "The folder for the Markdown files.")
    .addHelpText("after", examples("docbuild import doc/manual.xml -o manual/"))
    .action(async (file: string, { output }: { output: string }) => {
      const { importDocBook } = await import("../../import.js");
      const { value: count = 0, diagnostics } = await attempt((inputs) => {
        const files = importDocBook(resolve(file), resolve(output), inputs);
        if (!inputs.diagnostics.hasErrors) createFiles(files);
        return files.size;
      });
      report(diagnostics);
      if (!diagnostics.hasErrors)
        say(`Wrote ${plural(count, "file")}. Preview them with: docbuild serve ${shellWord(output)}\n`);
    });
}
