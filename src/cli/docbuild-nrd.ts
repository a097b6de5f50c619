// nixos-render-docs's command line, as a thin layer over the same pipeline.
import { basename, dirname, join, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import type { Options } from "../config/options.js";
import { type Settings, withDefaults } from "../config/settings.js";
import { replaceFile } from "../publish/single-file.js";
import type { Inputs } from "../read/inputs.js";
import type { ReferenceFormat } from "../reference.js";
import { attempt } from "../session.js";
import { type ClassicOptions, classicLook } from "../site/classic/index.js";
import { isSitePath } from "../tree/url.js";
import { NIXOS_FRAME } from "../write/man/options.js";
import { expandAbbreviations } from "./abbreviations.js";
import { addSettings, examples, POLICY_KEYS, runProgram, settingsIn, wholeNumber } from "./flags.js";
import { addMarkdownFlags, type MarkdownFlags, markdownFormat } from "./markdown-flags.js";
import { runBuild } from "./run-build.js";
import { report } from "./terminal.js";

interface Flags
  extends MarkdownFlags,
    Pick<ClassicOptions, "generator" | "tocDepth" | "chunkTocDepth" | "sectionTocDepth" | "sidebarDepth"> {
  manpageUrls?: string;
  redirects?: string;
  nav?: string;
  experimentalConfig?: string;
  stylesheet?: string[];
  script?: string[];
  mediaDir: string;
  header?: string;
  footer?: string;
  navheader: boolean;
}

const program = new Command("docbuild-nrd")
  .description("Takes the command line of nixos-render-docs, so that a project can switch by changing one word.")
  .option("-j, --jobs <N>", "The most threads to use. With 0, docbuild chooses.", wholeNumber)
  .exitOverride()
  .addHelpText(
    "after",
    examples(
      "docbuild-nrd manual html --manpage-urls urls.json --revision main manual.md site/index.html",
      "docbuild-nrd options manpage --revision main options.json configuration.nix.5",
    ),
  );

/** Runs a command. Its flags are all that counts: nixos-render-docs knows no docbuild.json. */
async function run(
  source: string,
  flags: Flags,
  more: Options,
  work: (settings: Settings, inputs: Inputs) => Promise<unknown>,
): Promise<void> {
  const absolute = (path: string | undefined): string | undefined => path && resolve(path);
  const { diagnostics } = await attempt((inputs) => {
    const paths = {
      manpageUrls: absolute(flags.manpageUrls),
      redirects: absolute(flags.redirects),
      nav: absolute(flags.nav ?? flags.experimentalConfig),
    };
    const settings = withDefaults(resolve(source), dirname(resolve(source)), {
      ...settingsIn(flags),
      ...paths,
      jobs: program.opts().jobs,
      ...more,
    });
    inputs.diagnostics.policy = settings;
    return work(settings, inputs);
  });
  report(diagnostics);
}

const textOf = (path: string | undefined, inputs: Inputs): string | undefined =>
  path && inputs.text(resolve(path))?.text;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function mediaFolder(text: string): string {
  const folder = text.replace(/^(\.\/)+|\/+$/g, "");
  if (!isSitePath(folder)) throw new InvalidArgumentError("It must be a folder inside the output's.");
  return folder;
}

function leaf(parent: Command, name: string, description: string): Command {
  const command = parent.command(name).description(description).argument("<IN>").argument("<OUT>");
  return addSettings(command, ["revision", "manpageUrls", ...POLICY_KEYS]);
}

leaf(
  program.command("manual").description("render a manual"),
  "html",
  "write the declared pages of a manual; OUT is the front page",
)
  .option("--generator <TEXT>", "The content of the generator meta tag.", "docbuild")
  .option("--stylesheet <URL>", "A stylesheet for every page. Repeatable.", repeated)
  .option("--script <URL>", "A script for every page. Repeatable.", repeated)
  .option("--media-dir <DIR>", "Where images go, beside OUT.", mediaFolder, "media")
  .option("--redirects <FILE>", "The redirects file to check and follow.")
  .option("--toc-depth <N>", "The depth of the book's and the chapters' tables of contents.", wholeNumber, 1)
  .option("--chunk-toc-depth <N>", "The depth of the table at the top of each other page.", wholeNumber, 1)
  .option("--section-toc-depth <N>", "The depth of the table under each top-level section.", wholeNumber, 0)
  .option("--sidebar-depth <N>", "The depth of a sidebar on every page, in place of those tables.", wholeNumber)
  .option("--experimental-config <FILE>", "nav.json. Default: the one beside IN.")
  .option("--nav <FILE>", "The same as --experimental-config.")
  .option("--header <FILE>", "HTML to put first in each page's body.")
  .option("--no-navheader", "Leaves out the links above each page.")
  .action((source: string, out: string, flags: Flags) =>
    run(
      source,
      flags,
      { output: dirname(resolve(out)), index: basename(out), layout: "single", quiet: true },
      (settings, inputs) => {
        const nav = settings.nav ?? [join(settings.folder, "nav.json")].find((file) => inputs.isFile(file));
        const look = classicLook({
          ...flags,
          stylesheets: flags.stylesheet ?? [],
          scripts: flags.script ?? [],
          header: textOf(flags.header, inputs),
          hasNavHeader: flags.navheader,
          mediaFolder: flags.mediaDir,
        });
        return runBuild({ ...settings, nav }, inputs, { look, isBook: true, mayShareFolder: true });
      },
    ),
  );

const writes =
  (formatOf: (flags: Flags, inputs: Inputs) => ReferenceFormat) =>
  (source: string, out: string, flags: Flags): Promise<void> =>
    run(source, flags, {}, async (settings, inputs) => {
      const { writeReference } = await import("../reference.js");
      const text = await writeReference(settings, inputs, formatOf(flags, inputs));
      if (text !== undefined && !inputs.diagnostics.hasErrors) replaceFile(resolve(out), text, inputs.opened);
    });

const options = program.command("options").description("render an options file");

leaf(options, "manpage", "write a man page")
  .option("--header <FILE>", "Roff to put before the options.")
  .option("--footer <FILE>", "Roff to put after them.")
  .action(
    writes(({ header, footer }, inputs) => ({
      name: "man",
      frame: {
        header: textOf(header, inputs) ?? NIXOS_FRAME.header,
        footer: textOf(footer, inputs) ?? NIXOS_FRAME.footer,
      },
    })),
  );
addMarkdownFlags(leaf(options, "commonmark", "write Markdown")).action(writes(markdownFormat));
leaf(options, "asciidoc", "write AsciiDoc").action(writes(() => ({ name: "asciidoc" })));

void runProgram(program, () => expandAbbreviations(program, process.argv.slice(2)));
