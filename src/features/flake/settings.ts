import { join } from "node:path";
import { encodeUrlPart, forgeName } from "../../core/common/url.js";
import type { Files, Host } from "../../core/host/files.js";
import { type Checkout, checkoutOf, repositoryShownBy } from "../../core/host/git-remote.js";
import { isInside, repositoryAround } from "../../core/host/paths.js";
import type { Configuration } from "../../core/settings/catalogue.js";
import type { Settings } from "../../core/settings/settings.js";
import type { Feature } from "../../feature.js";

type Links = Pick<Configuration, "link" | "sourceUrl" | "editUrl" | "revision">;

export const GUIDE_FOLDERS = ["doc", "docs"];

/** The settings of a flake's manual: links from its git remote, and another tool's book as the source if it has one. */
export function withFlake(settings: Settings, files: Files, _: Host, features: readonly Feature[]): Settings {
  const { folder: flake, confine } = settings;
  const configFiles = features.flatMap(({ sources = [] }) => sources.flatMap(({ configFile = [] }) => configFile));
  const book = [".", ...GUIDE_FOLDERS, "manual", ...GUIDE_FOLDERS.map((name) => `${name}/manual`)]
    .map((name) => join(flake, name))
    .find((folder) => configFiles.some((name) => files.isFile(join(folder, name))));
  const repository = repositoryAround(flake);
  const root = repository && isInside(confine ?? "/", repository) ? repository : undefined;
  const links = linksOf(root ? checkoutOf(root) : undefined, settings);
  const sourceRoot = settings.sourceRoot.length > 0 ? settings.sourceRoot : [root ?? flake];
  const redirects = join(book ?? flake, "redirects.json");
  return {
    ...settings,
    ...links,
    ...(book && { source: book, folder: book }),
    given: { ...settings.given, ...links, sourceRoot },
    sourceRoot,
    redirects: settings.redirects ?? (files.isFile(redirects) ? redirects : undefined),
    flake,
    // One module that fails must not cost the manual.
    asWarnings: ["invalid-module"],
  };
}

function linksOf(checkout: Checkout | undefined, { given, release }: Settings): Links {
  const url = repositoryShownBy(given.sourceUrl) ?? checkout?.forge?.url;
  if (url === undefined) return {};
  const isLinked = Object.values(given.link ?? {}).includes(url);
  const link = { ...(!isLinked && { [forgeName(url)]: url }), ...given.link };
  if (!checkout?.forge?.sourceUrl || checkout.forge.url !== url) return { link };
  const { forge, branch, pinned, commit } = checkout;
  return {
    link,
    sourceUrl: given.sourceUrl ?? forge.sourceUrl,
    // A tag cannot be edited, so this names the branch itself.
    editUrl: given.editUrl ?? forge.editUrl?.replace("{revision}", () => encodeUrlPart(branch)),
    // The lines of a release must stay where they were when the branch moves on.
    revision: given.revision ?? pinned ?? ((release !== undefined && commit) || branch),
  };
}
