import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { open } from "../support/browser.js";
import { book, include, optionsJson, Workspace } from "../support/workspace.js";

test("each level of a deep option name is indented further in the outline", async () => {
  const parts = [..."abcdefg"];
  const names = parts.map((_, index) => [parts.slice(0, index + 1).join("."), {}]);
  const workspace = new Workspace({
    ...book({
      "o.md": `# O {#o}\n\n## Outer {#outer}\n\n### Inner {#inner}\n\n${include("options", "source: o.json")}`,
    }),
    "o.json": optionsJson(Object.fromEntries(names)),
  });
  await workspace.build();
  const page = await open(pathToFileURL(workspace.path("site/o.html")).href);
  await page.locator(".outline").waitFor();
  const rows = await page
    .locator(".outline a")
    .evaluateAll((links) => links.map((link) => [link.text, Number.parseFloat(getComputedStyle(link).paddingLeft)]));
  expect(rows.map(([text]) => text)).toEqual(["Outer", "Inner", ...parts]);
  expect(rows.slice(1).filter(([, indent], index) => indent < rows[index][1] + 6)).toEqual([]);
});
