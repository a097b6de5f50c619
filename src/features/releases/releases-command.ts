import { resolve } from "node:path";
import { Argument, type Command } from "commander";
import { examples } from "../../cli/flags.js";
import { report } from "../../cli/terminal.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { stagingFor } from "../../core/publish/destinations.js";
import { settingsFromFlags } from "../../core/settings/settings.js";
import { catalogueOf, type Feature } from "../../feature.js";
import { withSettings } from "../../pipeline.js";
import { aliased, removed } from "./edits.js";
import { currentOf, forwardsOf, type ReleaseList } from "./list.js";
import { readReleases } from "./list-file.js";
import { refuseReleaseName } from "./names.js";
import { updateReleases } from "./update.js";

interface Action {
  operands: string[];
  edit?(site: string, list: ReleaseList, ...names: string[]): ReleaseList;
}

const ACTIONS = {
  list: { operands: [] },
  alias: { operands: ["ALIAS", "RELEASE"], edit: aliased },
  remove: { operands: ["NAME"], edit: removed },
} satisfies Record<string, Action>;

export function addReleases(program: Command, features: readonly Feature[]): void {
  const command: Command = program
    .command("releases")
    .summary("list, alias and remove the releases of a site")
    .usage("SITE [list | alias ALIAS RELEASE | remove NAME]")
    .argument("<SITE>", "the folder that was built with --release")
    .addArgument(new Argument("[ACTION]", "what to do").choices(Object.keys(ACTIONS)).default("list"))
    .argument("[NAMES...]", "the releases and aliases to do it with")
    .addHelpText(
      "after",
      examples(
        "docbuild releases site/",
        "docbuild releases site/ alias stable 1.1",
        "docbuild releases site/ remove 1.0",
      ),
    )
    .action(async (site: string, verb: keyof typeof ACTIONS, names: string[]) => {
      const action: Action = ACTIONS[verb];
      if (names.length !== action.operands.length)
        command.error(`error: write it as "docbuild releases ${["SITE", verb, ...action.operands].join(" ")}"`);
      for (const name of names) {
        const complaint = refuseReleaseName(name);
        if (complaint) command.error(`error: no release or alias can be called "${name}": ${complaint}`);
      }
      await run(site, action, names, features);
    });
}

async function run(written: string, { edit }: Action, names: string[], features: readonly Feature[]): Promise<void> {
  const site = resolve(written);
  const { value, diagnostics } = await withSettings(
    features,
    settingsFromFlags(site, {}, catalogueOf(features)),
    async (project) => {
      if (readReleases(site).releases.length === 0)
        throw new FatalError("no-source", `${written} has no releases`, undefined, "build one, with --release NAME");
      if (edit)
        await updateReleases(site, project, stagingFor(project), (list) => ({ list: edit(site, list, ...names) }));
      return readReleases(site);
    },
  );
  report(diagnostics);
  if (value) process.stdout.write(printList(value));
}

function printList(list: ReleaseList): string {
  const forwards = forwardsOf(list);
  const lines = [
    ...list.releases.map(({ name, aliases }) => [name, ...aliases, ...(name === currentOf(list) ? ["(current)"] : [])]),
    ...list.removed.map((name) => [name, `(removed, leads to ${forwards.get(name)})`]),
  ];
  return lines.map((words) => `${words.join("  ")}\n`).join("");
}
