import { pathToFileURL } from "node:url";
import { beforeAll, expect, test } from "vitest";
import { accessibilityFaults, host, open, shown } from "../support/browser.js";
import { book, include, optionsJson, Workspace } from "../support/workspace.js";

const withDefault = (text) => ({ type: "string", default: { _type: "literalExpression", text } });
const KEPT = Array.from({ length: 30 }, (_, index) => `"kept-${index}"`).join(" ");
const common = (value) => ({
  "services.pond.enable": {},
  "services.pond.fish.<name>.size": withDefault(value),
  "services.pondweed.height": withDefault(`"<img src=x onerror=alert(${value})>"`),
  "services.kiln.heat": withDefault(value),
  "boats.<name>.oars": withDefault(value),
});
const RELEASES = {
  "1.0": {
    ...common("1"),
    "services.pond.ciphers": withDefault(`[ ${KEPT} "dropped" ]`),
    "services.yard.sheds.oak.enable": { description: "Old words." },
  },
  1.1: {
    ...common("2"),
    "services.pond.ciphers": withDefault(`[ "added" ${KEPT} ]`),
    services: {},
    "services.sheds.oak.enable": { description: "New words." },
  },
};
RELEASES[1.2] = RELEASES[1.1];
const NOTES = `# Release notes {#notes}

## Release 1.1 {#notes-1.1}

{option}\`services.pond.fish.<kind>.size\` grew.

## Release 1.0 {#notes-1.0}

\`services.kiln.heat\` is new.
`;

const workspace = new Workspace(
  book({ "o.md": `# Options {#options}\n\n${include("options", "source: o.json")}`, "notes.md": NOTES }),
);
const roots = { file: `${pathToFileURL(workspace.path("site"))}/`, http: "" };
beforeAll(async () => {
  for (const release of ["1.0", "1.1", "1.2"]) {
    workspace.write({ "o.json": optionsJson(RELEASES[release]) });
    expect((await workspace.build({ release })).faults).toEqual([]);
  }
  roots.http = await host(workspace.path("site"));
});

const namesOn = (page) =>
  page.locator(".changes > li:visible").evaluateAll((all) => all.map((one) => one.querySelector("code").textContent));
const wantedBy = (page) => new URL(page.url()).searchParams.get("for");

test.each(["file", "http"])("typed names narrow the page, and come back from the address (%s)", async (kind) => {
  const page = await open(`${roots[kind]}1.1/changes.html`);
  await page.locator("textarea").focus();
  await page.keyboard.type("services.pond.fish.carp kiln, services.typo");
  const expected = ["services.pond.fish.<name>.size", "services.kiln.heat"].sort();
  await expect.poll(async () => (await namesOn(page)).sort()).toEqual(expected);
  await expect
    .poll(() => page.locator(".change-filter [role=status]").textContent())
    .toContain("No change is listed for services.typo.");
  expect(wantedBy(page)).toBe("services.pond.fish.carp kiln");
  await page.reload();
  await expect.poll(async () => (await namesOn(page)).sort()).toEqual(expected);
  await page.locator("textarea").fill("");
  await expect.poll(() => namesOn(page)).toHaveLength(8);
  expect([wantedBy(page), page.problems]).toEqual([null, []]);
});

test("a pasted configuration gives its modules, and none of its own words go into the address", async () => {
  const page = await open(`${roots.http}1.1/changes.html`);
  await page.locator("textarea").fill(`{ lib, ... }: {
    # services.kiln.heat = 3;
    config = lib.mkIf true {
      services = { pond = { enable = true; password = "hunter2 <img src=x>"; }; };
      services.private.enable = true;
      boats.private-name.oars = 2;
      motd = '' services.pondweed.height = 1; '';
    };`);
  await expect.poll(() => wantedBy(page)).toBe("services.pond boats");
  const expected = ["boats.<name>.oars", "services.pond.ciphers", "services.pond.fish.<name>.size"];
  expect((await namesOn(page)).sort()).toEqual(expected);
  expect(await accessibilityFaults(page)).toEqual([]);
  await page.locator("textarea").fill("<img/src=x> services.pondweed");
  await expect.poll(() => namesOn(page)).toEqual(["services.pondweed.height"]);
  expect(await page.locator("main img").count()).toBe(0);
});

test("without scripts, modules have headings, and lines have marks, whole values and notes", async () => {
  const page = await open(`${roots.file}1.1/changes.html`, { javaScriptEnabled: false });
  await page.waitForLoadState();
  expect(await page.locator("main h3").allTextContents()).toEqual(
    expect.arrayContaining(["services.pond", "services.kiln"]),
  );
  const lineOf = (name) => page.locator(".changes > li", { hasText: name });
  const ciphers = lineOf("ciphers");
  expect(await ciphers.locator("del mark").allTextContents()).toEqual(['"dropped"']);
  expect(await ciphers.locator("ins mark").allTextContents()).toEqual(['"added"']);
  await ciphers.getByText("Whole values").click();
  expect(await ciphers.locator("details ins").innerText()).toBe(`[ "added" ${KEPT} ]`);
  expect(await lineOf("fish").getByText("Release note 1.1").getAttribute("href")).toMatch(/#notes-1\.1$/);
  expect(await lineOf("kiln").getByText("Release note").count()).toBe(0);
});

test("the address of a removed option gives its likely successor, in later releases too", async () => {
  const id = "opt-services.yard.sheds.oak.enable";
  const page = await open(`${roots.file}1.2/index.html#${id}`);
  await shown(page, id);
  await page.locator(":target").getByText("services.sheds.oak.enable").click();
  await shown(page, "opt-services.sheds.oak.enable");
  expect(await page.locator("[src*=docbuild-changes], [href*=docbuild-changes]").count()).toBe(0);
});
