import { beforeAll, describe, expect, test } from "vitest";
import { host, open, shown } from "../support/browser.js";
import { book, Workspace } from "../support/workspace.js";

describe.each([
  ["a plain site", [{}], "", ["x/y/"]],
  [
    "a site of releases",
    [{ release: "1.0" }, { release: "1.1", alias: "stable" }],
    "1.1/",
    ["x/y/", "1.0/x/", "stable/x/"],
  ],
])("without a base URL, 404.html of %s", (_, builds, home, folders) => {
  const workspace = new Workspace(book({ "a.md": "# A {#a}\n## Deep {#deep}" }));
  let root = "";
  beforeAll(async () => {
    for (const settings of builds) await workspace.build(settings);
    root = await host(workspace.path("site"));
  });

  test.each(["", ...folders])("has its theme and its links in the folder '%s'", async (folder) => {
    const page = await open(`${root}${folder}nothing.html`);
    await page.waitForLoadState();
    const hrefOf = (name) => page.getByRole("link", { name, exact: true }).evaluate((link) => link.href);
    expect(await hrefOf("the front page")).toBe(`${root}${home}index.html`);
    expect(await hrefOf("A")).toBe(`${root}${home}a.html`);
    expect(await page.evaluate(() => getComputedStyle(document.body).margin)).toBe("0px");
    expect(page.problems).toEqual([]);
  });

  test.each(folders)("forwards an anchor from the folder '%s'", async (folder) => {
    const page = await open(`${root}${folder}gone.html?q=1#deep`);
    await shown(page, "deep");
    expect(page.url()).toBe(`${root}${home}a.html?q=1#deep`);
  });
});
