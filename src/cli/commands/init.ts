import { join, resolve } from "node:path";
import type { Command } from "commander";
import { attempt, Diagnostics } from "../../diagnostics/collector.js";
import { createFiles } from "../../publish/single-file.js";
import { shellWord } from "../../resolve/redirects/commands.js";
import { examples } from "../flags.js";
import { STARTER } from "../starter.js";
import { report } from "../terminal.js";

export function addInit(program: Command): void {
  program
    .command("init")
    .summary("start a new manual")
    .description("Writes a small manual that shows the dialect. It overwrites nothing.")
    .argument("[DIR]", "the folder for it", ".")
    .addHelpText("after", examples("docbuild init manual/"))
    .action(async (folder: string) => {
      const files = new Map(Object.entries(STARTER).map(([name, content]) => [join(resolve(folder), name), content]));
      const diagnostics = new Diagnostics();
      await attempt(diagnostics, () => createFiles(files));
      report(diagnostics);
      if (diagnostics.hasErrors) return;
      const word = shellWord(folder);
      process.stdout.write(`Wrote ${Object.keys(STARTER).join(", ")}.

Next:
  docbuild serve ${word} --open    # preview it as you write
  docbuild redirects sync ${word}  # record new ids, so that no link dies
  docbuild ${word} -o ${folder === "site" ? "public" : "site"}         # build the site
`);
    });
}
