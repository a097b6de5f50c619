import { renameSync, symlinkSync } from "node:fs";
import { open } from "node:fs/promises";
import { request } from "node:http";
import { expect, test } from "vitest";
import { book, include, optionsJson, startPreview, until, Workspace } from "../support/workspace.js";

/** Unlike fetch, this sends the path and the host just as they are given. */
const ask = (url, path, { onSent, ...options } = {}) =>
  new Promise((answered, failed) => {
    request(url, { path, ...options }, async (response) => {
      const body = Buffer.concat(await response.toArray()).toString();
      answered({ status: response.statusCode, type: response.headers["content-type"], body });
    })
      .on("error", failed)
      .end(onSent);
  });

const FILES = { ...book({ "a.md": "# A {#a}" }), "private.txt": "private-words" };

test("it serves the site and nothing else, writes nothing, and ends on Ctrl+C", async () => {
  const workspace = new Workspace(FILES);
  const { url, child, ended } = await startPreview(workspace);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  expect(await ask(url, "/?x")).toMatchObject({ status: 200, type: "text/html; charset=utf-8" });
  expect(await ask(url, "/assets/docbuild.css")).toMatchObject({ status: 200, type: "text/css; charset=utf-8" });
  for (const path of [
    "/private.txt",
    "/a.md",
    "/../private.txt",
    "/%2e%2e/private.txt",
    "/assets/..%2f..%2fprivate.txt",
    `/${workspace.path("private.txt")}`,
    "/%00",
    "/%",
    "/constructor",
  ]) {
    expect(await ask(url, path)).toMatchObject({ status: 404, body: expect.stringContaining("Page not found") });
  }
  expect((await ask(url, "/", { method: "POST" })).status).toBe(405);
  child.kill("SIGINT");
  expect(await ended).toBe("SIGINT");
  expect(workspace.snapshot(".")).toEqual(FILES);
});

test("it answers only to its own names", async () => {
  const { url } = await startPreview(new Workspace(FILES));
  const statusFor = async (host) => (await ask(url, "/", { headers: { host } })).status;
  for (const host of ["localhost:1", "LOCALHOST", "[::1]:80"]) expect(await statusFor(host)).toBe(200);
  for (const host of ["example.org", "localhost.example.org", "127.0.0.1.example.org:80", "a@localhost"])
    expect(await statusFor(host)).toBe(403);
});

test("it moves to a free port, unless one was asked for", async () => {
  const workspace = new Workspace(FILES);
  const [first, second] = [await startPreview(workspace, ""), await startPreview(workspace, "")];
  expect(second.url).not.toBe(first.url);
  expect(workspace.run(`serve --port ${new URL(first.url).port}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("error[listen-failed]"),
  });
});

test("unasked, it notices a missing file that appears, a save by renaming, and a link that points elsewhere", async () => {
  const workspace = new Workspace({
    "manual.md": `# B {#b}\n\n${include("chapters", "new/deep/a.md")}\n${include("options", "source: result/o.json")}`,
  });
  const preview = await startPreview(workspace);
  const reports = async (text, change) => {
    preview.output = "";
    change();
    await until(() => preview.output.includes(text));
  };
  const pointAt = (folder, options) => {
    workspace.write({ [`${folder}/o.json`]: optionsJson(options) });
    symlinkSync(workspace.path(folder), workspace.path("next"));
    renameSync(workspace.path("next"), workspace.path("result"));
  };
  await until(() => preview.output.includes("Failed: 2 errors"));
  await reports("Failed: 1 error", () => workspace.write({ "new/deep/a.md": "# A {#a}" }));
  await reports("1 option,", () => pointAt("one", { a: {} }));
  await reports("2 options,", () => pointAt("two", { a: {}, b: {} }));
  await reports("stray-fence", () => {
    workspace.write({ "saved.tmp": "# A {#a}\n\n:::" });
    renameSync(workspace.path("saved.tmp"), workspace.path("new/deep/a.md"));
  });
  expect((await ask(preview.url, "/a.html")).body).toContain("<p>:::</p>");
});

test("an edit during the first build is in the next answer", async () => {
  const root = (text) => `# Book {#book}\n\n${text}\n\n${include("chapters", "a.md")}`;
  const workspace = new Workspace({ "manual.md": root("Before."), "saved.tmp": "# A {#a}" });
  // A chapter that is a pipe holds the build, with the root already read, until the request is on its way.
  expect(workspace.shell("mkfifo a.md").status).toBe(0);
  const { url } = await startPreview(workspace);
  const pipe = await open(workspace.path("a.md"), "w");
  await pipe.write("# A {#a}");
  workspace.write({ "manual.md": root("And after.") });
  renameSync(workspace.path("saved.tmp"), workspace.path("a.md"));
  expect((await ask(url, "/", { onSent: () => pipe.close() })).body).toContain("And after.");
});
