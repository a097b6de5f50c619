import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { open } from "../support/browser.js";
import { fence, include, optionsJson, Workspace } from "../support/workspace.js";

const SUM = [..."abcdefghijklmnopqrstuvw"].join("+");
const PROSE = "It names all the hosts that this server answers for, with their places and their keys.";
const CODE = "services.nginx.virtualHosts.example";

const workspace = new Workspace({
  "README.md": [
    "# Wide",
    fence("math", `\\left(\\begin{matrix}a\\\\b\\\\c\\end{matrix}\\right)+${SUM}`),
    `Both $\\frac{${SUM}}{2}$ and $f$.`,
    `| A | B | C |\n|-|-|-:|\n| \`${CODE}\` | \`${CODE}\` | ${PROSE} |`,
    `<table><tr><td><code>${CODE}</code></td><td><code>${CODE}</code></td><td>${PROSE}</td></tr></table>`,
    `| A | B | C |\n|-|-|-|\n| Any, as it is, or if we go | \`${CODE}\` | \`${CODE}\` |`,
    fence("nix {1}", "a", `"${PROSE}"`),
    include("options", "id-prefix: opt-", "list-id: all", "source: options.json"),
  ].join("\n\n"),
  "options.json": optionsJson({ a: { type: "boolean", relatedPackages: "b", declarations: ["a.nix"] } }),
});
beforeAll(() => workspace.build({ language: "de" }));

const visit = async () => {
  const page = await open(pathToFileURL(workspace.path("site/index.html")).href, {
    viewport: { width: 375, height: 800 },
  });
  await page.locator(".copyable").waitFor();
  return page;
};
const styles = (page, selector, name) =>
  page.locator(selector).evaluateAll((all, name) => all.map((one) => getComputedStyle(one)[name]), name);

test("a wide formula scrolls by itself, and shows that it does", async () => {
  const page = await visit();
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
  expect(await styles(page, ".formula", "backgroundImage")).toEqual([expect.stringContaining("gradient")]);
  expect(await styles(page, "p math", "maskImage")).toEqual([expect.stringContaining("gradient"), "none"]);
});

test("brackets stretch in DejaVu's maths font", async ({ skip }) => {
  const page = await visit();
  const isInstalled = `new FontFace("a", 'local("DejaVu Math TeX Gyre"), local("DejaVuMathTeXGyre-Regular")').load()`;
  if (!(await page.evaluate(`${isInstalled}.then(() => true, () => false)`))) skip();
  const [bracket, matrix] = await Promise.all(["mo", "mtable"].map((tag) => page.locator(tag).first().boundingBox()));
  expect(bracket.height).toBeGreaterThan(matrix.height * 0.8);
});

test("a table that scrolls keeps its prose wide", async () => {
  const heights = await styles(await visit(), "tbody tr", "height");
  expect(heights.map((height) => Number.parseFloat(height) < 150)).toEqual([true, true, true]);
});

test("a marked line is as long as its listing", async () => {
  const page = await visit();
  const [mark, line] = await Promise.all(["mark", ".hl-string"].map((part) => page.locator(part).boundingBox()));
  expect(mark.width).toBeGreaterThanOrEqual(line.width - 1);
});

test("no label breaks inside a word", async () => {
  const page = await visit();
  const linesOfFirstWord = (term) => {
    const range = new Range();
    range.setStart(term.firstChild, 0);
    range.setEnd(term.firstChild, term.textContent.split(" ")[0].length);
    return range.getClientRects().length;
  };
  expect(await page.getByText("Zugehörige Pakete").evaluate(linesOfFirstWord)).toBe(1);
});
