import { createHash } from "node:crypto";
import { isRecord } from "../../core/common/collections.js";
import { FORGE_KINDS, forgeKindAt } from "../../core/common/forges.js";
import { NIX_STORE } from "../../core/host/confinement.js";

/** An input of a flake, as its lock file has it. */
export interface LockedInput {
  name: string;
  /** The address of its files at the locked revision, which a path follows. */
  url?: string;
}

/** The inputs in a lock file, by their store paths. The paths follow from the hashes, so nothing is fetched. */
export function lockedInputsIn(lockText: string): Map<string, LockedInput> {
  const inputs = new Map<string, LockedInput>();
  let lock: unknown;
  try {
    lock = JSON.parse(lockText);
  } catch {
    // Nix reports this, if it needs the file.
    return inputs;
  }
  if (!isRecord(lock) || !isRecord(lock.nodes)) return inputs;
  // Breadth first, so that an input has the name that the nearest flake gives it.
  const names = new Map([[String(lock.root), ""]]);
  for (const [key, name] of names) {
    const node = lock.nodes[key];
    if (!isRecord(node)) continue;
    for (const [inner, link] of Object.entries(isRecord(node.inputs) ? node.inputs : {}))
      if (typeof link === "string" && !names.has(link)) names.set(link, inner);
    if (!isRecord(node.locked) || typeof node.locked.narHash !== "string") continue;
    const path = storePathOf(node.locked.narHash);
    if (!inputs.has(path)) inputs.set(path, { name, url: urlOf(node.locked) });
  }
  return inputs;
}

const BASE_32 = "0123456789abcdfghijklmnpqrsvwxyz";

/** Where Nix keeps a fetched tree, as the "Store Path Specification" of its manual says. */
function storePathOf(narHash: string): string {
  const hash = Buffer.from(narHash.replace(/^sha256-/, ""), "base64").toString("hex");
  const digest = createHash("sha256").update(`source:sha256:${hash}:${NIX_STORE}:source`).digest();
  const folded = digest.reduce((sum, byte, at) => sum ^ (BigInt(byte) << BigInt(8 * (at % 20))), 0n);
  const digits = Array.from(folded.toString(32).padStart(32, "0"), (digit) => BASE_32[Number.parseInt(digit, 32)]);
  return `${NIX_STORE}/${digits.join("")}-source`;
}

function urlOf({ type, host, owner, repo, url, rev }: Record<string, unknown>): string | undefined {
  const named = FORGE_KINDS.find(({ flakeType }) => flakeType !== undefined && flakeType === type);
  const address = named ? `https://${host ?? named.host}/${owner}/${repo}` : type === "git" ? String(url) : "";
  if (typeof rev !== "string" || !/^\w+$/.test(rev) || !URL.canParse(address)) return undefined;
  // Only the host and the path, so that no user name or token is published.
  const { protocol, host: withPort, hostname, pathname } = new URL(address);
  const kind = named ?? forgeKindAt(hostname);
  const view = kind?.commitView ?? kind?.view;
  const path = pathname.replace(/(\.git)?\/*$/, "").replace(/%2F/gi, "/");
  return view && `https://${protocol === "https:" ? withPort : hostname}${path}/${view.replace("{revision}", rev)}/`;
}
