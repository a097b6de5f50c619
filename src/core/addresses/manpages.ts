import { isRecord } from "../common/collections.js";
import { jsonLocator, parseJson, repeatedKeys } from "../common/json.js";
import { isScriptUrl } from "../common/url.js";
import type { Project } from "../settings/project.js";

export type ManpageUrls = ReadonlyMap<string, string>;

export function readManpageUrls(file: string | undefined, { files, diagnostics }: Project): ManpageUrls {
  const urls = new Map<string, string>();
  const origin = file === undefined ? undefined : files.text(file);
  const json = origin && parseJson(origin, diagnostics);
  if (!origin || json === undefined) return urls;
  diagnostics.reportFaults(repeatedKeys(origin.text), origin);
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
