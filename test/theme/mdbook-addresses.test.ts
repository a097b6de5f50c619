import { expect, test } from "vitest";
import { open, shown } from "../support/browser.js";
import { Workspace } from "../support/workspace.js";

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
