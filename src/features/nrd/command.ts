import { basename, dirname, join, posix, resolve } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { addSettings, examples, settingsIn, wholeNumber } from "../../cli/flags.js";
import { runBuild } from "../../cli/run-build.js";
import { report } from "../../cli/terminal.js";
import { BOOK } from "../../core/book/book.js";
import { isSitePath } from "../../core/common/url.js";
import type { Files } from "../../core/host/files.js";
import { OPTIONS_EXCERPT } from "../../core/options/file.js";
import { toFile } from "../../core/publish/destinations.js";
import { type Settings, withDefaults } from "../../core/settings/settings.js";
import type { Context, Feature } from "../../feature.js";
import { catalogueOf } from "../../feature.js";
import { runPipeline, withSettings } from "../../pipeline.js";
import { NIXOS_FRAME } from "../../writers/man/options.js";
import { addMarkdownFlags, type MarkdownFlags, markdownFormat } from "../../writers/markdown-flags.js";
import type { ReferenceFormat } from "../../writers/reference.js";
import { type ClassicSettings, classicSite } from "./site.js";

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

/** Runs a command with settings from its flags alone, since nixos-render-docs does not read docbuild.json. */
async function run(
  features: readonly Feature[],
  source: string,
  command: Command,
  more: Partial<Settings>,
  work: (project: Context) => Promise<unknown>,
): Promise<void> {
  const flags = command.opts<Flags>();
  const absolute = (path: string | undefined): string | undefined => path && resolve(path);
  const settings = withDefaults(
    resolve(source),
    dirname(resolve(source)),
    {
      ...settingsIn(command),
      manpageUrls: absolute(flags.manpageUrls),
      redirects: absolute(flags.redirects),
      confine: absolute(flags.confine),
      nav: absolute(flags.nav ?? flags.experimentalConfig),
    },
    catalogueOf(features),
  );
  report((await withSettings(features, { ...settings, ...more }, work)).diagnostics);
}

const textOf = (path: string | undefined, files: Files): string | undefined => path && files.text(resolve(path))?.text;

const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function mediaFolder(text: string): string {
  const folder = posix.normalize(text).replace(/(?<=.)\/$/, "");
  if (folder !== "." && !isSitePath(folder))
    throw new InvalidArgumentError('It must be a folder inside that of OUT, or "." for that folder itself.');
  return folder;
}

/**
 * The depth of the newer sidebar, or undefined for the older tables. The flags tell which nixos-render-docs the
 * caller's stylesheet expects.
 */
function sidebarDepthOf(flags: Flags, nav: string | undefined, command: Command): number | undefined {
  const isOlder = ["tocDepth", "chunkTocDepth", "sectionTocDepth"].some(
    (key) => command.getOptionValueSource(key) === "cli",
  );
  const isNewer = nav !== undefined || flags.header !== undefined || !flags.navheader;
  return flags.sidebarDepth ?? (isNewer && !isOlder ? 2 : undefined);
}

function leaf(features: readonly Feature[], parent: Command, name: string, description: string): Command {
  const command = parent.command(name).description(description).argument("<IN>").argument("<OUT>");
  return addSettings(command, features, {
    keys: ["revision", "manpageUrls", "confine", "strict", "lenient", "ignore"],
  });
}

const writes =
  (features: readonly Feature[], formatOf: (flags: Flags, files: Files) => ReferenceFormat) =>
  (source: string, out: string, flags: Flags, command: Command): Promise<void> =>
    run(features, source, command, {}, async (project) => {
      const { reference } = await import("../../writers/reference.js");
      const output = reference(formatOf(flags, project.files));
      return runPipeline(project, { source: OPTIONS_EXCERPT, output, publish: toFile(resolve(out)) });
    });

export function nrdProgram(features: readonly Feature[]): Command {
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

  addManual(program, features);
  addOptions(program, features);
  return program;
}

function addManual(program: Command, features: readonly Feature[]): void {
  leaf(
    features,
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
      return run(features, source, command, { ...place, layout: "single", quiet: true }, (project) => {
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
        const job = { source: BOOK, output: site };
        return runBuild({ ...project, settings: { ...settings, nav } }, job, { mayBeSourceFolder: true });
      });
    });
}

function addOptions(program: Command, features: readonly Feature[]): void {
  const options = program.command("options").description("render an options file");

  leaf(features, options, "manpage", "write a man page")
    .option("--header <FILE>", "Roff to put before the options.")
    .option("--footer <FILE>", "Roff to put after them.")
    .action(
      writes(features, ({ header, footer }, files) => ({
        name: "man",
        frame: {
          header: textOf(header, files) ?? NIXOS_FRAME.header,
          footer: textOf(footer, files) ?? NIXOS_FRAME.footer,
        },
      })),
    );
  addMarkdownFlags(leaf(features, options, "commonmark", "write Markdown")).action(writes(features, markdownFormat));
  leaf(features, options, "asciidoc", "write AsciiDoc").action(writes(features, () => ({ name: "asciidoc" })));
}
