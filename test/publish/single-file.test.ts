import * as fs from "node:fs";
import { expect, test } from "vitest";
import { FileOrigin } from "../../src/core/diagnostics/origin.js";
import { addLinesTo, createFiles, replaceFile } from "../../src/core/publish/single-file.js";
import { saveRedirects } from "../../src/features/redirect-edits/save.js";
import { Workspace } from "../support/workspace.js";

test("edits that run at once all count", async () => {
  const workspace = new Workspace({ "redirects.json": "{}" });
  const ids = [..."abcdefgh"];
  const statuses = await Promise.all(ids.map((id) => workspace.start(`redirects add-content ${id} index.html`).ended));
  expect(statuses).toEqual(ids.map(() => 0));
  expect(Object.keys(workspace.json("redirects.json"))).toEqual(ids);
  expect(fs.readdirSync(workspace.folder)).toEqual(["redirects.json"]);
});

test("a redirects file that changed since it was read is not overwritten", () => {
  const workspace = new Workspace({ "redirects.json": "newer" });
  const read = new FileOrigin(workspace.path("redirects.json"), "older");
  expect(() => saveRedirects(read, "edited")).toThrow("was changed while the command ran");
  expect(workspace.read("redirects.json")).toBe("newer");
});

test.runIf(process.getuid?.() === 0)("a replaced file keeps its owner", () => {
  const { path } = new Workspace({ file: "old" });
  fs.chownSync(path("file"), 1234, 5678);
  replaceFile(path("file"), "new");
  expect(fs.statSync(path("file"))).toMatchObject({ uid: 1234, gid: 5678 });
});

test("a replaced file keeps its mode and its links, even one that led nowhere", () => {
  const { path, read } = new Workspace({ file: "old and long" });
  fs.chmodSync(path("file"), 0o640);
  fs.symlinkSync("file", path("soft"));
  replaceFile(path("soft"), "new and long");
  expect([read("file"), fs.statSync(path("file")).mode & 0o777]).toEqual(["new and long", 0o640]);
  fs.linkSync(path("file"), path("hard"));
  replaceFile(path("soft"), "short");
  expect(read("hard")).toBe("short");
  fs.symlinkSync("absent", path("dangling"));
  replaceFile(path("dangling"), "made");
  expect(read("absent")).toBe("made");
  fs.symlinkSync("loop", path("loop"));
  expect(() => replaceFile(path("loop"), "")).toThrow("form a loop");
});

test("new files are all taken back when one cannot be written", () => {
  const { path, folder } = new Workspace({ taken: "" });
  const files = new Map(["a/b/one", "a/two", "taken/three"].map((name) => [path(name), "text"]));
  expect(() => createFiles(files)).toThrow("cannot write");
  expect(fs.readdirSync(folder)).toEqual(["taken"]);
});

test("an init that fails in the middle of a file leaves nothing in the way of the next", () => {
  const workspace = new Workspace();
  expect(workspace.shell("ulimit -f 0; docbuild init .").stderr).toContain("write-failed");
  expect(fs.readdirSync(workspace.folder)).toEqual([]);
});

test("the temporary file of a killed command goes when the next one writes to that folder", () => {
  const workspace = new Workspace({
    "m/manual.md": "# Book {#book}",
    "kill.cjs": 'require("node:fs").renameSync = () => process.kill(process.pid, "SIGKILL");',
  });
  workspace.shell("export NODE_OPTIONS='--require ./kill.cjs'; docbuild export m -o out/one.md");
  expect(fs.readdirSync(workspace.path("out"))).toEqual([expect.stringMatching(/\.tmp$/)]);
  workspace.run("export m -o out/two.md");
  expect(fs.readdirSync(workspace.path("out"))).toEqual(["two.md"]);
});

test.each(["utf8", "utf16le"])("lines are added to a file in %s in its own encoding", (encoding) => {
  const workspace = new Workspace({ "a.md": Buffer.from("\ufeffé\r\nb\r\n", encoding) });
  addLinesTo(workspace.path("a.md"), "ü\n", 1);
  expect(fs.readFileSync(workspace.path("a.md"), encoding)).toBe("\ufeffé\r\nü\r\nb\r\n");
});
