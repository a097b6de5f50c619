import type { Node } from "jsonc-parser";
import { jsonTree, parseJson } from "../common/json.js";
import { memoize } from "../common/memoize.js";
import { decodeUrlPart, isSitePath } from "../common/url.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import type { Range } from "../diagnostics/lines.js";
import type { FileOrigin } from "../diagnostics/origin.js";
import type { Address, Forward } from "../model/address.js";

export interface WrittenAddress extends Address {
  text: string;
  at: Range;
}

export interface RedirectEntry {
  id: string;
  keyAt: Range;
  /** From the key to the end of its list. */
  at: Range;
  /** The current address, then the former ones. */
  addresses: WrittenAddress[];
}

export interface RedirectsFile {
  origin: FileOrigin;
  /** The entries as they are written, so a key may be there twice. */
  entries: RedirectEntry[];
  /** Whether the whole file was understood. Only then is it safe to write it back. */
  isWhole: boolean;
}

/** A page inside the site, with or without an anchor. A folder stands for the page that hosts serve for it. */
export function parseAddress(text: string): Address | undefined {
  const usual = /^(\w[\w.-]*)#([\w.-]+)$/.exec(text);
  if (usual) return { page: usual[1] as string, id: usual[2] as string };
  const [, path = "", id] = /^([^#]*)(?:#(.*))?$/s.exec(text) ?? [];
  const page = path.endsWith("/") ? `${path}index.html` : path;
  const isValid =
    isSitePath(page) && isSitePath(decodeUrlPart(page)) && page.trim() === page && id !== "" && !/\p{Cc}/u.test(text);
  return isValid ? { page: decodeUrlPart(page), id: decodeUrlPart(id ?? "") } : undefined;
}

const treeOf = memoize(({ text }: FileOrigin): Node | undefined => jsonTree(text));

const rangeOfNode = ({ offset, length }: Node): Range => ({ offset, length });

/**
 * Returns undefined unless the file is a JSON object. It reads the syntax tree, as `JSON.parse` hides repeated keys.
 */
export function parseRedirects(origin: FileOrigin, diagnostics: Diagnostics): RedirectsFile | undefined {
  if (parseJson(origin, diagnostics) === undefined) return undefined;
  const file: RedirectsFile = { origin, entries: [], isWhole: true };
  const refuse = (message: string, at: Range | undefined, hint: string): undefined => {
    file.isWhole = false;
    diagnostics.report("redirect-invalid", message, origin.locate(at), hint);
  };
  const addressesIn = (node: Node): WrittenAddress[] => {
    const address = node.type === "string" ? parseAddress(node.value) : undefined;
    if (address) return [{ page: address.page, id: address.id, text: node.value, at: rangeOfNode(node) }];
    const written = origin.text.slice(node.offset, node.offset + Math.min(node.length, 200)).replace(/\s*\n\s*/g, " ");
    refuse(`${written} is no address in the site`, node, ADDRESS_HINT);
    return [];
  };
  const tree = treeOf(origin);
  if (tree?.type !== "object") {
    const hint = 'write it as in { "sec-a": ["index.html#sec-a"] }';
    return refuse("this file should map ids to lists of addresses", undefined, hint);
  }
  for (const property of tree.children ?? []) {
    const [key, list] = property.children as [Node, Node];
    const id: string = key.value;
    if (list.type !== "array") refuse(`the entry "${id}" is not a list`, list, `write ["index.html#${id}"]`);
    const addresses = list.type === "array" ? (list.children ?? []).flatMap(addressesIn) : [];
    file.entries.push({ id, keyAt: rangeOfNode(key), at: rangeOfNode(property), addresses });
  }
  return file;
}

const ADDRESS_HINT = 'write "page.html#anchor", "page.html" or "folder/", relative to the site and inside it';

export const forwardsIn = ({ entries }: RedirectsFile): Forward[] =>
  entries.flatMap(({ id: successor, addresses }) =>
    addresses
      .slice(1)
      .map(({ page, id }): Forward => ({ from: { page, id }, to: { page: "", id: successor }, kind: "recorded" })),
  );
