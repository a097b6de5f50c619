import type { Node as JsonNode } from "jsonc-parser";
import type { FormerAddress } from "../book/targets.js";
import type { Diagnostics } from "../diagnostics/collector.js";
import type { FileOrigin } from "../diagnostics/origin.js";
import { jsonTree, parseJson } from "../read/json.js";
import type { Address, Range } from "../tree/nodes.js";
import { decodeUrlPart, isSitePath } from "../tree/url.js";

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
  /** As they are written, so a key may be there twice. */
  entries: RedirectEntry[];
  /** Whether nothing had to be skipped. Only then is it safe to write the file back. */
  isWhole: boolean;
}

export const addressText = ({ page, id }: Address): string => (id ? `${page}#${id}` : page);

/** A page inside the site, with or without an anchor. */
export function parseAddress(text: string): Address | undefined {
  const [, page = "", id] = /^([^#]*)(?:#(.*))?$/s.exec(text) ?? [];
  const isValid =
    isSitePath(page) && isSitePath(decodeUrlPart(page)) && page.trim() === page && id !== "" && !/\p{Cc}/u.test(text);
  return isValid ? { page: decodeUrlPart(page), id: decodeUrlPart(id ?? "") } : undefined;
}

const rangeOf = ({ offset, length }: JsonNode): Range => ({ offset, length });

/** Undefined if the file is not a JSON object. */
export function parseRedirects(origin: FileOrigin, diagnostics: Diagnostics): RedirectsFile | undefined {
  if (parseJson(origin, diagnostics) === undefined) return undefined;
  const file: RedirectsFile = { origin, entries: [], isWhole: true };
  const refuse = (message: string, node: JsonNode | undefined, hint: string): void => {
    file.isWhole = false;
    diagnostics.report("redirect-invalid", message, origin.locate(node), hint);
  };
  const tree = jsonTree(origin.text);
  if (tree?.type !== "object") {
    refuse("this file should map ids to lists of addresses", tree, 'write it as in { "sec-a": ["index.html#sec-a"] }');
    return undefined;
  }
  for (const property of tree.children ?? []) {
    const [key, list] = property.children as [JsonNode, JsonNode];
    const entry: RedirectEntry = { id: key.value, keyAt: rangeOf(key), at: rangeOf(property), addresses: [] };
    file.entries.push(entry);
    if (list.type !== "array")
      refuse(`the entry "${entry.id}" is not a list`, list, `write ["index.html#${entry.id}"]`);
    for (const item of list.type === "array" ? (list.children ?? []) : []) {
      const address = item.type === "string" ? parseAddress(item.value) : undefined;
      if (address) entry.addresses.push({ ...address, text: item.value, at: rangeOf(item) });
      else {
        const written = origin.text.slice(item.offset, item.offset + Math.min(item.length, 200));
        refuse(
          `${written} is no address in the site`,
          item,
          'write "page.html#anchor" or "page.html", relative to the site and inside it',
        );
      }
    }
  }
  return file;
}

export function formerAddressesIn(file: RedirectsFile | undefined): FormerAddress[] {
  return (file?.entries ?? []).flatMap(({ id: successor, addresses }) =>
    addresses.slice(1).map(({ page, id }) => ({ page, id, successor })),
  );
}
