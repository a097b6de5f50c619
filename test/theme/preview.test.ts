import { renameSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { moduleOf, option, STAND_IN } from "../nix/support.js";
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

/** Waits until the position after a reload is no longer held. */
const settled = (page) =>
  page.evaluate(async () => {
    while (document.readyState !== "complete") await new Promise(requestAnimationFrame);
    for (let frame = 0; frame < 12; frame++) await new Promise(requestAnimationFrame);
  });

test.each([
  ["Back", (page) => page.goBack()],
  ["a typed address", (page, url) => page.goto(`${url}a.html`)],
])("after an edit shortens the page at the reader's place, %s still leaves it", async (_, leave) => {
  const options = (lines, word) => optionsJson(manyOptions("o", 12, `${word}\n\n`.repeat(lines)));
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}", "o.md": `# O {#o}\n\n${include("options", "source: o.json", "id-prefix: opt-")}` }),
    "o.json": options(6, "first"),
  });
  const { url } = await startPreview(workspace);
  const page = await open(`${url}a.html`);
  await shown(page, "a");
  await page.goto(`${url}o.html`);
  await readAt(page, page.locator("footer"));
  save(workspace, "o.json", options(1, "second"));
  await page.getByText("second").first().waitFor({ state: "attached" });
  await settled(page);
  await leave(page, url);
  await settled(page);
  expect(page.url()).toBe(`${url}a.html`);
});

test("a save does not cancel a move to another page that is under way", async () => {
  const workspace = new Workspace(book({ "a.md": "# A {#a}", "b.md": "# B {#b}" }));
  const { url } = await startPreview(workspace);
  const page = await open(`${url}a.html`);
  await page.waitForResponse((response) => response.status() === 204);
  await page.route("**/b.html", async (route) => {
    save(workspace, "b.md", "# B {#b}\n\nsecond");
    await page.waitForResponse((response) => response.url().includes("/state") && response.status() === 200);
    await new Promise((later) => setTimeout(later, 200));
    await route.continue();
  });
  await page.locator(".sidebar").getByText("B", { exact: true }).click({ noWaitAfter: true });
  expect(await shown(page, "b")).toBe("b.html");
});

test("a save keeps the chosen tab, and what the reader has opened and closed", async () => {
  const details = (summary, attribute = "") =>
    `<details${attribute}>\n<summary>${summary}</summary>\n\nInside.\n\n</details>\n\n`;
  const chapter = (word, more = "", label = "Opened") =>
    `# A {#a}\n\n${word}\n\n::: {.tabs}\n## Linux {#linux}\nOne.\n\n## Mac {#mac}\nTwo.\n:::\n\n` +
    `${more}${details("Left")}${details(label)}${details("Closed", " open")}${include("options", "source: o.json")}`;
  const workspace = new Workspace({
    "README.md": "# Home",
    "a.md": chapter("first"),
    "o.json": optionsJson({ ...manyOptions("p.q.r", 41, "x"), "p.q.s": {}, "p.t": {}, u: {} }),
  });
  const page = await open(`${(await startPreview(workspace)).url}a.html#linux`);
  await page.getByRole("tab", { name: "Mac" }).click();
  for (const summary of ["Opened", "Closed"]) await page.getByText(summary).click();
  for (const label of [/under p$/, /under q$/]) await page.getByLabel(label).click();
  const openAfter = async (word, ...rest) => {
    save(workspace, "a.md", chapter(word, ...rest));
    await page.getByText(word).waitFor({ state: "attached" });
    await settled(page);
    const open = "[aria-selected=true], details[open] > summary, a:has(+ [aria-expanded=true]) > .index-name";
    return page.locator("main").locator(open).allTextContents();
  };
  expect(await openAfter("second", details("New"))).toEqual(["Mac", "Opened", "p", "q"]);
  expect(await openAfter("third", details("New"), "Reworded")).toEqual(["Mac", "Reworded", "p", "q"]);
  expect(page.problems).toEqual([]);
});

const withModule = (text, ...lines) =>
  new Workspace({
    "manual.md": `# Book {#book}\n\n${text}\n\n${include("options", "source: m.nix", "id-prefix: opt-")}`,
    "m.nix": moduleOf(...lines),
  });

test("a Nix syntax error is marked in its line, and the dead links that follow from it step back", async () => {
  const workspace = withModule("[](#opt-heat)", option("heat"));
  const preview = await startPreview(workspace, `--port 0 --nixpkgs ${STAND_IN}`);
  const page = await open(preview.url);
  await shown(page, "book");
  save(workspace, "m.nix", moduleOf("options.heat = = 1;"));
  expect(await headline(page).innerText()).toBe("This page is out of date: 1 error, 1 fault that may follow");
  const marks = page.locator(".docbuild-faults mark");
  expect(await marks.allTextContents()).toEqual(["=", "[](#opt-heat)"]);
  const colours = await marks.evaluateAll((all) => all.map((mark) => getComputedStyle(mark).color));
  expect(colours).toEqual(["rgb(179, 36, 43)", "rgb(86, 96, 116)"]);
  const text = await page.getByRole("alert").innerText();
  expect(text).toContain("this may only follow from the fault at m.nix:2:16, so mend that first");
  expect(text + preview.output).not.toContain("remove the link");

  // The file ends too soon, so the fault lies after the last character.
  save(workspace, "m.nix", "{ options = { };\n");
  await page.getByText("unexpected end of file").waitFor();
  expect((await marks.first().boundingBox()).width).toBeGreaterThan(4);
});

test("a misspelt target of a rename is shown at the module's line", async () => {
  const rename = 'imports = [ (lib.mkRenamedOptionModule [ "kiln" "warmth" ] [ "kiln" "haet" ]) ];';
  const workspace = withModule("", option("kiln.heat"), rename);
  const page = await open((await startPreview(workspace, `--port 0 --nixpkgs ${STAND_IN}`)).url);
  await headline(page).click();
  const text = await page.locator(".docbuild-faults [role=status]").innerText();
  expect(text).toMatch(/^m\.nix:3:\d+: warning\[unknown-rename-target\]: kiln.warmth is renamed to kiln.haet/m);
  expect(text).toContain(`3 | ${rename}`);
  expect(text).toContain("did you mean kiln.heat?");
  expect(text).not.toContain("undefined");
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
  expect(await headline(page).innerText()).toBe("1 error, 250 faults that may follow, 250 warnings");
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
