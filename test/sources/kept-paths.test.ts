import { expect, test } from "vitest";
import { fence, Workspace } from "../support/workspace.js";

const forwardOf = (workspace, page) => /data-otherwise="([^"]*)"/.exec(workspace.read(`site/${page}`))?.[1];

test("kept paths are the pages, and the flat names forward with their anchors", async () => {
  const workspace = new Workspace({
    "README.md": "# Top\n\n[Old](guide-setup.html#usage)",
    "NEWS.md": "# News\n\n## Usage",
    "guide/README.md": "# Guide",
    "guide/setup.md": "# Setup\n\n## Usage",
  });
  await workspace.build({ output: "before" });
  expect((await workspace.build({ keepPaths: true, against: workspace.path("before") })).faults).toEqual([]);
  expect(forwardOf(workspace, "guide.html")).toBe("guide/index.html");
  expect(forwardOf(workspace, "guide-setup.html")).toBe("guide/setup.html");
  expect(workspace.read("site/guide-setup.html")).toContain('data-declared="guide/setup.html"');
  expect(workspace.read("site/index.html")).toContain('href="guide/setup.html#usage"');
  expect(workspace.read("site/news.html")).toContain("<h1");
});

test("a path that is unsafe or taken gives way to the flat name", async () => {
  const paths = ["404", "assets/x", "a/aux", "a/what?", "a/index", "a/README", "a/My Notes", "b.html/c"];
  const workspace = new Workspace({
    "README.md": "# Top",
    ...Object.fromEntries(paths.map((path) => [`${path}.md`, "# Page"])),
  });
  expect((await workspace.build({ keepPaths: true })).faults).toEqual([]);
  const pages = Object.entries(workspace.pages()).filter(([, html]) => />Page</.test(html) && !/has moved/.test(html));
  expect(pages.map(([name]) => name).filter((name) => name !== "index.html" && name !== "404.html")).toEqual([
    "a-aux.html",
    "a-what.html",
    "a/My Notes.html",
    "a/README.html",
    "a/index.html",
    "assets-x.html",
    "b.html-c.html",
    "page-404.html",
  ]);
});

test("excluded files are nowhere in the site, and what names one is reported", async () => {
  const workspace = new Workspace({
    "README.md": `# Top\n\n[Idea](drafts/idea.md)\n\n${fence("{toctree}", "drafts/idea", "drafts/*")}`,
    "drafts/idea.md": "# Unfinished",
    "notes.wip.md": "# Unfinished",
    "kept.md": "# Kept",
  });
  const { faults } = await workspace.build({ exclude: ["drafts", "*.wip.md"] });
  expect(faults.sort()).toEqual([
    "README.md:3:1 dead-link",
    "README.md:6:1 missing-file",
    "README.md:7:1 missing-file",
  ]);
  expect(Object.values(workspace.snapshot()).join()).not.toContain("Unfinished");
  expect(workspace.has("site/kept.html")).toBe(true);
});
