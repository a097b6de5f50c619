import { readFileSync } from "node:fs";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { type AddressInfo, isIP } from "node:net";
import { hostname } from "node:os";
import { contentTypeOf } from "../../core/common/content-types.js";
import { decodeUrlPart, isHtmlName } from "../../core/common/url.js";
import { errorCode, FatalError, systemReason } from "../../core/diagnostics/collector.js";
import { packageFile } from "../../core/host/package-files.js";
import type { LiveSite } from "./live-site.js";
import { PREVIEW_SCRIPT, PREVIEW_STATE } from "./protocol.js";

export const DEFAULT_HOST = "127.0.0.1";
const DEFAULT_PORT = 3000;
const PORTS_TO_TRY = 20;

const NO_SITE = `<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"/><meta name="viewport" content="width=device-width, initial-scale=1"/>
<meta name="color-scheme" content="light dark"/><title>No site yet</title></head>
<body><main><h1>No site yet</h1><p>This page loads by itself once the faults are mended.</p></main></body></html>
`;

const isEveryAddress = (host: string): boolean => host === "0.0.0.0" || host === "::";

/**
 * Checks the Host header, against DNS rebinding: another site could point its own name at this machine. A bare IP
 * address cannot be abused that way.
 */
function isKnownHost(header: string | undefined, host: string): boolean {
  const name = /^(?:\[([^\]]+)\]|([^:]+))(?::\d+)?$/
    .exec(header?.toLowerCase() ?? "")
    ?.slice(1)
    .join("");
  if (!name) return false;
  if (["localhost", "127.0.0.1", "::1", host.toLowerCase()].includes(name) || name.endsWith(".localhost")) return true;
  const machine = hostname().toLowerCase();
  return isEveryAddress(host) && (isIP(name) !== 0 || name === machine || name === `${machine}.local`);
}

/** Serves a live site. Files come from its table alone, so no path can reach the disk. */
export async function serve(
  site: LiveSite,
  host: string,
  port: number | undefined,
): Promise<{ url: string; server: Server }> {
  const server = createServer((request, response) => {
    const refuse = (status: number, text: string): void => send(response, status, "refusal.txt", `${text}\n`);
    if (!isKnownHost(request.headers.host, host))
      refuse(403, "This preview does not answer to that host name. Start it with --host NAME.");
    else if (request.method !== "GET" && request.method !== "HEAD") refuse(405, "This preview can only be read.");
    else answer(site, request, response).catch((error: Error) => refuse(500, error.message));
  });
  const ports =
    port === undefined ? [...Array.from({ length: PORTS_TO_TRY }, (_, index) => DEFAULT_PORT + index), 0] : [port];
  for (const candidate of ports) {
    const error = await new Promise<Error | undefined>((done) => {
      server
        .once("error", done)
        .once("listening", () => done(undefined))
        .listen(candidate, host);
    });
    server.removeAllListeners("error").removeAllListeners("listening");
    if (!error) break;
    const isTaken = errorCode(error) === "EADDRINUSE";
    if (isTaken && candidate !== ports.at(-1)) continue;
    const message = `cannot listen on ${host}, port ${candidate}: ${isTaken ? "it is in use" : systemReason(error)}`;
    throw new FatalError(
      "listen-failed",
      message,
      undefined,
      isTaken ? "choose another --port, or leave it out" : "check --host and --port",
    );
  }
  const shown = isEveryAddress(host) ? "localhost" : isIP(host) === 6 ? `[${host}]` : host;
  return { url: `http://${shown}:${(server.address() as AddressInfo).port}/`, server };
}

function send(response: ServerResponse, status: number, name: string, body: string | Buffer): void {
  const headers = {
    "content-type": contentTypeOf(name),
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
  };
  response.writeHead(status, { ...headers, "content-length": Buffer.byteLength(body) }).end(body);
}

async function answer(site: LiveSite, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const path = decodeUrlPart((request.url ?? "/").replace(/\?.*/s, ""));
  if (path === PREVIEW_SCRIPT) return send(response, 200, path, readFileSync(packageFile("theme/docbuild-preview.js")));
  const name = path === "/" ? "" : path.replace(/\/$/, "/index.html").slice(1);
  // Each tab polls several times a second, so an unchanged state is answered without checking the disk.
  if (request.url === `${PREVIEW_STATE}?${site.state.revision}`)
    return void response.writeHead(204, { "cache-control": "no-store" }).end();
  await site.refresh();
  if (path === PREVIEW_STATE) return send(response, 200, "state.json", JSON.stringify(site.state));
  const found = site.files.get(name || site.index);
  const file = found ?? site.files.get("404.html") ?? { path: "index.html", render: () => NO_SITE };
  const script = `<script src="${PREVIEW_SCRIPT}" data-version="${site.state.version}"></script>`;
  const content = Buffer.from(await file.render());
  const bodyEnd = isHtmlName(file.path) ? content.lastIndexOf("</body>") : -1;
  const body =
    bodyEnd < 0
      ? content
      : Buffer.concat([content.subarray(0, bodyEnd), Buffer.from(script), content.subarray(bodyEnd)]);
  send(response, found ? 200 : site.files.size > 0 ? 404 : 503, file.path, body);
}
