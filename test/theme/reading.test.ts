import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { accessibilityFaults, host, open, shown } from "../support/browser.js";
import { book, fence, include, manyOptions, optionsJson, Workspace } from "../support/workspace.js";

const PHONE = { viewport: { width: 375, height: 700 } };
const filler = "A paragraph that takes some room.\n\n".repeat(25);

const CONFIGURATION = "{\n  # Turns it on.\n  enable = true;\n}";
const LONG_COMMAND = "disk /dev/first -- make-partition swap linux-swap -8GB 100%";
const GUIDE = `# Guide {#guide}

[${"wide".repeat(30)}](#library)

${fence("ShellSession", CONFIGURATION)}
${fence("ShellSession", `# ${LONG_COMMAND}`)}
${fence("ShellSession", "$ box --config '", "  a = 1;", "'", "made", "$ cat <<EOF", "text", "EOF")}
| Flag | Use | Other |
| --- | --- | --- |
| \`--with-many-small-parts\` | Words that could wrap. | \`--and-one-more-like-it\` |

## First {#first}

${filler}
## Second {#second}

${filler}`;

const nixdocEntry = (name) => `## \`lib.text.${name}\` {#function-library-lib.text.${name}}

Does it.

### Inputs {#${name}-inputs}

Some.

### Type {#${name}-type}

${fence("", `${name} :: a -> a`)}
`;

const services = [..."abcdefghij"].flatMap((letter) => Object.entries(manyOptions(`services.${letter}`, 11)));
const workspace = new Workspace({
  ...book(
    {
      "preface.md": "# Preface {#preface}",
      "guide.md": GUIDE,
      "text.md": `# Text {#text}\n\n${nixdocEntry("trim")}${nixdocEntry("pad")}${filler}`,
      "lib.md": `# Library {#library}\n\n${include("functions", "source: lib.nix", "prefix: lib.demo")}`,
    },
    include("appendix html:into-file=//options.html", "options.md"),
  ),
  "options.md": `# Options {#options}\n\n${include("options", "source: options.json")}`,
  "lib.nix": "{\n  /**\n    Does it.\n\n    # Type\n\n    ```\n    glue :: a -> a\n    ```\n  */\n  glue = x: x;\n}\n",
  "options.json": optionsJson({
    ...Object.fromEntries(services.flatMap(([name, option]) => ["x", "y"].map((last) => [`${name}.${last}`, option]))),
    "<imports = [ extra ]>.one": {},
    "<imports = [ extra ]>.two": {},
    hostName: {},
    "web.enable": { type: "boolean", example: { _type: "literalExpression", text: '{ on = "yes"; }' } },
    "web.hosts": { type: "attribute set of (submodule)" },
    "web.hosts.<name>.port": { type: "integer" },
    "web.hosts.<name>.root": { type: "path" },
    "web.tls.cert": { type: "path" },
    "web.tls.key": { type: "path" },
    "web.untyped": { type: undefined, default: { _type: "literalExpression", text: "1" } },
    "web.user": { type: "string" },
  }),
});

const site = { file: `${pathToFileURL(workspace.path("site"))}/` };
beforeAll(async () => {
  await workspace.build({ layout: "both" });
  site.http = await host(workspace.path("site"));
});

/** A page that its scripts have finished with. */
async function visit(address, settings) {
  const page = await open(site.http + address, settings);
  await page.locator("main > [role=status].unseen").waitFor({ state: "attached" });
  return page;
}

const texts = (page, selector) => page.locator(`${selector} >> visible=true`).allTextContents();
const boxOf = (page, selector) => page.locator(selector).first().boundingBox();

/** The buttons and links among these that a finger would miss. */
const smallTargets = (page, selector) =>
  page
    .locator(`${selector} >> visible=true`)
    .evaluateAll((all) =>
      all.filter((one) => Math.min(one.offsetWidth, one.offsetHeight) < 44).map((one) => one.outerHTML),
    );

test("Copy takes whole commands, whole files and one-line examples", async () => {
  const page = await visit("guide.html", { permissions: ["clipboard-read", "clipboard-write"] });
  const copied = async (label, index = 0) => {
    const button = page.getByLabel(label).nth(index);
    await button.click();
    await button.and(page.locator(".done")).waitFor();
    return page.evaluate(() => navigator.clipboard.readText());
  };
  expect(await copied("Copy the listing", 0)).toBe(CONFIGURATION);
  expect(await copied("Copy the listing", 1)).toBe(LONG_COMMAND);
  expect(await copied("Copy the listing", 2)).toBe("box --config '\n  a = 1;\n'\ncat <<EOF\ntext\nEOF");
  expect(workspace.read("site/assets/docbuild.css")).toMatch(/\.hl-prompt\{[^}]*-webkit-user-select:none/);
  await page.goto(`${site.http}opt-web.html`);
  expect(await copied("Copy the example")).toBe('{ on = "yes"; }');
});

