import { expect, test } from "vitest";
import { book, Workspace } from "../support/workspace.js";

const FILES = book({ "a.md": "# A {#a}\n\n![x](x.svg)\n\n## S {#s}\n\n### Deep {#deep}" });

async function frontPage(flags, more = {}) {
  const workspace = new Workspace({ ...FILES, "x.svg": "<svg/>", ...more });
  const { status, stderr } = await workspace.call(`manual html ${flags} manual.md out/index.html`, "docbuild-nrd");
  expect([status, stderr]).toEqual([0, ""]);
  return { workspace, page: workspace.read("out/index.html") };
}

test("images can lie beside the pages", async () => {
  const { workspace, page } = await frontPage("--media-dir ./");
  expect(workspace.read(`out/${/<img[^>]* src="(\w+\.svg)"/.exec(page)[1]}`)).toBe("<svg/>");
  expect(page).toContain('<dl class="toc">');
});

test("a newer flag brings the folding sidebar, two levels deep", async () => {
  const { page } = await frontPage("--no-navheader");
  expect(page).toContain('<button type="button" class="toc-toggle" popovertarget="manual-toc"');
  expect(/<nav.*<\/nav>/.exec(page)[0]).toBe(
    '<nav id="manual-toc" class="toc-sidebar" popover="auto"><ol class="toc"><li class="chapter"><details><summary><a href="#a">A</a></summary>' +
      '<ol class="toc"><li class="section"><a href="#s">S</a></li></ol></details></li></ol></nav>',
  );
  expect(page).not.toContain("<dl");
});

test("the sidebar has the groups of nav.json, open where it says so, to the depth that is asked for", async () => {
  const { page } = await frontPage("--sidebar-depth 3 --experimental-config n.json", {
    "b.md": "# B {#b}",
    "n.json": { items: [{ label: "Group", id: "g", children: [{ file: "b.md" }] }], open: ["g"] },
  });
  expect(page).toMatch(/<li class="group"><details open(="")?><summary><a href="#b">Group<\/a>/);
  expect(page).toContain('<a href="#deep">Deep</a>');
});
