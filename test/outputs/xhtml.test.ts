import { cpSync } from "node:fs";
import { parseXml } from "@rgrove/parse-xml";
import { expect, test } from "vitest";
import { book, fence, Workspace } from "../support/workspace.js";

const AWKWARD = `# Awkward {#awkward}

A bell \u0007, \uffff, ]]> and &copy;, with $x^2 < 1$.

<details open><summary>More</summary>One<br>two <input type=checkbox checked></details>

${fence("sh", "echo '\u001b[0m ]]> & <b>'")}`;

const elementsOf = (node) =>
  (node.children ?? []).flatMap((child) => (child.name ? [child, ...elementsOf(child)] : []));

test.each([
  ["docbuild's own HTML", {}, ""],
  ["the author's head", { "head.html": "<meta name=robots content=none>" }, " --head head.html"],
])("an .xhtml page with %s is well-formed, and keeps its text", async (_, files, flags) => {
  const workspace = new Workspace({ "README.md": AWKWARD, ...files });
  expect((await workspace.run(`. -o site --index index.xhtml --release 1.0${flags}`)).status).toBe(0);
  const page = parseXml(workspace.read("site/1.0/index.xhtml"));
  expect(page.text).toContain("A bell \ufffd, \ufffd, ]]> and ©, with");
  expect(page.text).toContain("echo '\ufffd[0m ]]> & <b>'");
  const attributesOf = (tag) => elementsOf(page).flatMap(({ name, attributes }) => (name === tag ? attributes : []));
  expect(attributesOf("math")[0].xmlns).toBe("http://www.w3.org/1998/Math/MathML");
  expect(attributesOf("details")).toEqual([{ open: "" }]);
  expect(attributesOf("meta").some(({ name }) => name === "robots")).toBe(flags !== "");
});

test("every kind of node is well-formed in an .xhtml page", async () => {
  const workspace = new Workspace();
  cpSync(new URL("../golden/input/book", import.meta.url), workspace.folder, { recursive: true });
  workspace.remove("redirects.json");
  await workspace.build({ index: "index.xhtml", layout: "single", lenient: true });
  const names = elementsOf(parseXml(workspace.read("site/index.xhtml"))).map(({ name }) => name);
  expect(names).toEqual(expect.arrayContaining(["table", "dl", "img", "pre", "hr"]));
});

test("docbuild-nrd makes XML of the HTML in --header", async () => {
  const workspace = new Workspace({ ...book({ "a.md": "# A {#a}\n" }), "header.html": "<p>One<br>two" });
  await workspace.call("manual html --header header.html manual.md site/index.xhtml", "docbuild-nrd");
  const [paragraph] = elementsOf(parseXml(workspace.read("site/index.xhtml"))).filter(({ name }) => name === "p");
  expect(paragraph.children.slice(0, 2).map(({ name, text }) => name ?? text)).toEqual(["One", "br"]);
});
