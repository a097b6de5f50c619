import { renameSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { open, shown } from "../support/browser.js";
import { book, include, manyOptions, optionsJson, startPreview, Workspace } from "../support/workspace.js";

const paragraphs = (count, text = (_) => "A paragraph.") =>
  Array.from({ length: count }, (_, index) => `${text(index)}\n\n`).join("");

/** By renaming, which starts one build where writing in place may start two. */
function save(workspace, name, text) {
  workspace.write({ "saved.tmp": text });
  renameSync(workspace.path("saved.tmp"), workspace.path(name));
}

const headline = (page) => page.locator(".docbuild-faults summary");
const isPanelOpen = (page) => page.locator(".docbuild-faults details").evaluate(({ open }) => open);
const topOf = (locator) => locator.evaluate((element) => Math.round(element.getBoundingClientRect().top));

/** Scrolls to an element as a reader would, and returns a check that it stands there after a reload has shown a word. */
async function readAt(page, locator) {
  await locator.evaluate(async (element) => {
    element.scrollIntoView();
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  });
  const top = await topOf(locator);
  return async (word) => {
    await page.getByText(word).first().waitFor({ state: "attached" });
    await page.waitForFunction(() => sessionStorage.getItem("docbuild-place") === "null");
    expect(Math.abs((await topOf(locator)) - top)).toBeLessThanOrEqual(1);
  };
}

test("the reader's text keeps its place through an edit above it, an empty file, a new id and a restart", async () => {
  const chapter = (id, opening) =>
    `# A {#${id}}\n\n${opening}\n\n${paragraphs(60, (index) => `Paragraph ${index}.`)}${paragraphs(60)}`;
  const workspace = new Workspace(book({ "a.md": chapter("a", "first"), "b.md": "# B {#b}" }));
  const { url, child, ended } = await startPreview(workspace);
  const page = await open(`${url}a.html#a`);
  await shown(page, "a");
  const isInPlace = await readAt(page, page.getByText("Paragraph 40."));
  save(
    workspace,
    "a.md",
    chapter(
      "a",
      paragraphs(5, () => "second"),
    ),
  );
  await isInPlace("second");

  save(workspace, "a.md", "");
  await page.getByText("Paragraph 40.").waitFor({ state: "detached" });
  save(workspace, "a.md", chapter("a", "third"));
  await isInPlace("third");

  save(workspace, "a.md", chapter("renamed", "fourth"));
  await isInPlace("fourth");
  expect(page.url()).toBe(`${url}renamed.html`);

  child.kill();
  await ended;
  expect(await page.getByRole("alert").innerText()).toContain("The preview server has stopped.");
  save(workspace, "a.md", chapter("renamed", "fifth"));
  await startPreview(workspace, `--port ${new URL(url).port}`);
  await isInPlace("fifth");
  expect(await page.getByRole("alert").count()).toBe(0);
  expect(page.problems).toEqual([]);
});

test("an option keeps its place on a long page, and is followed to another page", async () => {
  const options = (count, word) => optionsJson(manyOptions("o", count, `${word}\n\n`.repeat(6)));
  const workspace = new Workspace({
    "manual.md": `# Book {#book}\n\n${include("options", "source: o.json", "id-prefix: opt-")}`,
    "o.json": options(60, "first"),
  });
  const page = await open((await startPreview(workspace)).url);
  await shown(page, "book");
  const isInPlace = await readAt(page, page.locator("#opt-o50"));
  save(workspace, "o.json", options(110, "second"));
  await isInPlace("second");
  save(workspace, "o.json", options(200, "third"));
  await isInPlace("third");
  expect(page.url()).toMatch(/\.html#opt-o5/);
});

test("a fault is shown over the last good page, and clears when it is mended", async () => {
  const workspace = new Workspace(book({ "a.md": "# A {#a}\n\ngood" }));
  const preview = await startPreview(workspace);
  const page = await open(`${preview.url}a.html`);
  await shown(page, "a");
  workspace.write({ "a.md": "# A {#a}\n\n<b> [](#gone)" });
  expect(await page.getByRole("alert").innerText()).toMatch(/a.md:3:5: error\[unknown-id\].*3 \| <b> \[\]\(#gone\)/s);
  expect(await headline(page).innerText()).toBe("This page is out of date: 1 error");
  expect(await page.locator("main p").innerText()).toBe("good");
  expect(preview.output).toMatch(/a.md:3:5.*The preview is out of date/s);

  // Once it is shut, it stays so. Warnings are not hidden by the errors.
  await headline(page).click();
  save(workspace, "a.md", "# A {#a}\n\n[](#gone) {odd}`role`");
  await headline(page).getByText("1 error, 1 warning").waitFor();
  expect(await isPanelOpen(page)).toBe(false);
  await headline(page).click();
  expect(await page.getByRole("alert").innerText()).toMatch(/error\[unknown-id\].*warning\[unknown-role\]/s);

  workspace.write({ "a.md": "# A {#a}\n\nmended" });
  await page.getByText("mended").waitFor();
  expect(await page.getByRole("alert").count()).toBe(0);
});

test("among hundreds of faults, the cause is in view and the counts are true", async () => {
  const workspace = new Workspace(
    book({
      "a.md": `# A {#a}\n\n${paragraphs(250, (index) => `[](#z${index}) {odd}\`role\``)}`,
      "z.md": `# Z {#z}\n\n${paragraphs(250, (index) => `[]{#z${index}}`)}`,
    }),
  );
  workspace.remove("z.md");
  const page = await open((await startPreview(workspace)).url);
  expect(await headline(page).innerText()).toBe("251 errors, 250 warnings");
  expect(await page.getByRole("alert").innerText()).toContain("And 50 more");
  const cause = await page
    .getByText(/there is no file z\.md/)
    .first()
    .boundingBox();
  const panel = await page.getByRole("alert").boundingBox();
  expect(cause.y + cause.height).toBeLessThanOrEqual(panel.y + panel.height);
});

test("a new chapter without a redirect is no failure, and a deleted one goes", async () => {
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}" }),
    "redirects.json": { book: ["index.html#book"], a: ["index.html#a"] },
  });
  const preview = await startPreview(workspace);
  const page = await open(preview.url);
  await shown(page, "book");
  workspace.write(book({ "a.md": "# A {#a}", "b.md": "# Fresh {#b}" }));
  await page.locator(".sidebar").getByText("Fresh").click();
  await shown(page, "b");
  expect(await headline(page).innerText()).toBe("1 warning about addresses");
  expect(await isPanelOpen(page)).toBe(false);
  expect(await page.getByRole("alert").count()).toBe(0);
  expect(preview.output).toMatch(/warning\[redirect-missing\].*Serving 3 pages from a book, 0 options, 1 warning/s);
  await headline(page).click();
  expect(await page.locator(".docbuild-faults [role=status]").innerText()).toContain("redirect-missing");
  workspace.write(book({ "a.md": "# A {#a}" }));
  workspace.remove("b.md");
  await page.getByRole("heading", { name: "Page not found" }).waitFor();
});

test("seven tabs all follow an edit, with an editor's lock file in the static folder", async () => {
  const workspace = new Workspace({ "manual.md": "# Book {#book}", "static/x.html": "<body>first</body>" });
  const preview = await startPreview(workspace, "--port 0 --static static");
  const first = await open(undefined, { hasTouch: false });
  // Tabs of one context share their connections.
  const tabs = [first, ...(await Promise.all(Array.from({ length: 6 }, () => first.context().newPage())))];
  for (const tab of tabs)
    await Promise.all([tab.waitForResponse(/\.docbuild\/state/), tab.goto(`${preview.url}x.html`)]);
  symlinkSync("author@machine.1234", workspace.path("static/.#x.html"));
  save(workspace, "static/x.html", "<body>second</body>");
  await Promise.all(tabs.map((tab) => tab.getByText("second").waitFor()));
  expect(preview.output).not.toContain("Failed");
});

test("a fault at start-up is shown, and the site comes once it is mended", async () => {
  const workspace = new Workspace({ "manual.md": "# Book {#book}", "docbuild.json": "{" });
  const page = await open((await startPreview(workspace)).url);
  expect(await page.getByRole("alert").innerText()).toContain("invalid-json");
  workspace.write({ "docbuild.json": "{}" });
  await shown(page, "book");
});
