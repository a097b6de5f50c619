// Settings that nobody gave: those that follow from another tool's configuration, and from the git remote.
import { resolve } from "node:path";
import { forgeName } from "../common/forges.js";
import { encodeUrlPart } from "../common/url.js";
import { checkoutOf, forgeOf, repositoryShownBy } from "../host/git-remote.js";
import { isInside, repositoryAround, wayTo } from "../host/paths.js";
import type { Configuration, SettingKey } from "./catalogue.js";
import type { Settings } from "./settings.js";

/** What another tool's configuration says, or a flake's place. */
export interface SiteSettings {
  /** Its paths are absolute. */
  configuration?: Omit<Configuration, "link" | "editUrl">;
  /** The folder of the configuration. */
  home: string;
  repository?: string;
  /** Where a file is edited, and the folder that its `{path}` starts at. */
  edit?: { url: string; from: string };
}

/** Fills in what the user did not give. Flags and docbuild.json win. */
export function withSiteSettings(settings: Settings, site: SiteSettings): Settings {
  const isOpen = ([key, value]: [string, unknown]): boolean =>
    value !== undefined && settings.given[key as SettingKey] === undefined;
  const { link, ...links } = linksOf(settings, site);
  const defaults = Object.entries({ ...site.configuration, ...links }).filter(isOpen);
  return { ...settings, ...Object.fromEntries(defaults), link };
}

type Links = Pick<Settings, "link" | "sourceUrl" | "editUrl"> &
  Partial<Pick<Settings, "sourceRoot" | "revision" | "branchCommit">>;

/** The branch of an edit URL, and the folders that it names before `{path}`. */
const EDIT_URL = /^.*?\/\/.*?\/(?:edit|_edit|blob)\/([^/]+)\/(.*)\{path\}$/;

/** An edit URL whose `{path}` starts at `root`. Undefined if its folders are not those of the files. */
function fromRoot({ url, from }: NonNullable<SiteSettings["edit"]>, root: string): string | undefined {
  const way = wayTo(root, from);
  if (!way) return url;
  return url.includes(`/${way}/{path}`) ? url.replace(`/${way}/{path}`, "/{path}") : undefined;
}

function readableRepository(folder: string, confine = "/"): string | undefined {
  const around = repositoryAround(folder);
  return around && isInside(confine, around) ? around : undefined;
}

/**
 * The revision for links whose lines must not move. The checked-out one takes the place of the repository's default
 * branch, also where docbuild.json names that, as `init` makes it do.
 */
export function fixedRevision({ branchCommit, revision, sourceUrl, folder, confine, placeOf }: Settings): string {
  if (branchCommit) return branchCommit;
  const repository = sourceUrl && placeOf("revision") && readableRepository(folder, confine);
  if (!repository) return revision;
  const { forge, branch, pinned, commit } = checkoutOf(repository);
  return (forge?.sourceUrl === sourceUrl && branch === revision && (pinned ?? commit)) || revision;
}

function linksOf({ given, confine, sourceRoot }: Settings, { home, repository, edit }: SiteSettings): Links {
  const checkedOut = readableRepository(home, confine);
  const checkout = checkedOut === undefined ? undefined : checkoutOf(checkedOut);
  const [, editedBranch, lead = ""] = EDIT_URL.exec(edit?.url ?? "") ?? [];
  // Without a repository, the folders in the edit URL say how far up its top lies.
  const implied =
    edit && `${edit.from}/`.endsWith(`/${lead}`) ? resolve(edit.from, lead.replace(/[^/]+/g, "..")) : home;
  const root = sourceRoot.find((folder) => isInside(folder, home)) ?? checkedOut ?? implied;
  const url = repositoryShownBy(given.sourceUrl) ?? repository ?? checkout?.forge?.url;
  const forge = url === undefined ? undefined : forgeOf(url);
  const branch = editedBranch ?? (checkout?.forge && checkout.branch);
  const isLinked = url === undefined || Object.values(given.link ?? {}).includes(url);
  const editUrl = edit && fromRoot(edit, root);
  return {
    link: { ...(!isLinked && { [forgeName(url)]: url }), ...given.link },
    sourceRoot: [root],
    sourceUrl: forge?.sourceUrl,
    // A tag cannot be edited, so this names the branch itself.
    editUrl: editUrl ?? (branch && forge?.editUrl?.replace("{revision}", () => encodeUrlPart(branch))),
    revision: forge?.sourceUrl && (checkout?.pinned ?? (branch || "HEAD")),
    branchCommit: forge?.sourceUrl && !checkout?.pinned && given.revision === undefined ? checkout?.commit : undefined,
  };
}
