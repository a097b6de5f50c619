// nixos-render-docs's command line, as a thin layer over the same pipeline.

import { basename, dirname, join, posix, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { isSitePath } from "../common/url.js";
import type { Project } from "../config/project.js";
import { type Settings, withDefaults } from "../config/settings.js";
import type { Files } from "../host/files.js";
import { type ClassicSettings, classicSite } from "../outputs/classic/index.js";
import { mediaFiles } from "../outputs/media.js";
import type { ReferenceFormat } from "../outputs/reference.js";
import { runPipeline, withSettings } from "../pipeline.js";
import { toFile } from "../publish/index.js";
import { NIXOS_FRAME } from "../render/man/options.js";
import { BOOK } from "../sources/book.js";
import { OPTIONS_EXCERPT } from "../sources/options/file.js";
import { expandAbbreviations } from "./abbreviations.js";
import { addSettings, examples, POLICY_KEYS, runProgram, settingsIn, wholeNumber } from "./flags.js";
import { addMarkdownFlags, type MarkdownFlags, markdownFormat } from "./markdown-flags.js";
import { runBuild } from "./run-build.js";
import { report } from "./terminal.js";

interface Flags
  extends MarkdownFlags,
    Pick<ClassicSettings, "generator" | "tocDepth" | "chunkTocDepth" | "sectionTocDepth" | "sidebarDepth"> {
  manpageUrls?: string;
  confine?: string;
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
  .option("-j, --jobs <N>", "The most threads to use. docbuild needs only one.", wholeNumber)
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
  more: Partial<Settings>,
  work: (project: Project) => Promise<unknown>,
): Promise<void> {
  const absolute = (path: string | undefined): string | undefined => path && resolve(path);
  const settings = withDefaults(resolve(source), dirname(resolve(source)), {
    ...settingsIn(flags),
    manpageUrls: absolute(flags.manpageUrls),
    redirects: absolute(flags.redirects),
    confine: absolute(flags.confine),
    nav: absolute(flags.nav ?? flags.experimentalConfig),
  });
  report((await withSettings({ ...settings, ...more }, work)).diagnostics);
}

const textOf = (path: string | undefined, files: Files): string | undefined => path && files.text(resolve(path))?.text;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function mediaFolder(text: string): string {
  const folder = posix.normalize(text).replace(/(?<=.)\/$/, "");
  if (folder !== "." && !isSitePath(folder))
    throw new InvalidArgumentError('It must be a folder inside that of OUT, or "." for that folder itself.');
  return folder;
}

/** The flags tell which generation of nixos-render-docs a caller's stylesheet was written for. */
function sidebarDepthOf(flags: Flags, nav: string | undefined, command: Command): number | undefined {
  const isOlder = ["tocDepth", "chunkTocDepth", "sectionTocDepth"].some(
    (key) => command.getOptionValueSource(key) === "cli",
  );
  const isNewer = nav !== undefined || flags.header !== undefined || !flags.navheader;
  return flags.sidebarDepth ?? (isNewer && !isOlder ? 2 : undefined);
}

function leaf(parent: Command, name: string, description: string): Command {
  const command = parent.command(name).description(description).argument("<IN>").argument("<OUT>");
  return addSettings(command, ["revision", "manpageUrls", "confine", ...POLICY_KEYS]);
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
  .option(
    "--sidebar-depth <N>",
    "The depth of a sidebar on every page, in place of those tables. The flags below imply 2.",
    wholeNumber,
  )
  .option("--experimental-config <FILE>", "nav.json. Default: the one beside IN.")
  .option("--nav <FILE>", "The same as --experimental-config.")
  .option("--header <FILE>", "HTML to put first in each page's body.")
  .option("--no-navheader", "Leaves out the links above each page.")
  .action((source: string, out: string, flags: Flags, command: Command) => {
    const place = { output: dirname(resolve(out)), index: basename(out), mediaFolder: flags.mediaDir };
    return run(source, flags, { ...place, layout: "single", quiet: true }, (project) => {
      const { settings, files } = project;
      const nav = settings.nav ?? [join(settings.folder, "nav.json")].find((file) => files.isFile(file));
      const site = classicSite({
        ...flags,
        sidebarDepth: sidebarDepthOf(flags, nav, command),
        stylesheets: flags.stylesheet ?? [],
        scripts: flags.script ?? [],
        header: textOf(flags.header, files),
        hasNavHeader: flags.navheader,
      });
      const job = { source: BOOK, outputs: [site, mediaFiles] };
      return runBuild({ ...project, settings: { ...settings, nav } }, job, { mayBeSourceFolder: true });
    });
  });

const writes =
  (formatOf: (flags: Flags, files: Files) => ReferenceFormat) =>
  (source: string, out: string, flags: Flags): Promise<void> =>
    run(source, flags, {}, async (project) => {
      const { reference } = await import("../outputs/reference.js");
      const outputs = [reference(formatOf(flags, project.files))];
      return runPipeline(project, { source: OPTIONS_EXCERPT, outputs, publish: toFile(resolve(out)) });
    });

const options = program.command("options").description("render an options file");

leaf(options, "manpage", "write a man page")
  .option("--header <FILE>", "Roff to put before the options.")
  .option("--footer <FILE>", "Roff to put after them.")
  .action(
    writes(({ header, footer }, files) => ({
      name: "man",
      frame: {
        header: textOf(header, files) ?? NIXOS_FRAME.header,
        footer: textOf(footer, files) ?? NIXOS_FRAME.footer,
      },
    })),
  );
addMarkdownFlags(leaf(options, "commonmark", "write Markdown")).action(writes(markdownFormat));
leaf(options, "asciidoc", "write AsciiDoc").action(writes(() => ({ name: "asciidoc" })));

void runProgram(program, () => expandAbbreviations(program, process.argv.slice(2)));
