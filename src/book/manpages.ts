import type { Inputs } from "../read/inputs.js";
import { isRecord, jsonLocator, parseJson } from "../read/json.js";
import type { Role } from "../tree/nodes.js";
import { isScriptUrl } from "../tree/url.js";

export type ManpageUrls = ReadonlyMap<string, string>;

export function readManpageUrls(file: string | undefined, inputs: Inputs): ManpageUrls {
  const { diagnostics } = inputs;
  const urls = new Map<string, string>();
  const origin = file === undefined ? undefined : inputs.text(file);
  const json = origin && parseJson(origin, diagnostics);
  if (!origin || json === undefined) return urls;
  const locate = jsonLocator(origin);
  const hint = 'write it as in { "nix.conf(5)": "https://…" }';
  if (!isRecord(json)) diagnostics.report("invalid-json", "this file should map man pages to URLs", locate([]), hint);
  for (const [page, url] of isRecord(json) ? Object.entries(json) : []) {
    if (typeof url !== "string")
      diagnostics.report("invalid-json", `the URL of ${page} is not a string`, locate([page]), hint);
    else if (!isScriptUrl(url)) urls.set(page, url);
    else
      diagnostics.report(
        "unsafe-url",
        `the URL of ${page} could run code, so it is no link`,
        locate([page]),
        "use an https: URL",
      );
  }
  return urls;
}

export function linkManpage(role: Role, urls: ManpageUrls): void {
  const cut = role.value.lastIndexOf("(");
  if (cut > 0) role.value = role.value.slice(0, cut).trim() + role.value.slice(cut).trim();
  role.url = urls.get(role.value);
}
