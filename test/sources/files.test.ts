import { symlinkSync, truncateSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { book, include, optionsJson, Workspace } from "../support/workspace.js";

const FILES = {
  ...book(
    { "sub dir/é.md": "# Chapter {#é}\n\n::: {.Note}\nGrüße\n:::\n\n```\none\n\ttwo\n```\n" },
    include("options", "source: o.json"),
  ),
  "o.json": optionsJson({ a: { description: "ä" } }),
};

test.each([
  ["a byte order mark", (text) => `\ufeff${text}`],
  ["CRLF", (text) => text.replaceAll("\n", "\r\n")],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
  ["UTF-16, big-endian", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
  ["no final newline", (text) => text.trimEnd()],
  ["backslashes in paths", (text) => text.replace("sub dir/", "sub dir\\")],
  ["trailing spaces", (text) => text.replace(/(\}|:::|\.md|\.json)\n/g, "$1 \t\n")],
])("files saved with %s give the same site", async (_, save) => {
  const clean = new Workspace(FILES);
  const saved = new Workspace(Object.fromEntries(Object.entries(FILES).map(([name, text]) => [name, save(text)])));
  await clean.build();
  expect((await saved.build()).faults).toEqual([]);
  expect(saved.snapshot()).toEqual(clean.snapshot());
});

test.each([
  ["a.md", Buffer.from("# A {#a}\n\nGrüße", "latin1"), "a.md:3:3 invalid-encoding", /UTF-8/],
  ["o.json", '{ "a": {},\n}', "o.json:1:10 invalid-json", /trailing comma/],
  ["o.json", "{\n// why\n}", "o.json:2:1 invalid-json", /comment/],
  ["o.json", '{\n<<<<<<< ours\n"a": {}}', "o.json:2:1 invalid-json", /merge conflict/],
  ["o.json", "", "o.json:1:1 invalid-json", /empty/],
  ["o.json", '{ "name": "x" }', "o.json:1:1 invalid-options", /no options/],
])("%s with %j is refused with its cause", async (name, content, fault, cause) => {
  const workspace = new Workspace({
    ...book({ "a.md": "# A {#a}" }, include("options", "source: o.json")),
    "o.json": "{}",
    [name]: content,
  });
  const { faults, diagnostics } = await workspace.check();
  expect(faults).toEqual([fault]);
  expect(diagnostics[0].message).toMatch(cause);
});

test("a file past the size limit is refused unread", async () => {
  const workspace = new Workspace(book({ "a.md": "" }));
  truncateSync(workspace.path("a.md"), 2 ** 29);
  expect((await workspace.check()).faults).toEqual(["manual.md:4:1 limit-exceeded"]);
});

test("--confine refuses every way out, even when lenient", async () => {
  const workspace = new Workspace({
    "secret.md": "# Secret\n\nprivate-words",
    "docs/manual.md": `# B {#b}\n\n![x](../secret.md) [y](linked.txt)\n\n${include("appendix", "../secret.md", "linked.md")}`,
    "docs/docbuild.json": { defineFile: { X: "../secret.md" }, confine: "..", static: ".." },
  });
  for (const name of ["linked.md", "linked.txt"])
    symlinkSync(workspace.path("secret.md"), workspace.path(`docs/${name}`));
  const { faults } = await workspace.build({ confine: workspace.path("docs"), lenient: true }, "docs");
  expect(faults.filter((fault) => fault.endsWith("outside-confinement"))).toHaveLength(6);
  expect(JSON.stringify(workspace.snapshot())).not.toContain("private-words");
});

test("under --confine, a stranger's docbuild.json cannot choose an output outside", () => {
  const workspace = new Workspace({ "docs/README.md": "x", "docs/docbuild.json": { output: "../elsewhere" } });
  expect(workspace.run("docs --confine docs").stderr).toContain("error[invalid-config]");
  expect(workspace.has("elsewhere")).toBe(false);
});

test("an accent finds its id and its file, composed or not", async () => {
  const workspace = new Workspace({
    "manual.md": `# B\n\n[](#caf\u00e9)\n\n${include("chapters", "\u00e9.md")}`,
    "e\u0301.md": "# C {#cafe\u0301}",
  });
  expect((await workspace.check()).faults).toEqual([]);
});

const OPTIONS = optionsJson({ a: { description: "Words." } });
const UTF_32 = Buffer.from([...`\ufeff${OPTIONS}`].join("\0").concat("\0"), "utf16le");

test.each([
  ["o.json", Buffer.from(OPTIONS, "utf16le"), "invalid-encoding", /UTF-16 without a byte order mark/],
  ["o.json", Buffer.from(OPTIONS, "utf16le").swap16(), "invalid-encoding", /UTF-16 without a byte order mark/],
  ["o.md", Buffer.from("# Grüße\n", "utf16le"), "invalid-encoding", /UTF-16 without a byte order mark/],
  ["o.json", UTF_32, "invalid-encoding", /UTF-32/],
  ["o.md", Buffer.from("\ufeff# Pond", "utf16le").subarray(0, -1), "invalid-encoding", /not UTF-16/],
  ["o.json", gzipSync(OPTIONS), "invalid-encoding", /compressed/],
  ["o.json.br", OPTIONS, "invalid-json", /not compressed/],
  ["o.json.zst", OPTIONS, "unreadable-file", /cannot unpack \.zst/],
])("a file that is not understood is an error that names the cause (%#)", async (name, bytes, code, cause) => {
  const { ok, diagnostics } = await new Workspace({ [name]: bytes }).check({}, name);
  expect(ok).toBe(false);
  expect(diagnostics).toContainEqual(expect.objectContaining({ code, message: expect.stringMatching(cause) }));
});
