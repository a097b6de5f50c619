import { isRecord } from "../common/collections.js";
import { parseJson } from "../common/json.js";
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
  /** As they are written, so a key may be there twice. */
  entries: RedirectEntry[];
  /** Whether nothing had to be skipped. Only then is it safe to write the file back. */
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

/** In a text that is known to be valid JSON: a string, a bracket or another value. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}"]+/g;

const stringOf = (token: string): string => (token.includes("\\") ? JSON.parse(token) : token.slice(1, -1));

/** Undefined if the file is not a JSON object. It goes by tokens, since `JSON.parse` hides a key that is there twice. */
export function parseRedirects(origin: FileOrigin, diagnostics: Diagnostics): RedirectsFile | undefined {
  const json = parseJson(origin, diagnostics);
  if (json === undefined) return undefined;
  const file: RedirectsFile = { origin, entries: [], isWhole: true };
  const refuse = (message: string, at: Range | undefined, hint: string): undefined => {
    file.isWhole = false;
    diagnostics.report("redirect-invalid", message, origin.locate(at), hint);
  };
  if (!isRecord(json)) {
    return refuse(
      "this file should map ids to lists of addresses",
      undefined,
      'write it as in { "sec-a": ["index.html#sec-a"] }',
    );
  }
  let depth = 0;
  let entry: RedirectEntry | undefined;
  let isInList = false;
  for (const match of origin.text.matchAll(TOKEN)) {
    const token = match[0];
    const at = { offset: match.index, length: token.length };
    if (token === "]" || token === "}") depth--;
    else if (depth === 1 && !entry) {
      entry = { id: stringOf(token), keyAt: at, at, addresses: [] };
      file.entries.push(entry);
      continue;
    } else if (depth === 1 && entry) {
      isInList = token === "[";
      if (!isInList) refuse(`the entry "${entry.id}" is not a list`, at, `write ["index.html#${entry.id}"]`);
    } else if (depth === 2 && isInList) {
      const text = token.startsWith('"') ? stringOf(token) : undefined;
      const address = text === undefined ? undefined : parseAddress(text);
      if (address) entry?.addresses.push({ page: address.page, id: address.id, text: text as string, at });
      else refuse(`${token.slice(0, 200)} is no address in the site`, at, ADDRESS_HINT);
    }
    if (token === "[" || token === "{") depth++;
    if (depth === 1 && entry) {
      entry.at = { offset: entry.keyAt.offset, length: at.offset + at.length - entry.keyAt.offset };
      entry = undefined;
    }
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
