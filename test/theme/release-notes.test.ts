import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { open } from "../support/browser.js";
import { book, fence, include, optionsJson, Workspace } from "../support/workspace.js";

const NOTES = [
  "News",
  "Latest news",
  "News for 2.0",
  "Pond Release Notes",
  "Release notes for Pond",
  "Changelog (unstable)",
  "CHANGELOG.md",
  "What's new in Pond",
  "Release 25.05 (Warbler)",
  "Version 2.1 Heron",
  "Version 3",
  "v1.2.0",
];
const CHAPTERS = [
  "News readers",
  "Usenet news",
  "Format your news entries",
  "Changelog generators",
  "Writing release notes",
  "How to update the changelog",
  "`meta.changelog`",
  "Version 2 of the protocol",
  "Version 1.2.3 of the protocol",
  "2.4 GHz networks",
];

test("only chapters that are release notes come last under Used in", async () => {
  const titles = [...NOTES, ...CHAPTERS];
  const chapters = titles.map((title, index) => [
    `c${index}.md`,
    `# ${title} {#c${index}}\n\n${fence("nix", "{ pond.depth = 1; }")}`,
  ]);
  const workspace = new Workspace({
    ...book({ ...Object.fromEntries(chapters), "o.md": `# O {#o}\n\n${include("options", "source: o.json")}` }),
    "o.json": optionsJson({ "pond.depth": {} }),
  });
  await workspace.build();
  const page = await open(pathToFileURL(workspace.path("site/o.html")).href);
  await page.waitForLoadState();
  const users = await page.locator("ul.users a").evaluateAll((links) => links.map(({ hash }) => Number(hash.slice(2))));
  expect(users.map((index) => titles[index])).toEqual([...CHAPTERS, ...NOTES]);
});
