import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { toFolder } from "../../src/core/publish/destinations.js";
import { settingsFromFlags } from "../../src/core/settings/settings.js";
import { catalogueOf } from "../../src/feature.js";
import { FEATURES } from "../../src/features.js";
import { withSettings } from "../../src/pipeline.js";
import { Workspace } from "../support/workspace.js";

async function publishCopies(workspace, ...names) {
  const settings = settingsFromFlags(workspace.folder, { output: workspace.path("site") }, catalogueOf(FEATURES));
  const render = () => expect.unreachable("a copy is never rendered");
  const files = names.map((path) => ({ path, copyOf: workspace.path(path), render }));
  const { diagnostics } = await withSettings(FEATURES, settings, (project) => toFolder(settings, {})(files, project));
  return diagnostics.hasErrors;
}

test("a copy is written, compared, replaced and removed a chunk at a time", async () => {
  // Its first line end lies across two chunks once git has given it CRLF.
  const text = `${"x".repeat(2 ** 16 - 1)}\n${"line\n".repeat(50_000)}`;
  const workspace = new Workspace({ big: text, other: "" });
  expect(await publishCopies(workspace, "big")).toBe(false);
  const { ino } = statSync(workspace.path("site/big"));
  await publishCopies(workspace, "big");
  expect([statSync(workspace.path("site/big")).ino, workspace.read("site/big") === text]).toEqual([ino, true]);
  workspace.write({ big: `${text}more` });
  await publishCopies(workspace, "big");
  expect(workspace.read("site/big") === `${text}more`).toBe(true);
  workspace.write({ "site/big": `${text}more`.replaceAll("\n", "\r\n") });
  await publishCopies(workspace, "other");
  expect(Object.keys(workspace.snapshot())).toEqual([".docbuild-manifest.json", "other"]);
  expect(await publishCopies(workspace, "absent")).toBe(true);
});
