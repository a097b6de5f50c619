import { expect, test } from "vitest";
import { host, open } from "../support/browser.js";
import { Workspace } from "../support/workspace.js";

const square = (size) => `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}"/>`;

test("a picture follows the site's switch, and not only the system's scheme", async () => {
  const workspace = new Workspace({
    "README.md":
      '# Pond\n\n<picture><source media="(prefers-color-scheme: dark)" srcset="dark.svg"><img src="light.svg" alt="Pond"></picture>',
    "light.svg": square(10),
    "dark.svg": square(20),
  });
  expect((await workspace.build()).faults).toEqual([]);
  const page = await open(await host(workspace.path("site")));
  const width = () => page.locator("picture img").evaluate((image) => image.naturalWidth);
  await expect.poll(width).toBe(10);
  await page.click(".scheme-button");
  await expect.poll(width).toBe(20);
});

test("keys with line breaks, which READMEs use as buttons, stand side by side", async () => {
  const workspace = new Workspace({ "README.md": "# Pond\n\n<kbd><br>Dig<br></kbd> <kbd><br>Fill<br></kbd>" });
  await workspace.build();
  const page = await open(await host(workspace.path("site")));
  await page.waitForLoadState();
  const tops = await page.locator("main kbd").evaluateAll((keys) => keys.map((key) => key.getBoundingClientRect().top));
  expect(tops).toEqual([tops[0], tops[0]]);
});