test("on a phone, no button covers a listing, a table keeps its code whole, and targets fit a finger", async () => {
  const page = await visit("guide.html", PHONE);
  const listing = await boxOf(page, ".copyable > pre");
  expect((await boxOf(page, ".copyable > .copy")).x).toBeGreaterThanOrEqual(listing.x + listing.width);
  expect((await boxOf(page, "td code")).height).toBeLessThan(25);
  const table = await page.locator(".informaltable").evaluate((frame) => ({
    scrolls: frame.scrollWidth > frame.clientWidth,
    shades: getComputedStyle(frame).backgroundAttachment,
    pageWidth: document.documentElement.scrollWidth,
  }));
  expect(table).toEqual({ scrolls: true, shades: expect.stringMatching(/^local, local, scroll/), pageWidth: 375 });
  expect(await smallTargets(page, ":is(button, .brand, .permalink, .breadcrumbs a, footer a)")).toEqual([]);
});

test("a tap beside the menu only closes it", async () => {
  const page = await visit("guide.html", PHONE);
  const link = await boxOf(page, "main p a");
  await page.locator(".menu-button").click();
  expect(await smallTargets(page, ".sidebar :is(a, button)")).toEqual([]);
  await page.mouse.click(link.x + link.width - 2, link.y + 8);
  expect(link.x + link.width - 2).toBeGreaterThan(375 * 0.85);
  expect(await page.locator(".sidebar").isVisible()).toBe(false);
  expect(await page.evaluate(() => location.pathname)).toMatch(/guide.html$/);
});

test.each([375, 1100])("at %i px, the outline opens from the top bar, and the page stays put", async (width) => {
  const page = await visit("guide.html#second", { viewport: { width, height: 700 } });
  await shown(page, "second");
  const before = await page.evaluate(() => scrollY);
  await page.getByRole("button", { name: "On this page" }).press("Enter");
  expect(await texts(page, ".outline a:focus")).toEqual(["Second"]);
  expect(await page.evaluate(() => scrollY)).toBe(before);
  await page.locator(".outline").getByText("First").click();
  await shown(page, "first");
  expect(await page.locator(".outline").isVisible()).toBe(false);
});

test("the keyboard reaches the outline in four keys", async () => {
  const page = await visit("guide.html");
  for (const key of ["Tab", "Tab", "Tab", "Enter"]) await page.keyboard.press(key);
  expect(await texts(page, ".outline a:focus")).toEqual(["First"]);
});

