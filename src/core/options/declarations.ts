import { homedir } from "node:os";
import { join } from "node:path";
import { isRecord } from "../common/collections.js";
import { encodeUrlPart } from "../common/url.js";
import { isInside, wayTo } from "../host/paths.js";
import type { SourceFile } from "../model/option.js";
import {
  climbsOut,
  fillUrl,
  linkInRepository,
  NIXPKGS_URL,
  pathUnderRoot,
  repositoryOf,
  type SourceLinks,
} from "../settings/source-links.js";

const STORE_FOLDER = /^\/nix\/store\/[^/]+\//;
/** What the module system adds to the file of a module that is an option's value. */
const VIA_OPTION = /, via option .*/s;

export interface Declaration extends SourceFile {
  /** `--source-url` is set, but this file's path within that repository is unknown. */
  lacksRoot?: boolean;
}

/** A path, `{name, url}` or nmd's `{path, url, channelPath}` as a name and a link. Undefined for any other shape. */
export function sourceFileOf(written: unknown, links: SourceLinks): Declaration | undefined {
  if (typeof written === "string") return fromPath(written, links);
  if (!isRecord(written)) return undefined;
  const { name, path, channelPath } = written;
  const url = typeof written.url === "string" && written.url ? written.url : undefined;
  if (typeof name === "string")
    return { name, url: (typeof path === "string" ? linkToOwn(path, written.line, links) : undefined) ?? url };
  if (typeof path !== "string") return undefined;
  if (!url) return fromPath(path, links);
  return { name: typeof channelPath === "string" ? `<${channelPath}>` : path, url };
}

/** The link for a declaration that docbuild wrote, whose path starts at the top of the project. */
function linkToOwn(path: string, line: unknown, links: SourceLinks): string | undefined {
  if (!links.sourceUrl) return undefined;
  const root = repositoryOf(links.folder) ?? links.folder;
  const url = linkInRepository(join(root, path), root, links);
  return url && Number.isInteger(line) ? `${url}#L${line}` : url;
}

/** Adds the line to a file's link, if one of the option's `declarationPositions` is in that file. */
export function withLine(file: SourceFile, written: unknown, positions: unknown): SourceFile {
  if (!Array.isArray(positions) || !file.url || !/^https?:[^#]*$/.test(file.url)) return file;
  // Match by suffix: positions often keep the store path that declarations lack, and a name such as
  // <home-manager/x.nix> has an extra first folder.
  const path = (typeof written === "string" ? written : file.name.replace(/^<[^/]*\/(.*)>$/s, "$1")).replace(
    VIA_OPTION,
    "",
  );
  const endings = [path, `${path}/default.nix`].map((ending) => `/${ending.replace(/^\//, "")}`);
  const position = positions.filter(isRecord).find((one) => endings.some((ending) => `/${one.file}`.endsWith(ending)));
  if (!Number.isInteger(position?.line)) return file;
  const isFolder = !`/${position?.file}`.endsWith(endings[0] as string);
  return {
    ...file,
    url: `${file.url}${isFolder && !file.url.endsWith(".nix") ? "/default.nix" : ""}#L${position?.line}`,
  };
}

function fromPath(written: string, links: SourceLinks): Declaration {
  const via = VIA_OPTION.exec(written)?.[0] ?? "";
  const file = fromFile(written.slice(0, written.length - via.length), links);
  return via ? { ...file, name: file.name + via } : file;
}

function fromFile(written: string, links: SourceLinks): Declaration {
  // Such as `<unknown-file>`.
  if (/^<.*>$/s.test(written)) return { name: written };
  const rooted = pathUnderRoot(written, links);
  if (links.sourceUrl) return inProject(rooted ?? written, links.sourceUrl, links);
  // A file under a `--source-root` is the project's own, so it gets no link to Nixpkgs.
  if (rooted) return { name: rooted };
  if (written.startsWith("/")) return onDisk(written, links);
  if (climbsOut(written, NIXPKGS_URL)) return { name: written };
  return { name: `<nixpkgs/${written}>`, url: fillUrl(NIXPKGS_URL, written, links) };
}

/** A file in the project or the home folder gets no link, since that would publish a local path. */
function onDisk(path: string, { folder }: SourceLinks): SourceFile {
  const holds = (root: string): boolean => root !== "/" && isInside(root, path);
  const project = repositoryOf(folder) ?? folder;
  if (holds(project)) return { name: wayTo(project, path) };
  if (holds(homedir())) return { name: `~/${wayTo(homedir(), path)}` };
  return { name: path, url: `file://${encodeUrlPart(path)}` };
}

function inProject(written: string, template: string, links: SourceLinks): Declaration {
  const unstored = written.replace(STORE_FOLDER, "");
  // Once a root names the project's own store path, any other is a dependency's.
  if (unstored !== written && links.sourceRoot.some((root) => STORE_FOLDER.test(`${root}/`))) return { name: unstored };
  const path = pathUnderRoot(unstored, { ...links, sourceRoot: [links.folder] }) ?? unstored;
  if (path.startsWith("/")) return { ...onDisk(path, links), lacksRoot: true };
  return climbsOut(path, template)
    ? { name: path, lacksRoot: true }
    : { name: path, url: fillUrl(template, path, links) };
}
