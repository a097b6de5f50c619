import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { programOnPath } from "../../src/core/host/programs.js";
import { host } from "../support/browser.js";
import { sampleManual } from "../support/sample.js";

const firefox = programOnPath("firefox") ?? programOnPath("firefox-esr");

/** Playwright cannot drive a stock Firefox, so a script of the site plays the reader and says where it has been. */
const reader = (port) => `addEventListener("load", () => setInterval(() => {
  const result = document.querySelector(".search-results a");
  const target = document.querySelector(":target");
  if (window.isDone || !(result || (target && !location.search))) return;
  if (result) return result.click();
  window.isDone = true;
  location.href = "http://127.0.0.1:${port}/visited/" + target.id;
}, 50));`;

test.skipIf(!firefox)(
  "in Firefox, an old address is forwarded and a search leads to its result",
  { timeout: 90_000 },
  async () => {
    const visited = [];
    const server = createServer((request, response) => {
      if (request.url.startsWith("/visited/")) visited.push(request.url.slice("/visited/".length));
      response.writeHead(visited.length === 1 ? 302 : 204, { location: `${site}guide.html?q=quickly` }).end();
    }).listen(0, "127.0.0.1");
    onTestFinished(() => server.close());
    await once(server, "listening");
    const workspace = sampleManual();
    // Without names, Firefox cannot call home.
    const preferences = 'user_pref("network.dns.disabled", true);';
    workspace.write({ "reader.js": reader(server.address().port), "profile/user.js": preferences });
    await workspace.build({ script: [workspace.path("reader.js")] });
    const site = await host(workspace.path("site"));
    const url = `${site}old/page.html#made`;
    const flags = ["--headless", "--no-remote", "--profile", workspace.path("profile"), url];
    const browser = spawn(firefox, flags, {
      stdio: "ignore",
      detached: true,
      env: { ...process.env, HOME: workspace.folder },
    });
    onTestFinished(() => process.kill(-browser.pid, "SIGKILL"));
    await expect.poll(() => visited, { timeout: 80_000 }).toEqual(["constructor", "opt-services.web.enable"]);
  },
);
