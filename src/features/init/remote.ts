import { spawnSync } from "node:child_process";

/** Where a repository is shown on the web. */
export interface Forge {
  /** Its own page. */
  url: string;
  name: string;
  /** Templates, if the kind of forge is known. */
  sourceUrl?: string;
  editUrl?: string;
}

/** By their hosts: what stands between a repository's address and a file's path, to show it and to edit it. */
const FORGES: [host: RegExp, show: string, edit?: string][] = [
  [/(^|\.)github\./, "blob/{revision}", "edit/{revision}"],
  [/(^|\.)gitlab\./, "-/blob/{revision}", "-/edit/{revision}"],
  [/(^|\.)(codeberg|forgejo|gitea)\./, "src/branch/{revision}", "_edit/{revision}"],
  [/^git\.sr\.ht$/, "tree/{revision}/item"],
];

/** Only the host and the path of a remote are kept, so never a user, a password or a token. */
export function forgeOf(remote: string): Forge | undefined {
  const written = remote.includes("://") ? remote : remote.replace(/^(?:[^/]*@)?([^/:]+):\/?/, "ssh://$1/");
  if (!URL.canParse(written)) return undefined;
  const { protocol, origin, hostname, pathname } = new URL(written);
  const path = pathname.replace(/(\.git)?\/*$/, "");
  // An @ that is left belongs to a password with a slash in it.
  if (!hostname || !/^(\/[\w.~%+-]+)+$/.test(path) || /[?#].*@/.test(written)) return undefined;
  // An ssh port is not the web's, and an alias such as github.com-work is only known to ssh.
  const host = hostname
    .toLowerCase()
    .replace(/^(?:(?:alt)?ssh\.)?(github\.com|gitlab\.com|codeberg\.org)(?:[-_].*)?$/, "$1");
  const url = (/^https?:$/.test(protocol) ? origin : `https://${host}`) + path;
  const [, show, edit] = FORGES.find(([pattern]) => pattern.test(host)) ?? [];
  const template = (way?: string): string | undefined => way && `${url}/${way}/{path}`;
  return { url, name: path.slice(path.lastIndexOf("/") + 1), sourceUrl: template(show), editUrl: template(edit) };
}

export interface Checkout {
  root: string;
  forge?: Forge;
  branch: string;
}

/** What git knows of a folder, without asking any server. Undefined outside a repository, or without git. */
export function checkoutOf(folder: string): Checkout | undefined {
  const git = (...words: string[]): string => {
    const { status, stdout } = spawnSync("git", words, { cwd: folder, encoding: "utf8" });
    return status === 0 ? stdout.replace(/\r?\n$/, "") : "";
  };
  const root = git("rev-parse", "--show-toplevel");
  if (!root) return undefined;
  const remotes = git("remote").split("\n");
  const remote = remotes.includes("origin") ? "origin" : remotes[0];
  const theirs = `refs/remotes/${remote}/`;
  const usual = (refs: string): string | undefined =>
    ["main", "master"].find((name) => git("rev-parse", "--verify", "--quiet", refs + name));
  const branch =
    git("symbolic-ref", "--quiet", `${theirs}HEAD`).slice(theirs.length) ||
    usual(theirs) ||
    usual("refs/heads/") ||
    git("symbolic-ref", "--quiet", "--short", "HEAD") ||
    "main";
  return { root, branch, forge: remote ? forgeOf(git("remote", "get-url", "--", remote)) : undefined };
}
