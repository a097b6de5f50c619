// The sites that host repositories, and how each shows a file.

export interface ForgeKind {
  /** Matches its own host, and those of the installations that have its name. */
  hosts: RegExp;
  /** Its own host, its name there, and what a flake's address calls it. */
  host: string;
  name?: string;
  flakeType?: string;
  /** What stands between a repository's URL and a file's path. */
  view: string;
  /** The same for a commit, where that has a way of its own. */
  commitView?: string;
  edit?: string;
}

export const FORGE_KINDS: readonly ForgeKind[] = [
  {
    hosts: /(^|\.)github\./,
    host: "github.com",
    name: "GitHub",
    flakeType: "github",
    view: "blob/{revision}",
    edit: "edit/{revision}",
  },
  {
    hosts: /(^|\.)gitlab\./,
    host: "gitlab.com",
    name: "GitLab",
    flakeType: "gitlab",
    view: "-/blob/{revision}",
    edit: "-/edit/{revision}",
  },
  {
    hosts: /(^|\.)(codeberg|forgejo|gitea)\./,
    host: "codeberg.org",
    name: "Codeberg",
    view: "src/{revision}",
    commitView: "src/commit/{revision}",
    edit: "_edit/{revision}",
  },
  { hosts: /^git\.sr\.ht$/, host: "git.sr.ht", flakeType: "sourcehut", view: "tree/{revision}/item" },
];

export const forgeKindAt = (host: string): ForgeKind | undefined => FORGE_KINDS.find(({ hosts }) => hosts.test(host));

/** The forge whose own host this is, and not just an installation of it. */
export const forgeOwning = (host: string): ForgeKind | undefined => FORGE_KINDS.find((kind) => kind.host === host);

/** The label of a link to a repository: the forge's name, which needs no translation. */
export function forgeName(url: string): string {
  const host = URL.canParse(url) ? new URL(url).hostname : "";
  return forgeOwning(host)?.name ?? (host || "Git");
}
