import { symlinkSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { PageHistory } from "../../src/features/preview/page-history.js";
import { Watcher } from "../../src/features/preview/watcher.js";
import { until, Workspace } from "../support/workspace.js";

test.each([
  ["a page that takes another's place", ["i a z", "i b z"], { a: "b" }],
  ["the first and the last page", ["a i y", "b i z"], { a: "b", y: "z" }],
  ["neighbours", ["i a b", "i c d"], { a: "c", b: "d" }],
  ["a name that is typed letter by letter", ["i a", "i ab", "i abc"], { a: "abc", ab: "abc" }],
  ["a name that comes back", ["i a", "i b", "i a"], { b: "a" }],
  ["no page that is only deleted", ["i a z", "i z"], {}],
  ["no page that is new elsewhere", ["i a z", "i z b"], {}],
  ["no page that has two heirs", ["i a", "i b c"], {}],
])("renaming: %s", (_, sites, renamed) => {
  const history = new PageHistory();
  for (const pages of sites) history.note(pages.split(" "));
  expect(Object.fromEntries(history.renamed)).toEqual(renamed);
});

test.each([
  ["empty", (workspace) => workspace.write({ "a.md": "" })],
  ["absent", (workspace) => workspace.remove("a.md")],
])("a file that is %s for a moment is built only once it is back", async (_, lose) => {
  // The clock stands still, so the moment lasts as long as the test needs.
  const clock = vi.spyOn(performance, "now").mockReturnValue(0);
  const workspace = new Workspace({ "a.md": "first" });
  const built = [];
  const watcher = new Watcher(async ({ journal }) => {
    journal.noteFile(workspace.path("a.md"));
    built.push(workspace.has("a.md") ? workspace.read("a.md") : "");
  });
  onTestFinished(async () => {
    clock.mockRestore();
    await watcher.close();
  });
  await watcher.refresh();
  lose(workspace);
  const refreshed = watcher.refresh();
  await new Promise(setImmediate);
  workspace.write({ "a.md": "second" });
  await refreshed;
  expect(built).toEqual(["first", "second"]);

  lose(workspace);
  const givenUp = watcher.refresh();
  clock.mockReturnValue(60_000);
  await givenUp;
  expect(built).toEqual(["first", "second", ""]);
});

test("--watch says when the site is not updated, and passes over an editor's lock file", async () => {
  const workspace = new Workspace({ "manual.md": "# Book {#book}\n\n[](#gone)", "static/x.txt": "x" });
  symlinkSync("author@machine.1234", workspace.path("static/.#x.txt"));
  const watch = workspace.start(". -o site --watch --static static");
  await until(() => watch.output.includes("The site is not updated"));
  expect(watch.output).toContain("Failed: 1 error,");
  workspace.write({ "manual.md": "# Book {#book}" });
  await until(() => watch.output.includes("Built"));
  expect(workspace.read("site/x.txt")).toBe("x");
});
