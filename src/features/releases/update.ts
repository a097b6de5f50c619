import { renameSync } from "node:fs";
import { join } from "node:path";
import { RELEASES } from "../../core/common/names.js";
import { isHtmlName } from "../../core/common/url.js";
import { FatalError } from "../../core/diagnostics/collector.js";
import { displayPath } from "../../core/diagnostics/origin.js";
import { linkTargetOf, statOf } from "../../core/host/paths.js";
import type { Destination, StageFiles } from "../../core/publish/destinations.js";
import { Publisher } from "../../core/publish/publisher.js";
import { writing } from "../../core/publish/writing.js";
import type { Project } from "../../core/settings/project.js";
import type { Settings } from "../../core/settings/settings.js";
import type { OutputFile } from "../../core/site/output.js";
import { checkRuleCount } from "../../core/site/pages/forwarding.js";
import { currentOf, forwardsOf, namesOf, type ReleaseList } from "./list.js";
import { hasReleases, printReleases, readReleases } from "./list-file.js";
import { listWithRelease } from "./placement.js";
import { aliasFiles, type BuiltRelease, DESCRIPTIONS, rootFiles } from "./root.js";
import { stubsTo } from "./stubs.js";
import { type Contents, contentsOf, inventoryPages, pagesIn, surveyRelease } from "./survey.js";

/** A release goes into its own folder of the site. A plain build must not replace a site that has releases. */
export function destinationFor(settings: Settings): Destination {
  const { release } = settings;
  if (release === undefined) return { guard: refuseSiteOfReleases };
  return {
    publish: (site, files, project, stageFiles) =>
      updateReleases(site, project, stageFiles, (before) => ({
        list: listWithRelease(site, before, release, settings),
        built: { name: release, files },
      })),
  };
}

function refuseSiteOfReleases(output: string): void {
  if (!hasReleases(output)) return;
  const message = `${displayPath(output)} holds releases, whose addresses a plain build would break`;
  throw new FatalError("unsafe-output", message, undefined, "give --release NAME, or choose another output folder");
}

interface ReleaseUpdate {
  list: ReleaseList;
  /** The release that is built, if any. */
  built?: { name: string; files: OutputFile[] };
}

/**
 * Changes a site's releases, under the root's lock. Everything is staged before the first commit, and each target is
 * committed before what links to it.
 */
export async function updateReleases(
  site: string,
  project: Project,
  stageFiles: StageFiles,
  plan: (before: ReleaseList) => ReleaseUpdate,
): Promise<void> {
  const { against, earlierRelease } = project.settings;
  // Only an explicit --against allows replacing another site.
  const succeeds = against === earlierRelease ? undefined : against;
  const root = await Publisher.open(site, project, { succeeds });
  const opened = [root];
  const stage = async (folder: string, files: OutputFile[], home = folder): Promise<Publisher> => {
    if (linkTargetOf(folder) !== undefined)
      throw new FatalError("unsafe-output", `${displayPath(folder)} is a link`, undefined, "remove the link");
    const publisher = await Publisher.open(folder, project, { home, succeeds });
    opened.unshift(publisher);
    await stageFiles(publisher, files);
    return publisher;
  };
  try {
    const before = readReleases(site);
    const { list, built } = plan(before);

    // A new release is built in the staging folder, and then renamed into place in one step.
    const home = built && join(site, built.name);
    const folder = home && (statOf(home) ? home : join(root.stage.folder, "release"));
    const release = built && folder ? await stage(folder, built.files, home) : undefined;

    const inFolder = (name: string): Contents => contentsOf(join(site, name));
    const releases = new Map(
      list.releases.map(({ name }) => [name, surveyRelease(name, (name === built?.name && release) || inFolder(name))]),
    );
    const destination = (name: string): BuiltRelease => {
      const release = releases.get(name) as BuiltRelease;
      if (release.pages().size > 0) return release;
      const hint = `restore it, or run "docbuild releases ${displayPath(site)} remove ${name}"`;
      throw new FatalError(
        "unsafe-output",
        `the release ${displayPath(join(site, name))} has no pages`,
        undefined,
        hint,
      );
    };

    const [aliases, removed]: [Publisher[], Publisher[]] = [[], []];
    const earlier = before.releases.length > 0 ? forwardsOf(before) : undefined;
    for (const [name, to] of forwardsOf(list)) {
      if (built && to !== built.name && to === earlier?.get(name)) continue;
      const isRemoved = list.removed.includes(name);
      const pages = [...pagesIn(inFolder(name)), ...(isRemoved ? [] : destination(to).pages())];
      const stubs = stubsTo(destination(to), pages, { folder: `${name}/`, baseUrl: list.baseUrl });
      const files = isRemoved ? stubs : [...stubs, ...aliasFiles(destination(to))];
      (isRemoved ? removed : aliases).push(await stage(join(site, name), files));
    }

    const current = destination(currentOf(list));
    const files = rootFiles(list, [...releases.values()], current);
    checkRuleCount(files, project.diagnostics);
    if (!hasReleases(site)) keepPlainFiles(site, root, files);
    const stubs = rootStubs(site, root, list, current, built ? [...destination(built.name).pages()] : []);
    const listFile = { path: RELEASES, overwrites: true, render: () => printReleases(list) };
    await stageFiles(root, [listFile, ...files, ...stubs]);
    if (project.diagnostics.hasErrors) return;

    release?.commit();
    if (home && folder && folder !== home) {
      release?.close();
      writing(home, () => renameSync(folder, home));
    }
    for (const publisher of [...aliases, root, ...removed]) publisher.commit();
  } finally {
    for (const publisher of opened) publisher.close();
  }
}

/**
 * When a plain site gets its first release, keeps the files that nothing replaces, such as images, by dropping them
 * from the manifest.
 */
function keepPlainFiles(site: string, root: Publisher, successors: OutputFile[]): void {
  const succeeded = new Set([...inventoryPages(contentsOf(site)), ...successors.map(({ path }) => path)]);
  root.disown((path) => !succeeded.has(path) && !isOfEverySite(path));
}

/** The root's redirect stubs, one for each page that it ever had. */
function rootStubs(
  site: string,
  root: Publisher,
  list: ReleaseList,
  current: BuiltRelease,
  newPages: string[],
): OutputFile[] {
  const isFirst = !hasReleases(site);
  const plainPages = isFirst ? inventoryPages(contentsOf(site)) : [];
  const folders = new Set(namesOf(list).map((name) => name.toLowerCase()));
  const pages = [...current.pages(), ...newPages, ...plainPages, ...root.ownPaths().filter(isHtmlName)].filter(
    (page) => page !== "404.html" && !folders.has((page.split("/")[0] as string).toLowerCase()),
  );
  // On the first release, the index.html stub must not yield to an existing file, or another site's front page would go
  // on being served.
  return stubsTo(current, pages, { folder: "", baseUrl: list.baseUrl }).map((stub) =>
    isFirst && stub.path === "index.html" ? { ...stub, yields: undefined } : stub,
  );
}

const isOfEverySite = (path: string): boolean =>
  /^(assets\/.*|404\.html|_redirects|\.nojekyll|sitemap\.xml)$/.test(path) || DESCRIPTIONS.includes(path);
