// Takes the manual's pictures again, with <nixpkgs>. Run it after a change to the theme or the tutorial.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";
import { followTutorial } from "./tutorial.js";

/** Without a frame, a picture of the theme blends into the page that shows it. */
const FRAME = 'html::after { content: ""; position: fixed; inset: 0; z-index: 99; border: 2px solid #8c959f; }';

const nixpkgs = execFileSync("nix-instantiate", ["--find-file", "nixpkgs"], { encoding: "utf8" }).trim();
const folder = mkdtempSync(join(tmpdir(), "docbuild-tutorial-"));
const browser = await launchChromium();
const page = await browser.newPage();
for (const step of followTutorial(folder, nixpkgs)) {
  if (!("picture" in step)) continue;
  await page.setViewportSize({ width: 1040, height: step.page.endsWith("changes.html") ? 820 : 600 });
  await page.mouse.move(0, 0);
  await page.goto(pathToFileURL(step.page).href);
  for (const link of await page.locator("pre a", { hasText: "depth" }).all()) await link.hover();
  // The hint at a link appears after a pause.
  await page.waitForTimeout(1000);
  await page.screenshot({ path: step.picture, style: FRAME });
}
await browser.close();
rmSync(folder, { recursive: true });
