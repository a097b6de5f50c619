import { forgeKindAt } from "../common/forges.js";

/** Where a repository is shown on the web. */
interface Forge {
  /** The repository's home page. */
  url: string;
  /** URL templates to view and to edit a file. Absent for an unknown forge. */
  sourceUrl?: string;
  editUrl?: string;
}

/** The web address of a git remote. Only its host and path are kept, so that no user name, password or token leaks. */
export function forgeOf(remote: string): Forge | undefined {
  const written = remote.includes("://") ? remote : remote.replace(/^(?:[^/]*@)?([^/:]+):\/?/, "ssh://$1/");
  if (!URL.canParse(written)) return undefined;
  const { protocol, origin, hostname, pathname } = new URL(written);
  const path = pathname.replace(/(\.git)?\/*$/, "");
  // Refuse a URL with a leftover @, which means that a part of a password was parsed as the path.
  if (!hostname || !/^(\/[\w.~%+-]+)+$/.test(path) || /[?#].*@/.test(written)) return undefined;
  // Map ssh host names, such as ssh.github.com or the alias github.com-work, to the web host.
  const host = hostname
    .toLowerCase()
    .replace(/^(?:(?:alt)?ssh\.)?(github\.com|gitlab\.com|codeberg\.org)(?:[-_].*)?$/, "$1");
  const url = (/^https?:$/.test(protocol) ? origin : `https://${host}`) + path;
  const { view, edit } = forgeKindAt(host) ?? {};
  const template = (way?: string): string | undefined => way && `${url}/${way}/{path}`;
  return { url, sourceUrl: template(view), editUrl: template(edit) };
}

export interface Checkout {
  forge?: Forge;
  /** The remote's default branch. */
  branch: string;
  /** Empty before the first commit. */
  commit: string;
  /** The tag or commit that is checked out, if no branch is. */
  pinned?: string;
}

/** What git knows of a repository, without asking any server. Without git, that is nothing. */
export function checkoutOf(folder: string): Checkout {
  // Node takes long to load this module, and most builds never ask git.
  const { spawnSync } = process.getBuiltinModule("node:child_process");
  const git = (...words: string[]): string => {
    const { status, stdout } = spawnSync("git", words, { cwd: folder, encoding: "utf8" });
    return status === 0 ? stdout.replace(/\r?\n$/, "") : "";
  };

  const remotes = git("remote").split("\n");
  const remote = remotes.includes("origin") ? "origin" : remotes[0];
  const theirs = `refs/remotes/${remote}/`;
  const usual = (refs: string): string | undefined =>
    ["main", "master"].find((name) => git("rev-parse", "--verify", "--quiet", refs + name));
  const current = git("symbolic-ref", "--quiet", "--short", "HEAD");
  const commit = git("rev-parse", "--verify", "--quiet", "HEAD");
  const branch =
    git("symbolic-ref", "--quiet", `${theirs}HEAD`).slice(theirs.length) ||
    usual(theirs) ||
    usual("refs/heads/") ||
    current ||
    "main";
  const pinned = current || !commit ? undefined : git("describe", "--tags", "--exact-match") || commit;
  return { branch, commit, pinned, forge: remote ? forgeOf(git("remote", "get-url", "--", remote)) : undefined };
}

/** The home page of the repository whose files a `sourceUrl` shows, if that has the form of a known forge. */
export const repositoryShownBy = (sourceUrl = ""): string | undefined =>
  /^(https?:\/\/[^/]+\/.+?)\/(?:-\/)?(?:blob|tree|src)\/(?:branch\/)?[^/]+\/(?:item\/)?\{path\}$/.exec(sourceUrl)?.[1];
