import { expect, test } from "vitest";
import { open, shown } from "../support/browser.js";
import { include, manyOptions, optionsJson, Workspace } from "../support/workspace.js";

test("an mdBook's former addresses reach their own chapter, where several have the anchor", async () => {
  const workspace = new Workspace({
    "book.toml": '[output.html.redirect]\n"/old/b.html" = "../g/b.html"\n"/a.html#gone" = "g/b.html#use"',
    "src/SUMMARY.md": "- [A](a.md)\n- [B](g/b.md)",
    "src/a.md": "# A\n## Use",
    "src/g/b.md": "# B\n## Use",
  });
  // It was published as a plain folder before.
  await workspace.build({ sourceKind: "folder", output: "old" });
  await workspace.build({ against: workspace.path("old") });
  for (const address of ["src-g-b.html#use", "old/b.html#use", "a.html#gone", "print.html#use-1"]) {
    const page = await open(`file://${workspace.path("site")}/${address}`);
    await page.waitForURL(/g\/b\.html/);
    expect(await shown(page, "use")).toBe("b.html#use");
  }
});

test("the id of an option's heading reaches it, also in a list that is cut into pages", async () => {
  const long = "Many words. ".repeat(100);
  const workspace = new Workspace({
    "book.toml": "",
    "src/SUMMARY.md": "- [A](a.md)",
    "src/a.md": `# A\n\n${include("options", "source: ../o.json")}`,
    "o.json": optionsJson({ ...manyOptions("kiln.maxHeat", 400, long), ...manyOptions("pond.maxDepth", 400, long) }),
  });
  await workspace.build();
  expect(workspace.read("site/a.html")).not.toContain('id="opt-pond.maxDepth7"');
  const page = await open(`file://${workspace.path("site")}/a.html#pondmaxdepth7`);
  await page.waitForURL(/#opt-pond\.maxDepth7$/);
  expect(await shown(page, "opt-pond.maxDepth7")).toMatch(/\.html#opt-pond\.maxDepth7$/);
});
