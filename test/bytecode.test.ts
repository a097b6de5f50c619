import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { Workspace } from "./support/workspace.js";

test("V8 takes the bytecode of the program and of its libraries", () => {
  const workspace = new Workspace({
    "README.md": "# A\n\n<b>b</b>\n\n```sh\nc\n```",
    "watch.cjs": `const vm = require("node:vm");
      vm.Script = class extends vm.Script {
        constructor(code, options) { super(code, options); console.log(options.filename.replace(/.*dist./, ""), this.cachedDataRejected); }
      };`,
  });
  const args = ["--require", "./watch.cjs", `${process.cwd()}/dist/docbuild.cjs`, "check", "-q"];
  const loaded = execFileSync(process.execPath, args, { cwd: workspace.folder, encoding: "utf8" });
  expect(loaded).toBe("program.cjs false\nrare/hast-util-raw.cjs false\nrare/refractor.cjs false\n");
});

test("the program runs with the bytecode of another version of Node", () => {
  const workspace = new Workspace({ "manual/README.md": "# A" });
  for (const name of ["dist", "package.json"])
    cpSync(name, workspace.path(name), { recursive: true, filter: (file) => !/library|grammars/.test(file) });
  workspace.write({ "dist/program.bin": "from another version ".repeat(9) });
  execFileSync(process.execPath, ["dist/docbuild.cjs", "manual", "-o", "site", "-q"], { cwd: workspace.folder });
  expect(workspace.read("site/index.html")).toContain("<title>A</title>");
});
