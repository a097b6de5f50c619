import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { open } from "../support/browser.js";
import { fence, Workspace } from "../support/workspace.js";

const SESSIONS = [
  [
    "console",
    "# mount -t tmpfs none /mnt\n# Then build\n$ make\n# ./install",
    "mount -t tmpfs none /mnt\n# Then build\nmake\n./install",
  ],
  ["console", "$ dbcli\nWelcome.\ndb> status\nAll is well.\ndb>", "dbcli\nstatus"],
  ["powershell", "PS> wsl --list\nNixOS", "wsl --list"],
  ["", "me@box> for a in b; do\n> echo $a\n> done\nb", "for a in b; do\necho $a\ndone"],
];

test("Copy takes all that is typed in a session, and nothing else", async () => {
  const workspace = new Workspace({
    "README.md": `# A\n\n${SESSIONS.map(([lang, code]) => fence(lang, code)).join("")}`,
  });
  await workspace.build();
  const page = await open(pathToFileURL(workspace.path("site/index.html")).href, {
    permissions: ["clipboard-read", "clipboard-write"],
  });
  for (const [index, [, code, typed]] of SESSIONS.entries()) {
    const button = page.getByLabel("Copy the listing").nth(index);
    await button.click();
    await button.and(page.locator(".done")).waitFor();
    expect(await page.evaluate("navigator.clipboard.readText()")).toBe(typed);
    expect(await page.locator("pre").nth(index).textContent()).toBe(code);
  }
});
