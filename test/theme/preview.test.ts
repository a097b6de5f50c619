import { expect, test } from "vitest";
import { open, shown } from "../support/browser.js";
import { book, startPreview, Workspace } from "../support/workspace.js";

const chapter = (ending) => `# A {#a}\n\n${"A paragraph.\n\n".repeat(100)}${ending}`;

test("an edit reloads the page at the same place, also after the server restarts", async () => {
  const workspace = new Workspace(book({ "a.md": chapter("first") }));
  const { url, child, ended } = await startPreview(workspace);
  const page = await open(`${url}a.html#a`);
  await shown(page, "a");
  await page.evaluate(() => scrollTo(0, 1500));
  const showsAtSamePlace = async (word) => {
    await page.getByText(word, { exact: true }).waitFor();
    await page.waitForLoadState();
    await expect.poll(() => page.evaluate(() => scrollY)).toBe(1500);
  };
  workspace.write({ "a.md": chapter("second") });
  await showsAtSamePlace("second");
  child.kill();
  await ended;
  workspace.write({ "a.md": chapter("third") });
  await startPreview(workspace, `--port ${new URL(url).port}`);
  await showsAtSamePlace("third");
});

test("a fault is shown over the last good page, and clears when it is mended", async () => {
  const workspace = new Workspace(book({ "a.md": "# A {#a}\n\ngood" }));
  const preview = await startPreview(workspace);
  const page = await open(`${preview.url}a.html`);
  await shown(page, "a");
  workspace.write({ "a.md": "# A {#a}\n\n<b> [](#gone)" });
  expect(await page.getByRole("alert").innerText()).toMatch(/a.md:3:5: error\[unknown-id\].*3 \| <b> \[\]\(#gone\)/s);
  expect(await page.locator("main p").innerText()).toBe("good");
  expect(preview.output).toContain("a.md:3:5");
  workspace.write({ "a.md": "# A {#a}\n\nmended" });
  await page.getByText("mended").waitFor();
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("a new chapter appears despite its missing redirect, and a deleted one goes", async () => {
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}" }),
    "redirects.json": { book: ["index.html#book"], a: ["index.html#a"] },
  });
  const page = await open((await startPreview(workspace)).url);
  await shown(page, "book");
  workspace.write(book({ "a.md": "# A {#a}", "b.md": "# Fresh {#b}" }));
  await page.locator(".sidebar").getByText("Fresh").click();
  await shown(page, "b");
  expect(await page.getByRole("alert").innerText()).toContain("redirect-missing");
  workspace.write(book({ "a.md": "# A {#a}" }));
  workspace.remove("b.md");
  await page.getByRole("heading", { name: "Page not found" }).waitFor();
});

test("a fault at start-up is shown, and the site comes once it is mended", async () => {
  const workspace = new Workspace({ "manual.md": "# Book {#book}", "docbuild.json": "{" });
  const page = await open((await startPreview(workspace)).url);
  expect(await page.getByRole("alert").innerText()).toContain("invalid-json");
  workspace.write({ "docbuild.json": "{}" });
  await shown(page, "book");
});
