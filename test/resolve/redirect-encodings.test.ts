import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Workspace } from "../support/workspace.js";

const pretty = (...ids) =>
  `${JSON.stringify(Object.fromEntries(ids.map((id) => [id, [`index.html#${id}`]])), null, 2)}\n`;

test.each([
  ["UTF-16 with CRLF", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le")],
  ["big-endian UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16()],
])("an edit keeps a redirects file in %s", (_, save) => {
  // One byte of č in UTF-16 is that of a carriage return.
  const workspace = new Workspace({ "redirects.json": save(pretty("č")) });
  expect(workspace.run("redirects add-content b index.html").status).toBe(0);
  expect(readFileSync(workspace.path("redirects.json"))).toEqual(save(pretty("b", "č")));
});
