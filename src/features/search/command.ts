import { join, resolve } from "node:path";
import { type Command, Option } from "commander";
import { examples, wholeNumber } from "../../cli/flags.js";
import { report, say } from "../../cli/terminal.js";
import { dataPath } from "../../core/addresses/protocol.js";
import { attempt, FatalError } from "../../core/diagnostics/collector.js";
import { printable } from "../../core/diagnostics/format.js";
import { Files, newHost } from "../../core/host/files.js";
import { folderBehind } from "../../core/site/files.js";
import { dataIn } from "../../core/site/pages/assets.js";
import type { Feature } from "../../feature.js";
import { KINDS, type Kind, type NamesFile, namesName, type TextFile, textName } from "./engine/format.js";
import type { SearchResult } from "./engine/search-index.js";
import { SearchIndex } from "./engine/search-index.js";

interface Flags {
  limit: number;
  kind?: Kind;
  format: "text" | "json";
}

export function addSearch(program: Command, features: readonly Feature[]): void {
  program
    .command("search")
    .summary("search a built site")
    .argument("<SITE>", "the folder of a site")
    .argument("<WORDS...>", "what to look for")
    .option("--limit <N>", "The most results to show.", wholeNumber, 10)
    .addOption(new Option("--kind <KIND>", "Shows only this kind of result.").choices(KINDS))
    .addOption(new Option("--format <FORMAT>", "How to print the results.").choices(["text", "json"]).default("text"))
    .addHelpText(
      "after",
      examples("docbuild search site/ enable nginx", "docbuild search site/ 'services.*.openFirewall' --format json"),
    )
    .action(async (site: string, words: string[], flags: Flags) => {
      const host = newHost();
      const results = await attempt(host.diagnostics, async () => {
        return search(await folderBehind(site, features), words.join(" "), flags, new Files(host));
      });
      report(host.diagnostics);
      if (!results) return;
      process.stdout.write(
        flags.format === "json" ? `${JSON.stringify({ results }, null, 2)}\n` : results.map(printResult).join("\n"),
      );
      if (flags.format === "text" && results.length === 0) say("No match.\n");
    });
}

function search(site: string, query: string, { limit, kind }: Flags, files: Files): SearchResult[] {
  const folder = resolve(site);
  const load = (name: string): unknown => {
    const file = join(folder, dataPath(name));
    try {
      return dataIn((files.isFile(file) && files.text(file)?.text) || "");
    } catch {
      const hint = "name the folder that docbuild built, and build it without --no-search";
      throw new FatalError("no-search-index", `${site} has no search index, or a damaged one`, undefined, hint);
    }
  };
  const own = load(namesName()) as NamesFile;
  const manuals = [own, ...(own.others ?? []).map((_, index) => load(namesName(index + 1)) as NamesFile)];
  const index = new SearchIndex(manuals);
  for (const [manual, { pieceCount }] of manuals.entries())
    for (let piece = 0; piece < pieceCount; piece++) index.addTexts(load(textName(piece, manual)) as TextFile, manual);
  return index.search(query).results(limit, kind && { kind });
}

function printResult(result: SearchResult): string {
  const { title, kind, type, default: value, place, snippet, url, guess, manual, systems } = result;
  const urls = systems?.map((system) => `${system.name}: ${system.url}`) ?? [url];
  const facts = [manual, kind, type, value && `default ${value}`, kind === "option" ? "" : place]
    .filter(Boolean)
    .join(" · ");
  return [
    guess ? `${title} (a guess: ${guess})` : title,
    ...[facts, snippet, ...urls].filter(Boolean).map((line) => `  ${line}`),
  ]
    .map((line) => `${printable(line)}\n`)
    .join("");
}
