import { isRecord } from "../../common/collections.js";
import { encodeUrlPart } from "../../common/url.js";
import { fillUrl, NIXPKGS_URL, pathUnderRoot, type SourceLinks } from "../../config/source-links.js";
import type { SourceFile } from "../../model/option.js";

const STORE_FOLDER = /^\/nix\/store\/[^/]+\//;

/** A path, `{name, url}` or nmd's `{path, url, channelPath}` as a name and a link. Undefined for any other shape. */
export function sourceFileOf(written: unknown, links: SourceLinks): SourceFile | undefined {
  if (typeof written === "string") return fromPath(written, links);
  if (!isRecord(written)) return undefined;
  const { name, path, channelPath } = written;
  const url = typeof written.url === "string" && written.url ? written.url : undefined;
  if (typeof name === "string") return { name, url };
  if (typeof path !== "string") return undefined;
  if (!url) return fromPath(path, links);
  return { name: typeof channelPath === "string" ? `<${channelPath}>` : path, url };
}

function fromPath(written: string, links: SourceLinks): SourceFile {
  const { sourceUrl } = links;
  const rooted = pathUnderRoot(written, links);
  const path = rooted ?? (sourceUrl ? written.replace(STORE_FOLDER, "") : written);
  if (path.startsWith("/")) return { name: path, url: `file://${encodeUrlPart(path)}` };
  if (sourceUrl) return { name: path, url: fillUrl(sourceUrl, path, links) };
  // A root says that the file is the project's own, and so not in Nixpkgs.
  return rooted ? { name: path } : { name: `<nixpkgs/${path}>`, url: fillUrl(NIXPKGS_URL, path, links) };
}