test("an option page opens with a tree of names and types, which a filter narrows", async () => {
  const page = await visit("opt-web.html");
  const rows = (selector) =>
    page
      .locator(`${selector} >> visible=true`)
      .evaluateAll((links) => links.map(({ children }) => `${children[0].textContent}: ${children[1].textContent}`));
  expect(await rows(".index-tree > ul > li > a")).toEqual([
    "enable: boolean",
    "hosts.<name>: attribute set of (submodule)",
    "tls: ",
    "untyped: ",
    "user: string",
  ]);
  await page.getByLabel("2 under tls").click();
  expect(await rows(".index-tree li li a")).toEqual(["port: integer", "root: path"]);
  expect((await texts(page, ".outline a")).join(" ")).toBe("enable hosts port root tls cert key untyped user");
  await page.getByLabel("Filter web.*").fill("ROOT host");
  expect(await rows(".index-tree a")).toEqual(["hosts.<name>.root: path"]);
  expect(await texts(page, ".filter [role=status]")).toEqual(["1 of 8"]);
  await page.keyboard.press("Enter");
  await page.waitForURL(/#opt-web.hosts._name_.root$/);
  await page.getByLabel("Filter web.*").fill("");
  await page.setViewportSize(PHONE.viewport);
  expect(await smallTargets(page, "main :is(button, input, .index-tree a, dt > a)")).toEqual([]);
  await page.locator(".outline-button").click();
  expect(await accessibilityFaults(page)).toEqual([]);
});

test("a grid lists single options and puts imports last, and a long one has letters and a filter", async () => {
  const page = await visit("options.html");
  expect(await texts(page, ".option-groups a")).toEqual(["hostName", "services", "web", "<imports = [ extra ]>"]);
  expect(await page.locator(".option-groups a").first().getAttribute("href")).toBe("#opt-hostName");
  await page.goto(`${site.http}opt-services.html`);
  expect((await texts(page, ".letters button")).join("")).toBe("ABCDEFGHIJ");
  await page.locator(".letters").getByText("H").click();
  expect(await texts(page, "a:focus")).toEqual(["h0"]);
  await page.getByLabel("Filter these names").fill("c1");
  expect(await texts(page, ".option-groups a")).toEqual(["c1", "c10"]);
  expect(await texts(page, ".letters :enabled")).toEqual(["C"]);
  expect(await accessibilityFaults(page)).toEqual([]);
});

test.each([
  ["text.html", "trim"],
  ["sec-functions-library-demo.html", "glue"],
])("in %s, a function's type stands between its name and its description", async (address, name) => {
  const page = await visit(address);
  const title = await boxOf(page, ".function > .title");
  const type = await boxOf(page, `.function .copyable:has-text("${name} :: a -> a")`);
  expect(type.y).toBeCloseTo(title.y + title.height, 0);
  expect((await boxOf(page, '.function p:text("Does it.")')).y).toBeGreaterThan(type.y + type.height);
});

test("the outline lists functions and not their parts, whose anchors still work", async () => {
  const page = await visit("text.html#pad-type");
  await shown(page, "pad-type");
  expect(await texts(page, ".outline a")).toEqual(["trim", "pad"]);
});

test("an anchor that leads nowhere gets a notice with a search", async () => {
  const page = await visit("guide.html#sec-never-there");
  expect(await page.locator(".notice").innerText()).toBe("This manual has nothing at #sec-never-there. Search for it");
  expect(await page.locator(".notice a").getAttribute("href")).toBe("?q=never%20there");
  await page.evaluate('location.hash = "first"');
  await page.locator(".notice").waitFor({ state: "detached" });

  await page.route(/ids-/, (route) => route.abort());
  await page.goto(`${site.http}text.html#second`);
  expect(await page.locator(".notice").innerText()).toContain("#second, and the look-up on other pages failed");
});

test("the notice about an option claims no past, and stays out of the outline and the tree", async () => {
  const page = await visit("opt-web.html?missing=opt-web.hosts._name_.never#opt-web.hosts");
  expect(await page.locator("dt .notice").innerText()).toBe(
    "This manual has no option web.hosts.<name>.never. These are the nearest. Search for it",
  );
  expect((await texts(page, ":is(.outline, .index-tree) a")).join(" ")).not.toContain("never");
});

test("in the single layout, the sidebar follows the reader", async () => {
  const page = await visit("index.single.html");
  for (const [id, label] of [
    ["text", "Text"],
    ["second", "Guide"],
  ]) {
    await page.locator(`#${id}`).evaluate((heading) => heading.scrollIntoView());
    await page.locator(`.sidebar [aria-current]:text-is("${label}")`).waitFor();
  }
});

test("on the front page, an entry with nothing under it looks like a link", async () => {
  const page = await visit("index.html");
  const colourOf = (text) =>
    page
      .locator("main")
      .getByText(text)
      .evaluate((link) => getComputedStyle(link).color);
  expect([await colourOf("Preface"), await colourOf("Library")]).toEqual(["rgb(42, 88, 181)", "rgb(18, 24, 38)"]);
});

test.each(["file", "http"])("over %s, icons are drawn without any image", async (scheme) => {
  const page = await open();
  await page.goto(`${site[scheme]}guide.html`);
  const icon = await page.locator(".scheme-button").evaluate((button) => {
    const { clipPath, maskImage } = getComputedStyle(button, "::before");
    return [clipPath.slice(0, 8), maskImage];
  });
  expect(icon).toEqual(["polygon(", "none"]);
  expect(workspace.read("site/assets/docbuild.css")).not.toContain("url(");
  expect(page.problems).toEqual([]);
});

test("a site of one page has no sidebar", async () => {
  const small = new Workspace({ "o.json": optionsJson(manyOptions("tool.flag", 5)) });
  await small.build({}, "o.json");
  const page = await open(`${pathToFileURL(small.path("site/index.html"))}`);
  await page.locator(".outline").waitFor();
  expect(await page.locator(".sidebar").isVisible()).toBe(false);
});

test("a list of many hundreds gets its tree too, and shows only the first matches", async () => {
  const large = new Workspace({ "o.json": optionsJson(manyOptions("tool.flag", 501)) });
  await large.build({ layout: "single" }, "o.json");
  const page = await open(`${pathToFileURL(large.path("site/index.html"))}`);
  await page.getByLabel("Filter tool.*").fill("flag");
  expect(await page.locator(".index-tree a").count()).toBe(200);
  expect(await texts(page, ".filter [role=status]")).toEqual(["501 of 501"]);
});

test("a link to the last of many tall options brings it into view", async () => {
  const workspace = new Workspace({ "o.json": optionsJson(manyOptions("pond.o", 40, "A line.\n\n".repeat(12))) });
  await workspace.build({}, "o.json");
  const page = await open(`${pathToFileURL(workspace.path("site/index.html"))}#opt-pond.o9`);
  await shown(page, "opt-pond.o9");
  // The outline is the last thing to come, some frames after the options have their sizes.
  await page.locator(".outline").first().waitFor({ state: "attached" });
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  expect((await page.locator('[id="opt-pond.o9"]').boundingBox()).y).toBeLessThan(400);
});
