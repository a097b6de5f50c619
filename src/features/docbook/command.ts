import { resolve } from "node:path";
import type { Command } from "commander";
import { examples } from "../../cli/flags.js";
import { report, say } from "../../cli/terminal.js";
import { plural, shellWord } from "../../core/common/strings.js";
import { attempt } from "../../core/diagnostics/collector.js";
import { Files, newHost } from "../../core/host/files.js";
import { createFiles } from "../../core/publish/single-file.js";
import { importDocBook } from "./import.js";

export function addImport(program: Command): void {
  program
    .command("import")
    .summary("turn DocBook into Markdown")
    .description("Turns a DocBook 5 file, and all that it includes, into a manual. It overwrites nothing.")
    .argument("<FILE>", "the outermost .xml file")
    .requiredOption("-o, --output <DIR>", "The folder for the Markdown files.")
    .addHelpText("after", examples("docbuild import doc/manual.xml -o manual/"))
    .action(async (file: string, { output }: { output: string }) => {
      const host = newHost();
      const { diagnostics } = host;
      const count = await attempt(diagnostics, () => {
        const files = importDocBook(resolve(file), resolve(output), new Files(host), diagnostics);
        if (!diagnostics.hasErrors) createFiles(files);
        return files.size;
      });
      report(diagnostics);
      if (!diagnostics.hasErrors)
        say(`Wrote ${plural(count ?? 0, "file")}. Preview them with: docbuild serve ${shellWord(output)}\n`);
    });
}
